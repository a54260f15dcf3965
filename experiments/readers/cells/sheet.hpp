#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/grid.hpp"
#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// How many rows may hold titles and export details before a table starts.
inline constexpr int max_title_rows = 30;

/// The cells of a text table or a worksheet, in one buffer at four bytes a cell. Empty rows are
/// left out, and so are the empty cells that end a row.
class Sheet {
 public:
  void reserve(std::size_t bytes);
  void add_cell(std::string_view cell) {
    text_ += cell;
    ends_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  void end_row(int line);
  /// Marks the row being built as one whose first cell is in quotes, as R's row names are.
  void mark_quoted_start() { starts_quoted_ = true; }
  /// Drops the empty columns on the left. `comma_is_decimal` says that 1,234 cannot be a thousand.
  void finish(bool comma_is_decimal);

  int rows() const { return count_of(rows_); }
  int width(int row) const { return rows_[row].width; }
  /// The width with the empty cells at the end.
  int fields(int row) const { return rows_[row].fields; }
  /// The greatest width from `first_row` on.
  int widest(int first_row) const;
  int line(int row) const { return rows_[row].line; }
  bool starts_quoted(int row) const { return rows_[row].starts_quoted; }
  /// Empty outside the row.
  std::string_view cell(int row, int column) const {
    if (column < 0 || column >= rows_[row].width) return {};
    const std::size_t index = rows_[row].first + column;
    return {text_.data() + ends_[index], ends_[index + 1] - ends_[index]};
  }
  /// The first cell of the row that is one of `words`, or -1.
  int find_column(int row, std::string_view words) const;
  int filled_cells(int row) const;
  /// Whether text outnumbers numbers in the row, from `first_column` on.
  bool is_text_row(int row, int first_column = 0) const;
  /// The same down a column, judged by its first few cells.
  bool is_text_column(int column, int first_row) const;
  /// Whether the column counts the rows, from 0 or from 1.
  bool is_row_numbers(int column, int first_row) const;
  /// 1 where, as R writes it, the header has no cell above the row names; otherwise 0.
  int header_shift(int header) const;
  /// Whether the row has more cells than the header has room for.
  bool overflows(int row, int header, int shift) const {
    return width(row) > width(header) + shift && fields(row) > fields(header) + shift;
  }
  std::vector<std::string> row_names(int row, int first_column) const;
  std::vector<std::string> column_names(int column, int first_row) const;
  std::vector<int> lines(int first_row) const;

  /// The cell as a weight, which is not a number for NA. Refuses one that is empty, not finite,
  /// ambiguous or text.
  double weight(int row, int column, const Source& source) const;

 private:
  struct Row {
    std::uint32_t first;
    int width;
    int fields;
    int line;
    bool starts_quoted;
  };

  std::string text_;
  std::vector<std::uint32_t> ends_{0};
  std::vector<Row> rows_;
  std::uint32_t row_start_ = 0;
  bool starts_quoted_ = false;
  bool comma_is_decimal_ = false;
};

/// Splits decoded text at commas, semicolons, tabs, bars or spaces, whichever it uses.
Sheet split_text(std::string_view text, Source& source);

}  // namespace pexsbm::reading
