#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "experiments/readers/cells.hpp"
#include "experiments/readers/edge_layout.hpp"
#include "experiments/readers/formats.hpp"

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
  EndNumbers(RawNetwork& raw, const NodeTable* nodes, const Source& source)
      : raw_(raw), nodes_(nodes), source_(source) {}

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
    }
    return spelling->second = name->second;
  }

 private:
  /// NA is also Namibia.
  bool is_listed(const std::string& name) const {
    return nodes_ != nullptr && std::count(nodes_->names.begin(), nodes_->names.end(), name) > 0;
  }

  RawNetwork& raw_;
  const NodeTable* nodes_;
  const Source& source_;
  std::unordered_map<std::string_view, int> by_spelling_;
  std::unordered_map<std::string, int> by_name_;
};

}  // namespace

RawNetwork parse_edge_list(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                           Source& source) {
  const EdgeLayout layout = find_edge_layout(sheet, nodes, options, source);
  RawNetwork raw;
  raw.format = "edge list";
  raw.lists_all_nodes = false;
  source.check_entry_count(0, sheet.rows() - layout.first_row);
  raw.entries.reserve(sheet.rows() - layout.first_row);
  EndNumbers numbers(raw, nodes, source);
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
    Entry entry{numbers.of(from, line), numbers.of(sheet.cell(row, layout.to), line), 1, line};
    if (layout.weight >= 0) {
      const std::string_view weight = sheet.cell(row, layout.weight);
      entry.weight = weight.starts_with('{') ? weight_from_attributes(weight, line, source)
                                             : sheet.weight(row, layout.weight, source);
    }
    if (layout.type >= 0 && is_one_of(sheet.cell(row, layout.type), "directed")) {
      raw.direction = Direction::directed;
    }
    raw.entries.push_back(entry);
  }
  return raw;
}

}  // namespace pexsbm::reading
