#pragma once

#include <vector>

#include "core/model/dataset.hpp"
#include "experiments/readers/cells/sheet.hpp"

namespace pexsbm::reading {

/// Where in a sheet a matrix and its names lie, if the sheet is one. -1 stands for none.
struct MatrixLayout {
  int titles = 0;
  int header = -1;
  int header_shift = 0;
  int first_row = 0;
  int rows = 0;
  int name_column = -1;
  std::vector<int> columns;       ///< Those that hold weights.
  std::vector<int> text_columns;  ///< Those that hold neither weights nor names.

  /// Rows and columns count among the weights.
  std::string_view cell(const Sheet& sheet, int row, int column) const {
    return sheet.cell(first_row + row, columns[column]);
  }
  /// The names of the rows, and those of the columns. Either may be empty.
  std::vector<std::string> names_down(const Sheet& sheet) const;
  std::vector<std::string> names_across(const Sheet& sheet) const;
};

MatrixLayout find_matrix_layout(const Sheet& sheet, const NodeTable* nodes, const Source& source,
                                bool may_have_two_modes = false);

/// A cell's number if it is finite, or 0.
double value_at(const Sheet& sheet, const MatrixLayout& layout, int row, int column);

/// Whether the last row holds the sums of the others, and likewise the last column.
std::pair<bool, bool> find_sums(const Sheet& sheet, const MatrixLayout& layout);

}  // namespace pexsbm::reading
