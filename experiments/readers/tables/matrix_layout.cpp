#include "experiments/readers/tables/matrix_layout.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/edge_headings.hpp"
#include "experiments/readers/tables/node_table.hpp"
#include "experiments/readers/tables/tables.hpp"

namespace pexsbm::reading {
namespace {

bool are_distinct_ids(const std::vector<std::string>& names) {
  std::unordered_set<long long> seen;
  for (const std::string& name : names) {
    const auto id = parse_whole(name);
    if (!id || !seen.insert(*id).second) return false;
  }
  return names.size() >= 2;
}

/// An empty corner, with the same name to its right and below it.
bool starts_cross_table(const Sheet& sheet, int row) {
  return row + 2 < sheet.rows() && sheet.cell(row, 0).empty() && is_text(sheet.cell(row, 1)) &&
         sheet.cell(row, 1) == sheet.cell(row + 1, 0);
}

/// A title is text that is too short to be a header, or that has a header below it.
int count_matrix_titles(const Sheet& sheet) {
  int titles = 0;
  for (int row = 0; row < std::min(sheet.rows() - 1, max_title_rows); ++row) {
    const int filled = sheet.filled_cells(row);
    const int below = sheet.filled_cells(row + 1);
    const bool starts_with_text = is_text(sheet.cell(row, 0));
    if ((!starts_with_text && !sheet.is_text_row(row)) || starts_cross_table(sheet, row)) break;
    const bool is_short = filled == 1 || filled + 1 < below || sheet.cell(row, 0).ends_with(':');
    const bool has_gap = sheet.line(row + 1) > sheet.line(row) + 1;
    const bool over_header = sheet.is_text_row(row + 1, 1) && filled <= below;
    if (is_short || over_header || (has_gap && filled < below && !sheet.is_text_row(row, 1))) {
      titles = row + 1;
    } else if (2 * filled > sheet.width(sheet.rows() - 1)) {
      break;
    }
  }
  return titles;
}

bool is_binary_cell(std::string_view cell) {
  const auto value = parse_number(cell);
  return value ? *value == 0 || *value == 1 : is_missing(cell);
}

/// Whether a top row of numbers holds the nodes' ids.
bool is_numeric_header(const Sheet& sheet, int top, const NodeTable* nodes, const Source& source) {
  const int below = sheet.rows() - top - 1;
  if (nodes != nullptr && nodes->size() == below + 1) return false;
  if (sheet.width(top) == below && !sheet.cell(top, 0).empty() && !is_text(sheet.cell(top, 0)))
    return are_distinct_ids(sheet.row_names(top, 0));
  const std::string_view corner = sheet.cell(top, 0);
  if (sheet.width(top) != below + 1) {
    const bool is_heading =
        corner.empty() || find_node_column(sheet, top) == 0 ||
        (is_text(corner) && sheet.width(top) > 3 && are_placeholders(sheet.row_names(top, 1)));
    return is_heading && sheet.width(top) == sheet.widest(top) &&
           are_distinct_ids(sheet.row_names(top, 1));
  }
  if (!corner.empty() && is_missing(corner)) return false;
  const std::vector<std::string> ids = sheet.row_names(top, 1);
  const bool counts_up = below > 3 && are_placeholders(ids);
  if (parse_number(corner)) return counts_up && sheet.is_row_numbers(0, top + 1);
  if (!are_distinct_ids(ids)) return false;
  if (sheet.is_text_column(0, top + 1)) return corner.empty();
  if (!are_distinct_ids(sheet.column_names(0, top + 1))) return false;
  // With an empty diagonal, a first row and column of weights look just like ids.
  const bool could_be_weights =
      corner.empty() && sheet.cell(top + 1, 1).empty() && !sheet.cell(top + 1, 2).empty();
  if (!could_be_weights || counts_up || nodes != nullptr) return true;
  source.refuse(sheet.line(top),
                "this row could hold node ids or weights; write 0 on the diagonal, or list the "
                "nodes with --nodes");
}

/// The same for a row of different numbers, where the matrix need not be square.
bool is_header_of_second_mode(const Sheet& sheet, int top, const NodeTable* nodes,
                              const Source& source) {
  if (nodes != nullptr) return nodes->size() == sheet.rows() - top - 1 + sheet.width(top);
  if (sheet.width(top) > 3 && are_placeholders(sheet.row_names(top, 0))) return true;
  if (sheet.width(top) == 2 && is_binary_cell(sheet.cell(top, 0)) &&
      is_binary_cell(sheet.cell(top, 1)))
    return false;
  source.refuse(sheet.line(top),
                "this row could hold node ids or weights; name the rows and columns, or list the "
                "nodes with --nodes");
}

bool names_rows_and_columns_alike(const Sheet& sheet, const MatrixLayout& layout) {
  if (layout.header < 0 || layout.name_column < 0 || layout.rows < 2 ||
      count_of(layout.columns) != layout.rows) {
    return false;
  }
  const std::string_view name = sheet.cell(layout.first_row, layout.name_column);
  return is_text(name) &&
         std::any_of(layout.columns.begin(), layout.columns.end(), [&](int column) {
           return sheet.cell(layout.header, column - layout.header_shift) == name;
         });
}

/// Up to four columns of numbers are told apart by their values.
bool is_narrow_matrix(const Sheet& sheet, const MatrixLayout& layout, const Source& source) {
  const int size = count_of(layout.columns);
  const auto cell = [&](int row, int column) { return layout.cell(sheet, row, column); };
  bool is_binary = true;
  for (int row = 0; row < layout.rows && is_binary; ++row) {
    is_binary = is_binary_cell(cell(row, 0)) && is_binary_cell(cell(row, 1));
  }
  // Edges only among ids 0 and 1 would be absurd; this is a matrix, if perhaps a rectangular one.
  if (is_binary) return true;
  if (size != layout.rows) return false;
  bool has_empty_diagonal = true;
  bool is_symmetric = true;
  for (int row = 0; row < size; ++row) {
    has_empty_diagonal &= value_at(sheet, layout, row, row) == 0;
    for (int column = 0; column < row; ++column) {
      is_symmetric &= cell(row, column) == cell(column, row);
    }
  }
  if (has_empty_diagonal) return true;
  if (is_symmetric && size > 2) {
    source.refuse(sheet.line(layout.first_row),
                  "this could be a matrix or an edge list; pass --format matrix or --format "
                  "edgelist");
  }
  return false;
}

}  // namespace

std::vector<std::string> MatrixLayout::names_down(const Sheet& sheet) const {
  return name_column < 0 ? std::vector<std::string>() : sheet.column_names(name_column, first_row);
}

std::vector<std::string> MatrixLayout::names_across(const Sheet& sheet) const {
  std::vector<std::string> names;
  if (header < 0) return names;
  names.reserve(columns.size());
  for (const int column : columns)
    names.push_back(clean_name(sheet.cell(header, column - header_shift)));
  return names;
}

MatrixLayout find_matrix_layout(const Sheet& sheet, const NodeTable* nodes, const Source& source,
                                bool may_have_two_modes) {
  MatrixLayout layout;
  const int top = layout.titles = count_matrix_titles(sheet);
  const bool could_name_a_mode = may_have_two_modes && are_distinct_ids(sheet.row_names(top, 0)) &&
                                 (nodes == nullptr || nodes->size() > sheet.width(top));
  if (sheet.is_text_row(top, 1) ||
      (could_name_a_mode ? is_header_of_second_mode : is_numeric_header)(sheet, top, nodes, source))
    layout.header = top;
  layout.first_row = layout.header < 0 ? top : top + 1;
  layout.rows = sheet.rows() - layout.first_row;
  int width = sheet.widest(layout.first_row);
  const bool has_names = sheet.is_text_column(0, layout.first_row);
  if (layout.header >= 0) {
    const bool lacks_corner =
        !sheet.cell(top, 0).empty() &&
        (sheet.header_shift(top) == 1
             ? has_names || sheet.starts_quoted(top + 1) || sheet.width(top) == layout.rows
             : has_names && sheet.width(top) == layout.rows && width > layout.rows);
    layout.header_shift = lacks_corner ? 1 : 0;
    width = std::max(width, sheet.width(top) + layout.header_shift);
  }
  for (int column = 0; column < width; ++column) {
    if (!sheet.is_text_column(column, layout.first_row)) {
      layout.columns.push_back(column);
    } else if (layout.name_column < 0) {
      layout.name_column = column;
    } else {
      layout.text_columns.push_back(column);
    }
  }
  const bool has_corner =
      layout.header >= 0 &&
      (sheet.cell(top, -layout.header_shift).empty() ||
       (count_of(layout.columns) != layout.rows && find_node_column(sheet, top) == 0));
  if (!has_names && !layout.columns.empty() &&
      (has_corner ||
       (count_of(layout.columns) == layout.rows + 1 && (layout.header >= 0 || layout.rows > 3) &&
        are_distinct_ids(sheet.column_names(0, layout.first_row))))) {
    layout.columns.erase(layout.columns.begin());
    if (layout.name_column < 0) layout.name_column = 0;
  }
  return layout;
}

double value_at(const Sheet& sheet, const MatrixLayout& layout, int row, int column) {
  const double value = parse_number(layout.cell(sheet, row, column)).value_or(0);
  return std::isfinite(value) ? value : 0;
}

std::pair<bool, bool> find_sums(const Sheet& sheet, const MatrixLayout& layout) {
  const auto last_sums_the_rest = [](int lines, int length, const auto& at) {
    bool has_any = false;
    for (int i = 0; i < length; ++i) {
      double sum = 0;
      for (int line = 0; line + 1 < lines; ++line) sum += at(line, i);
      if (std::abs(sum - at(lines - 1, i)) > 1e-6 * std::abs(sum)) return false;
      has_any = has_any || sum != 0;
    }
    return lines > 2 && has_any;
  };
  const int columns = count_of(layout.columns);
  return {
      last_sums_the_rest(layout.rows, columns,
                         [&](int row, int column) { return value_at(sheet, layout, row, column); }),
      last_sums_the_rest(columns, layout.rows, [&](int column, int row) {
        return value_at(sheet, layout, row, column);
      })};
}

bool looks_like_matrix(const Sheet& sheet, const NodeTable* nodes, const Source& source) {
  const MatrixLayout layout = find_matrix_layout(sheet, nodes, source);
  if (names_rows_and_columns_alike(sheet, layout)) return true;
  if (find_edge_header(sheet) >= 0) return false;
  const int last = sheet.rows() - 1;
  if (last == 0 && sheet.width(0) > 3) return true;
  if (starts_cross_table(sheet, layout.titles)) return true;
  if (layout.rows == 1 && layout.header >= 0 && layout.columns.size() > 3) return true;
  const int tail = std::max(0, last - 6);
  if (sheet.is_text_column(1, tail) || sheet.cell(last, 2).starts_with('{')) return false;
  const int size = count_of(layout.columns);
  if (size < 2 || layout.rows < 2) return false;
  if (size > 4 || (size == 4 && layout.rows <= 5)) return true;
  if (sheet.is_text_column(0, tail) || is_narrow_matrix(sheet, layout, source)) return true;
  if (sheet.is_text_row(layout.titles) ||
      !is_said_to_have_two_modes(sheet.rows() - layout.titles, size, nodes, {}))
    return false;
  source.refuse(sheet.line(layout.titles),
                "this has a row for each node of one mode and a column for each of the other, but "
                "could be an edge list; pass --format matrix or --format edgelist");
}

}  // namespace pexsbm::reading
