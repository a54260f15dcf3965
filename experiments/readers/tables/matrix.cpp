#include <algorithm>

#include "core/model/order.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/matrix_layout.hpp"
#include "experiments/readers/tables/node_table.hpp"
#include "experiments/readers/tables/tables.hpp"
#include "experiments/readers/tables/two_mode_matrix.hpp"

namespace pexsbm::reading {
namespace {

/// R's make.names turns "Den Haag" into "Den.Haag" and "7" into "X7" in a header.
bool are_alike_in_order(const std::vector<std::string>& rows,
                        const std::vector<std::string>& columns) {
  return std::equal(
      rows.begin(), rows.end(), columns.begin(), [](const auto& row, const auto& top) {
        return loose_key(row) == loose_key(top) || "x" + loose_key(row) == loose_key(top);
      });
}

enum class Filled { whole, lower, upper };

class MatrixParser {
 public:
  MatrixParser(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
               Source& source)
      : sheet_(sheet),
        nodes_(nodes),
        source_(source),
        layout_(find_matrix_layout(sheet, nodes, source, expects_two_modes(nodes, options))) {}

  RawNetwork parse(const ReadOptions& options) {
    check_shape();
    if (layout_.titles > 0)
      source_.notes.push_back("skipped " + count_noun(layout_.titles, "title row"));
    const int columns = count_of(layout_.columns);
    const bool is_said_to_be = is_said_to_have_two_modes(layout_.rows, columns, nodes_, options);
    if (is_said_to_be || layout_.rows != columns)
      return parse_two_mode_matrix(sheet_, layout_,
                                   is_said_to_be || options.structure == StructureKind::bipartite,
                                   options, source_);
    raw_.size = layout_.rows;
    column_nodes_ = counting(raw_.size);
    read_names();
    const Filled filled = find_filled_part();
    if (nodes_ == nullptr && find_sums(sheet_, layout_) == std::pair(true, true)) {
      source_.refuse(sheet_.line(sheet_.rows() - 1),
                     "the last row and column hold the sums of the others; remove them, or list "
                     "the nodes with --nodes");
    }
    raw_.format = filled == Filled::whole   ? "adjacency matrix"
                  : filled == Filled::lower ? "lower triangle of an adjacency matrix"
                                            : "upper triangle of an adjacency matrix";
    raw_.direction = filled == Filled::whole ? Direction::both : Direction::either;
    const bool lacks_diagonal = filled != Filled::whole && triangle_lacks_diagonal();
    read_weights(filled, options.makes_edges_of_zeros());
    if (lacks_diagonal) {
      ++raw_.size;
      for (Entry& entry : raw_.entries) ++(filled == Filled::lower ? entry.from : entry.to);
    }
    return std::move(raw_);
  }

 private:
  std::string_view cell(int row, int column) const { return layout_.cell(sheet_, row, column); }
  void check_shape() {
    const int columns = count_of(layout_.columns);
    source_.check_node_count(0, std::max(layout_.rows, columns));
    if (layout_.rows == 0) source_.refuse(sheet_.line(layout_.titles), "a header but no data");
    for (const int column : layout_.text_columns) {
      source_.warn(0, "ignored column {}, which holds text", column + 1);
    }
    if (layout_.rows == columns) return;
    const int texts = count_of(layout_.text_columns);
    if (texts > 0 && (columns == 0 || layout_.rows == columns + texts)) {
      source_.refuse(sheet_.line(layout_.first_row),
                     "column {} holds text; write numbers, or TRUE and FALSE",
                     layout_.text_columns[0] + 1);
    }
    const int usual = sheet_.width(layout_.first_row + layout_.rows / 2);
    for (int row = layout_.first_row; row < sheet_.rows(); ++row) {
      const bool lacks_numbers = columns > 0 && sheet_.fields(row) <= layout_.columns.back();
      if (sheet_.width(row) == usual ||
          (sheet_.width(layout_.first_row) != usual && !lacks_numbers))
        continue;
      source_.refuse(sheet_.line(row), "this row has {} cells where others have {}",
                     sheet_.width(row), usual);
    }
    if (columns == 0)
      source_.refuse(sheet_.line(layout_.first_row),
                     "the matrix has no numbers; for an edge list, pass --format edgelist");
  }

  void read_names() {
    std::vector<std::string> columns = layout_.names_across(sheet_);
    raw_.names = layout_.names_down(sheet_);
    if (!raw_.names.empty()) raw_.name_lines = sheet_.lines(layout_.first_row);
    if (columns.empty()) return;
    if (nodes_ == nullptr && is_name_of_total(columns.back())) {
      source_.refuse(sheet_.line(layout_.header),
                     "{} looks like a sum; remove it, or list the nodes with --nodes",
                     cited(columns.back()));
    }
    if (raw_.names == columns) return;
    const std::vector<int> header_lines(columns.size(), sheet_.line(layout_.header));
    const int stranger = raw_.names.empty() ? 0 : match_columns_to_rows(columns);
    if (stranger < 0) {
      refuse_repeated_names(columns, header_lines, source_);
      return;
    }
    if (!raw_.names.empty() && are_alike_in_order(raw_.names, columns)) return;
    if (raw_.names.empty() || are_placeholders(raw_.names)) {
      raw_.names = std::move(columns);
      raw_.name_lines = header_lines;
    } else if (!are_placeholders(columns)) {
      const bool share_names = NameIndex(raw_.names).count_found(columns) > 0;
      source_.refuse(sheet_.line(layout_.header),
                     "column {} has no row of its own; rows and columns must name the same nodes{}",
                     cited(columns[stranger]),
                     share_names ? "" : ", unless you pass --structure bipartite");
    }
  }

  /// The first column that no row is named after; -1 if all have been matched.
  int match_columns_to_rows(const std::vector<std::string>& columns) {
    const NameIndex index(raw_.names);
    std::vector<int> found;
    std::vector<bool> is_taken(columns.size());
    for (const std::string& name : columns) {
      const int node = index.find(name);
      if (node < 0 || is_taken[node]) return count_of(found);
      is_taken[node] = true;
      found.push_back(node);
    }
    column_nodes_ = std::move(found);
    return -1;
  }

  Filled find_filled_part() const {
    const auto is_blank = [&](bool above) {
      for (int i = 1; i < raw_.size; ++i) {
        for (int j = 0; j < i; ++j) {
          if (!is_missing(above ? cell(j, i) : cell(i, j))) return false;
        }
      }
      return raw_.size > 1;
    };
    return is_blank(true) ? Filled::lower : is_blank(false) ? Filled::upper : Filled::whole;
  }

  /// A bare triangle without its diagonal has an empty row, and so looks one node smaller.
  bool triangle_lacks_diagonal() {
    if (layout_.header >= 0) return false;
    if (nodes_ != nullptr && raw_.names.empty()) return nodes_->size() == raw_.size + 1;
    if (nodes_ != nullptr && nodes_->size() == raw_.size) return false;
    for (int node = 0; node < raw_.size; ++node) {
      if (value_at(sheet_, layout_, node, node) == 0) continue;
      source_.refuse(sheet_.line(layout_.first_row + node),
                     "this triangle may or may not include the diagonal; add a header of node "
                     "names, or list the nodes with --nodes");
    }
    source_.warn(0, "the triangle is read as including its diagonal; --nodes confirms the size");
    return false;
  }

  void read_weights(Filled filled, bool keep_zeros) {
    for (int row = 0; row < raw_.size; ++row) {
      const int sheet_row = layout_.first_row + row;
      const int begin = filled == Filled::upper ? row : 0;
      const int end = filled == Filled::lower ? row + 1 : raw_.size;
      for (int column = begin; column < end; ++column) {
        const std::string_view text = cell(row, column);
        if (text.size() == 1 && text[0] == '0' && !keep_zeros) continue;
        const int other = column_nodes_[column];
        if (other == row && (is_missing(text) || text == "x" || text == "X")) continue;
        const double weight = sheet_.weight(sheet_row, layout_.columns[column], source_);
        if (weight == 0 && !keep_zeros) continue;
        raw_.add({row, other, weight, sheet_.line(sheet_row)}, source_);
      }
    }
  }

  const Sheet& sheet_;
  const NodeTable* nodes_;
  Source& source_;
  MatrixLayout layout_;
  std::vector<int> column_nodes_;
  RawNetwork raw_;
};

}  // namespace

RawNetwork parse_matrix(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                        Source& source) {
  return MatrixParser(sheet, nodes, options, source).parse(options);
}

}  // namespace pexsbm::reading
