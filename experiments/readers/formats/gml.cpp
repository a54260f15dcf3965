// igraph's GML reader rounds long numbers, gives edges no lines, and rejects Gephi's bare words.

#include <algorithm>
#include <array>
#include <charconv>

#include "core/text/unicode.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/formats/attributed_graph.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

/// `name` stands between & and ;. Returns false for one that is not known.
bool append_entity(std::string& text, std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, char>, 5> named{
      {{"amp", '&'}, {"quot", '"'}, {"apos", '\''}, {"lt", '<'}, {"gt", '>'}}};
  for (const auto& [known, letter] : named) {
    if (name == known) return text += letter, true;
  }
  if (!name.starts_with('#')) return false;
  const bool is_hex = name.starts_with("#x");
  std::uint32_t code = 0;
  const char* end = name.data() + name.size();
  return std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10).ptr == end &&
         code > 0 && append_utf8(text, code);
}

/// NetworkX writes Å as &#197;.
std::string without_entities(std::string_view text) {
  constexpr std::size_t longest = 12;
  std::string result;
  for (std::size_t at = text.find('&'); at != text.npos; at = text.find('&')) {
    result += text.substr(0, at);
    text.remove_prefix(at + 1);
    const std::size_t end = text.substr(0, longest).find(';');
    if (end != text.npos && append_entity(result, text.substr(0, end))) {
      text.remove_prefix(end + 1);
    } else {
      result += '&';
    }
  }
  return result += text;
}

/// Steps through keys and their values. A value is a word, a quoted text or a [list] of more.
class GmlPairs {
 public:
  GmlPairs(std::string_view text, const Source& source) : rest_(text), source_(source) {}

  /// False at the end of the current list. A list that the last pair opened is entered.
  bool next() {
    key = take();
    line = line_;
    if (key.empty() && depth_ > 0) refuse("the file ends within a list");
    if (key == "]" && depth_-- == 0) refuse("a ] closes no list");
    if (key.empty() || key == "]") return false;
    if (key[0] == '[' || key[0] == '"' || (key[0] >= '0' && key[0] <= '9'))
      refuse(cited(key) + " stands where a key should; text with spaces needs quotes");
    word_ = take();
    if (word_.empty() || word_ == "]") refuse(cited(key) + " has no value");
    if (opens_list()) source_.check_depth(line_, ++depth_);
    return true;
  }
  bool opens_list() const { return word_ == "["; }
  void skip_list() {
    for (const int outside = depth_ - 1; depth_ > outside;) next();
  }
  std::string value() const {
    if (word_[0] != '"') return spelled_as("double", word_);
    return std::string(trim(without_entities(word_.substr(1, word_.size() - 2))));
  }
  [[noreturn]] void refuse(const std::string& cause) const {
    source_.refuse(line, "not valid GML: {}", cause);
  }

  std::string_view key;
  int line = 1;

 private:
  std::string_view advance(std::size_t count) {
    const std::string_view passed = rest_.substr(0, count);
    line_ += static_cast<int>(std::count(passed.begin(), passed.end(), '\n'));
    rest_.remove_prefix(passed.size());
    return passed;
  }

  /// Empty at the end of the text.
  std::string_view take() {
    advance(rest_.find_first_not_of(" \t\n"));
    while (rest_.starts_with('#')) {
      advance(rest_.find('\n'));
      advance(rest_.find_first_not_of(" \t\n"));
    }
    if (!rest_.starts_with('"'))
      return advance(std::max<std::size_t>(rest_.find_first_of(" \t\n[]\""), 1));
    const std::size_t close = rest_.find('"', 1);
    if (close == rest_.npos) source_.refuse(line_, "not valid GML: a quote is never closed");
    return advance(close + 1);
  }

  std::string_view rest_;
  const Source& source_;
  std::string_view word_;
  int line_ = 1;
  int depth_ = 0;
};

/// A node's or an edge's plain values. Lists, such as its drawing, are passed over.
class GmlItem {
 public:
  explicit GmlItem(GmlPairs& pairs) : line(pairs.line) {
    while (pairs.next()) {
      if (pairs.opens_list()) {
        pairs.skip_list();
      } else {
        values_.push_back({std::string(pairs.key), pairs.value()});
      }
    }
  }

  /// Takes it from among the attributes.
  std::optional<std::string> take(std::string_view key, const Source& source) {
    const auto has_key = [&](const auto& pair) { return pair.first == key; };
    const auto found = std::find_if(values_.begin(), values_.end(), has_key);
    if (found == values_.end()) return {};
    std::string value = std::move(found->second);
    if (std::erase_if(values_, has_key) > 1)
      source.refuse(line, "not valid GML: {} is given twice", cited(key));
    return value;
  }
  void store(Attributes& attributes, int item) {
    for (auto& [key, value] : values_)
      attributes.set(attributes.declare(key), item, std::move(value), line);
  }

  int line;

 private:
  std::vector<std::pair<std::string, std::string>> values_;
};

void add_gml_node(GmlItem item, AttributedGraph& graph, const Source& source) {
  const std::optional<std::string> id = item.take("id", source);
  if (id && graph.has_node(*id))
    source.refuse(item.line, "not valid GML: the id {} is repeated", cited(*id));
  item.store(graph.of_nodes,
             id ? graph.declare_node(*id, item.line) : graph.add_node_without_id(item.line));
}

void add_gml_edge(GmlItem item, bool is_directed, AttributedGraph& graph, const Source& source) {
  const auto end = [&](const char* key) {
    std::optional<std::string> id = item.take(key, source);
    if (!id) source.refuse(item.line, "not valid GML: the edge has no {}", key);
    if (!graph.has_node(*id))
      source.refuse(item.line, "unknown node {}: no node has this id", cited(*id));
    return std::move(*id);
  };
  const std::string from = end("source");
  item.store(graph.of_edges, graph.add_edge(from, end("target"), is_directed, item.line));
}

/// Calls `visit` for each pair of the list, and passes over the lists for which it returns false.
template <class Visit>
void for_each_pair(GmlPairs& pairs, const Visit& visit) {
  while (pairs.next()) {
    if (!visit() && pairs.opens_list()) pairs.skip_list();
  }
}

/// In two passes, since an edge may come before its nodes and before "directed".
void read_gml_graph(GmlPairs& pairs, AttributedGraph& graph, const Source& source) {
  GmlPairs again = pairs;
  bool is_directed = false;
  for_each_pair(again, [&] {
    if (again.key == "directed") is_directed = parse_number(again.value()).value_or(0) != 0;
    if (again.key != "node" || !again.opens_list()) return false;
    return add_gml_node(GmlItem(again), graph, source), true;
  });
  for_each_pair(pairs, [&] {
    if (pairs.key != "edge" || !pairs.opens_list()) return false;
    return add_gml_edge(GmlItem(pairs), is_directed, graph, source), true;
  });
}

}  // namespace

RawNetwork parse_gml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                     Source& source) {
  GmlPairs pairs(text, source);
  AttributedGraph graph("GML", source);
  int graphs = 0;
  for_each_pair(pairs, [&] {
    if (pairs.key != "graph" || !pairs.opens_list()) return false;
    if (++graphs == 1) read_gml_graph(pairs, graph, source);
    if (graphs == 2) source.warn(pairs.line, "ignored this graph, and any after it");
    return graphs == 1;
  });
  if (graphs == 0) pairs.refuse("it has no graph [ ... ]");
  return std::move(graph).to_network(nodes, options);
}

}  // namespace pexsbm::reading
