#pragma once

// The readers that every command shares. Each is safe to call from many threads, and throws an
// InputError that names the file, the line, the cause and the flag that settles it.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/model/dataset.hpp"

namespace pexsbm {

/// Each field is a flag (`--layer-column`) and a key of a study's [[data]] (`layer_column`).
struct ReadOptions {
  std::string layer_column;         ///< A column or node attribute; empty looks for "layer".
  std::string format;               ///< One of `network_formats()`; empty detects it.
  bool symmetrize = false;          ///< Keep the larger of the two directions' weights.
  std::optional<double> threshold;  ///< A weight above it is an edge, any other is none.
  std::optional<int> first_id;      ///< 0 or 1: what numeric ids count from.
  WeightDomain domain = WeightDomain::binary;  ///< Set by `--edges`.
  /// Empty takes it from the file. A two-role network is read as a directed one.
  std::optional<StructureKind> structure = {};
  std::vector<std::string> relations = {};  ///< Those to keep; empty keeps all.
  bool merge_relations = false;
  std::filesystem::path missing = {};  ///< A list of pairs that were not observed.
  bool names_lone_relation = false;    ///< No flag. Otherwise a file with one relation has none.

  bool wants_arcs() const {
    return structure == StructureKind::directed || structure == StructureKind::two_role;
  }

  bool operator==(const ReadOptions&) const = default;
};

struct LoadedNetwork {
  Dataset data;
  std::string description;  ///< One line: format, counts, structure and anything dropped.
  std::vector<std::string> warnings;
};

const std::vector<std::string>& network_formats();

/// A node table and the file, or other source, that messages about it should name.
struct NamedNodeTable {
  NodeTable table;
  std::string source;
  std::vector<int> lines;  ///< Each node's line in the source; empty if it has none.
  bool has_layers = true;  ///< False when there was no layer column and all nodes share one.
  std::vector<std::string> warnings = {};  ///< `read_network` passes these on with its own.
};

NamedNodeTable read_node_table(const std::filesystem::path& file, const std::string& layer_column);

/// With `nodes`, the result has exactly those nodes in that order.
LoadedNetwork read_network(const std::filesystem::path& file, const NamedNodeTable* nodes,
                           const ReadOptions& options);

/// One partition a row, or a single one as a column or as a table of `node` and `group`. Labels
/// are renumbered in order of appearance. With `nodes`, columns or rows are matched to them.
std::vector<Partition> read_partitions(const std::filesystem::path& file, const NodeTable* nodes);

/// A text file as UTF-8 with \n line ends, whatever its encoding.
std::string read_text(const std::filesystem::path& file);

}  // namespace pexsbm
