#include "experiments/readers/tables/edge_headings.hpp"

#include <algorithm>
#include <array>

#include "experiments/readers/cells/cells.hpp"

namespace pexsbm::reading {

std::pair<int, int> find_end_columns(const Sheet& sheet, int row) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 5> pairs{{
      {"source src sourceid sourcenode", "target tgt dst dest destination targetid targetnode"},
      {"from fromid fromnode fromnodeid", "to toid tonode tonodeid"},
      {"ego", "alter"},
      {"sender", "receiver recipient"},
      {"origin", "destination"},
  }};
  for (const auto& [from_names, to_names] : pairs) {
    const int from = sheet.find_column(row, from_names);
    const int to = from < 0 ? -1 : sheet.find_column(row, to_names);
    if (to >= 0) return {from, to};
  }
  return {-1, -1};
}

bool are_paired_headings(std::string_view left, std::string_view right) {
  const std::string one = loose_key(left);
  const std::string other = loose_key(right);
  if (one.empty() || one.size() != other.size()) return false;
  const std::size_t stem = one.size() - 1;
  if (one.compare(0, stem, other, 0, stem) != 0) return false;
  const std::string endings{one.back(), other.back()};
  return is_one_of(endings, stem == 0 ? "ij uv 01" : "12 ab ij xy");
}

int find_edge_header(const Sheet& sheet) {
  for (int row = 0; row < std::min(sheet.rows(), max_title_rows); ++row) {
    const auto [from, to] = find_end_columns(sheet, row);
    if (from < 0) continue;
    // A title such as "Trips from A to B" has its words in columns that the data lack.
    if (row + 1 == sheet.rows() || std::max(from, to) < sheet.widest(row + 1)) return row;
  }
  return -1;
}

bool has_heading_over_values(const Sheet& sheet, int row) {
  const auto is_value = [](std::string_view cell) { return parse_number(cell) || is_time(cell); };
  for (int column = 0; column < sheet.width(row) && row + 1 < sheet.rows(); ++column) {
    bool is_over_values = is_text(sheet.cell(row, column)) && !is_value(sheet.cell(row, column));
    for (int below = row + 1; below < std::min(sheet.rows(), row + 8); ++below)
      is_over_values = is_over_values && is_value(sheet.cell(below, column));
    if (is_over_values) return true;
  }
  return false;
}

bool are_edge_headings(const std::vector<std::string>& cells, const Columns& columns) {
  const Sheet row(LooseLine{0, cells});
  if (find_end_columns(row, 0).first >= 0) return true;
  for (int column = 0; column < count_of(cells); ++column) {
    const std::string& cell = cells[column];
    const auto names_it = [&](Role role) {
      return is_text(cell) && fold_case(columns[role]) == fold_case(cell);
    };
    if (std::any_of(all_roles.begin(), all_roles.end(), names_it) ||
        (column > 0 && is_text(cell) && are_paired_headings(cells[column - 1], cell)) ||
        (column > 1 && (is_one_of(cell, edge_weight_names) || is_one_of(cell, edge_time_names))))
      return true;
  }
  return false;
}

}  // namespace pexsbm::reading
