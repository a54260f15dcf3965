#include "experiments/readers/tables/two_mode_matrix.hpp"

#include "core/text/words.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/column_evidence.hpp"
#include "experiments/readers/tables/node_table.hpp"

namespace pexsbm::reading {
namespace {

class TwoModeParser {
 public:
  TwoModeParser(const Sheet& sheet, const MatrixLayout& layout, Source& source)
      : sheet_(sheet),
        layout_(layout),
        source_(source),
        rows_(layout.rows),
        columns_(count_of(layout.columns)),
        row_names_(layout.names_down(sheet)),
        column_names_(layout.names_across(sheet)) {}

  RawNetwork parse(bool is_said_to_be, const ReadOptions& options) {
    const int line = sheet_.line(layout_.first_row);
    refuse_named_total();
    if (const std::string doubt = is_said_to_be ? "" : find_doubt(); !doubt.empty())
      refuse_as_unclear(doubt);
    if (!row_names_.empty() && row_names_ == column_names_ && !are_placeholders(row_names_))
      refuse_modes_named_alike(line, source_);
    if (rows_ == columns_ && rows_ > 3 && starts_like_a_square())
      source_.warn(0,
                   "the matrix is symmetric, yet its rows and columns are read as two modes; if "
                   "each holds both, give the modes with --nodes");
    if (is_said_to_be && has_sums())
      source_.warn(0, "the last row or column holds the sums of the others, and is read as a node");
    RawNetwork raw;
    raw.format = "two-mode matrix";
    raw.set_two_modes(rows_, columns_, line, source_);
    raw.direction = Direction::either;
    name_nodes(raw);
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) {
        const double weight =
            sheet_.weight(layout_.first_row + row, layout_.columns[column], source_);
        if (weight != 0 || options.makes_edges_of_zeros())
          raw.add({row, rows_ + column, weight, sheet_.line(layout_.first_row + row)}, source_);
      }
    }
    return raw;
  }

 private:
  double value(int row, int column) const { return value_at(sheet_, layout_, row, column); }

  [[noreturn]] void refuse_as_unclear(const std::string& doubt) const {
    const int line = sheet_.line(layout_.first_row);
    const std::string shape = count_noun(rows_, "row") + " and " + count_noun(columns_, "column");
    const ColumnEvidence evidence(sheet_, layout_.first_row);
    // The columns of a small matrix may be like the ends of edges by chance.
    if (const auto ends = evidence.likely_ends(); ends && rows_ > columns_ + 1) {
      const EdgeLayout list{layout_.header, layout_.header_shift, layout_.first_row};
      source_.refuse(line,
                     "these {} of numbers look like a list of edges; {}\n"
                     "If they are instead a matrix of two modes, pass --structure bipartite",
                     shape, columns_advice(sheet_, evidence.completed(list, *ends)));
    }
    source_.refuse(line,
                   "the matrix has {} of numbers, and {}. If it is bipartite as it stands, pass "
                   "--structure bipartite; for a list of edges, give its two ends, as in --columns "
                   "source=N,target=N",
                   shape, doubt);
  }

  void name_nodes(RawNetwork& raw) const {
    raw.names = names_of_two_modes(row_names_, rows_, column_names_, columns_);
    if (raw.names.empty()) return;
    raw.name_lines = sheet_.lines(layout_.first_row);
    raw.name_lines.resize(raw.size, sheet_.line(std::max(layout_.header, 0)));
  }

  void refuse_named_total() const {
    for (const auto* names : {&row_names_, &column_names_}) {
      const auto total = std::find_if(names->begin(), names->end(), is_name_of_total);
      if (total == names->end()) continue;
      source_.refuse(sheet_.line(names == &row_names_
                                     ? layout_.first_row + static_cast<int>(total - names->begin())
                                     : layout_.header),
                     "{} looks like a sum; remove it, or rename it if it is a node", cited(*total));
    }
  }

  bool has_sums() const { return find_sums(sheet_, layout_) != std::pair(false, false); }

  /// As when a file was cut short.
  bool starts_like_a_square() const {
    const int side = std::min(rows_, columns_);
    bool has_empty_diagonal = true;
    bool is_symmetric = true;
    for (int row = 0; row < side; ++row) {
      has_empty_diagonal = has_empty_diagonal && value(row, row) == 0;
      for (int column = 0; column < row; ++column)
        is_symmetric = is_symmetric && value(row, column) == value(column, row);
    }
    return has_empty_diagonal && is_symmetric;
  }

  bool is_binary() const {
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) {
        if (value(row, column) != 0 && value(row, column) != 1) return false;
      }
    }
    return true;
  }

  /// Empty if the matrix can only be bipartite.
  std::string find_doubt() const {
    if (has_sums()) return "its last row or column holds the sums of the others: remove that";
    const bool has_names = !row_names_.empty() && !column_names_.empty() &&
                           !(are_placeholders(row_names_) && are_placeholders(column_names_));
    const NameIndex index(row_names_);
    for (const std::string& name : has_names ? column_names_ : std::vector<std::string>()) {
      if (index.find(name) >= 0)
        return fmt::format("{} names both a row and a column: a one-mode matrix must be square",
                           cited(name));
    }
    if (!has_names && (std::abs(rows_ - columns_) <= 1 || starts_like_a_square()))
      return "may be a square one with a row or column too many or too few";
    const bool has_corner =
        has_names &&
        sheet_.cell(layout_.header, layout_.name_column - layout_.header_shift).empty();
    return has_corner || is_binary() ? "" : "may be a table of another kind";
  }

  const Sheet& sheet_;
  const MatrixLayout& layout_;
  Source& source_;
  int rows_;
  int columns_;
  std::vector<std::string> row_names_;
  std::vector<std::string> column_names_;
};

}  // namespace

RawNetwork parse_two_mode_matrix(const Sheet& sheet, const MatrixLayout& layout, bool is_said_to_be,
                                 const ReadOptions& options, Source& source) {
  return TwoModeParser(sheet, layout, source).parse(is_said_to_be, options);
}

}  // namespace pexsbm::reading
