#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/edge_layout.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

/// The weight in a NetworkX dictionary such as {'weight': 2}; 1 if it has none.
double weight_from_attributes(std::string_view attributes, int line, const Source& source) {
  constexpr std::string_view key = "'weight':";
  const std::size_t at = attributes.find(key);
  if (at == attributes.npos) return 1;
  const std::string_view rest = attributes.substr(at + key.size());
  const auto weight = parse_number(trim(rest.substr(0, rest.find_first_of(",}"))));
  if (!weight || !std::isfinite(*weight)) {
    source.refuse(line, "the weight in {} is not a finite number", cited(attributes));
  }
  return *weight;
}

/// Numbers the nodes in order of appearance, cleaning each spelling only once.
class EndNumbers {
 public:
  /// For the nodes of one `mode`, or of a network that has no two.
  EndNumbers(RawNetwork& raw, std::optional<int> mode, const NodeTable* nodes, const Source& source)
      : raw_(raw), mode_(mode), nodes_(nodes), source_(source) {}

  int of(std::string_view cell, int line) {
    const auto [spelling, is_new_spelling] = by_spelling_.try_emplace(cell, 0);
    if (!is_new_spelling) return spelling->second;
    const auto [name, is_new] = by_name_.try_emplace(clean_name(cell), raw_.size);
    if (is_new) {
      if (is_missing(cell) && !is_listed(name->first)) {
        source_.refuse(line,
                       "an end of the edge is missing ({}); isolated nodes belong in the table "
                       "given with --nodes",
                       cited(cell));
      }
      source_.check_node_count(line, ++raw_.size);
      raw_.names.push_back(name->first);
      raw_.name_lines.push_back(line);
      if (mode_) raw_.modes.push_back(*mode_);
    }
    return spelling->second = name->second;
  }

 private:
  /// NA is also Namibia.
  bool is_listed(const std::string& name) const {
    return nodes_ != nullptr && std::count(nodes_->names.begin(), nodes_->names.end(), name) > 0;
  }

  RawNetwork& raw_;
  std::optional<int> mode_;
  const NodeTable* nodes_;
  const Source& source_;
  std::unordered_map<std::string_view, int> by_spelling_;
  std::unordered_map<std::string, int> by_name_;
};

/// Whether each of the two columns has the nodes of one mode, which may then share names.
bool has_a_column_for_each_mode(ListBanner banner, const NodeTable* nodes,
                                const ReadOptions& options) {
  if (banner == ListBanner::two_modes) return true;
  if (nodes != nullptr && !nodes->modes.empty()) return !are_all_different(nodes->names);
  return options.structure == StructureKind::bipartite;
}

/// Ids that start afresh in each mode are common, but a name in both hints at rows that are turned
/// round.
void warn_of_name_in_both_modes(const RawNetwork& raw, Source& source) {
  const NameIndex index(raw.names);
  for (int node = 0; node < raw.size; ++node) {
    if (index.find(raw.names[node]) == node || !is_text(raw.names[node])) continue;
    return source.warn(raw.name_lines[node],
                       "{} stands in both columns, and is read as a node of each mode; if it is "
                       "one node, give the modes with --nodes",
                       cited(raw.names[node]));
  }
}

Direction direction_of_type(std::string_view type, Direction otherwise) {
  return is_one_of(type, "directed")     ? Direction::directed
         : is_one_of(type, "undirected") ? Direction::either
                                         : otherwise;
}

}  // namespace

RawNetwork parse_edge_list(const Sheet& sheet, ListBanner banner, const NodeTable* nodes,
                           const ReadOptions& options, Source& source) {
  const EdgeLayout layout = find_edge_layout(sheet, nodes, options, source);
  RawNetwork raw;
  raw.format = "edge list";
  raw.lists_all_nodes = false;
  source.check_entry_count(0, sheet.rows() - layout.first_row);
  raw.entries.reserve(sheet.rows() - layout.first_row);
  const bool has_modes = has_a_column_for_each_mode(banner, nodes, options);
  EndNumbers sources(raw, has_modes ? std::optional(0) : std::nullopt, nodes, source);
  EndNumbers second_mode(raw, 1, nodes, source);
  EndNumbers& targets = has_modes ? second_mode : sources;
  const Direction usual = raw.direction =
      banner == ListBanner::arcs ? Direction::directed : Direction::unstated;
  for (int row = layout.first_row; row < sheet.rows(); ++row) {
    const int line = sheet.line(row);
    const int model = layout.header < 0 ? layout.first_row : layout.header;
    const int width = sheet.width(model) + layout.header_shift;
    if (layout.header < 0 ? sheet.width(row) != width
                          : sheet.overflows(row, model, layout.header_shift)) {
      source.refuse(line, "{} where {} are expected; quote names that hold a separator",
                    count_noun(sheet.width(row), "cell"), width);
    }
    const std::string_view from = sheet.cell(row, layout.from);
    if (layout.header >= 0 && from == sheet.cell(layout.header, layout.from) && is_text(from) &&
        sheet.cell(row, layout.to) == sheet.cell(layout.header, layout.to)) {
      continue;  // The header again, as in files that were joined.
    }
    Entry entry{sources.of(from, line), targets.of(sheet.cell(row, layout.to), line), 1, line};
    if (layout.weight >= 0) {
      const std::string_view weight = sheet.cell(row, layout.weight);
      entry.weight = weight.starts_with('{') ? weight_from_attributes(weight, line, source)
                                             : sheet.weight(row, layout.weight, source);
    }
    if (layout.type >= 0) raw.direction = direction_of_type(sheet.cell(row, layout.type), usual);
    if (layout.relation >= 0) {
      const std::string_view relation = sheet.cell(row, layout.relation);
      if (is_missing(relation))
        source.refuse(line, "the edge's relation is missing ({}); name it, or rename the column",
                      cited(relation));
      raw.enter_relation(clean_name(relation), line, source);
    }
    raw.add(entry, source);
  }
  if (has_modes && nodes == nullptr) warn_of_name_in_both_modes(raw, source);
  return raw;
}

}  // namespace pexsbm::reading
