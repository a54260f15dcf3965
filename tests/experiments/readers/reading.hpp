#pragma once

#include <fmt/format.h>

#include <initializer_list>
#include <string>

#include "core/model/errors.hpp"
#include "experiments/readers/from_bytes.hpp"
#include "tests/support/catch.hpp"

namespace pexsbm::testing {

inline NamedNodeTable node_table_of(const std::string& text, const std::string& layer_column = "") {
  return reading::node_table_from_bytes(text, "nodes", layer_column);
}

/// An empty `table` stands for none.
inline LoadedNetwork network_of(const std::string& text, const std::string& table = "",
                                const ReadOptions& options = {}) {
  if (table.empty()) return reading::network_from_bytes(text, "net", nullptr, options);
  const NamedNodeTable nodes = node_table_of(table);
  return reading::network_from_bytes(text, "net", &nodes, options);
}

/// As "a b c | a-b b-c:2": the nodes, then the edges with any weight other than 1.
inline std::string spelled(const LoadedNetwork& loaded) {
  const auto& names = loaded.data.nodes.names;
  std::string text;
  for (const std::string& name : names) text += name + " ";
  text += "|";
  for (const Edge& edge : loaded.data.edges) {
    text += " " + names[edge.source] + "-" + names[edge.target];
    if (edge.weight != 1) text += fmt::format(":{}", edge.weight);
  }
  return text;
}

inline std::string warnings_of(const LoadedNetwork& loaded) {
  std::string text;
  for (const std::string& warning : loaded.warnings) text += warning + "\n";
  return text;
}

template <class Read>
std::string refusal_from(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline std::string network_refusal(const std::string& text, const std::string& table = "",
                                   const ReadOptions& options = {}) {
  return refusal_from([&] { network_of(text, table, options); });
}

inline ReadOptions weights_in(WeightDomain domain) {
  ReadOptions options;
  options.domain = domain;
  return options;
}

inline ReadOptions symmetrizing() {
  ReadOptions options = weights_in(WeightDomain::real);
  options.symmetrize = true;
  return options;
}

/// An input, and its result as `spelled` or a part of the message that refuses it.
struct ReadingCase {
  std::string text;
  std::string expected;
  std::string table = {};
  ReadOptions options = {};
};

inline void check_readings(std::initializer_list<ReadingCase> cases) {
  for (const ReadingCase& one : cases) {
    CAPTURE(one.text, one.table);
    CHECK(spelled(network_of(one.text, one.table, one.options)) == one.expected);
  }
}

inline void check_refusals(std::initializer_list<ReadingCase> cases) {
  for (const ReadingCase& one : cases) {
    CAPTURE(one.text, one.table);
    CHECK_THAT(network_refusal(one.text, one.table, one.options), ContainsSubstring(one.expected));
  }
}

}  // namespace pexsbm::testing
