#include "experiments/readers/tables/edge_layout.hpp"

#include <algorithm>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/column_evidence.hpp"
#include "experiments/readers/tables/edge_headings.hpp"

namespace pexsbm::reading {
namespace {

bool recurs_below(const Sheet& sheet, int row, std::string_view name) {
  for (int later = row + 1; later < sheet.rows(); ++later) {
    for (int column = 0; column < 3; ++column) {
      if (sheet.cell(later, column) == name) return true;
    }
  }
  return false;
}

class EdgeLayoutFinder {
 public:
  EdgeLayoutFinder(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                   Source& source)
      : sheet_(sheet), nodes_(nodes), options_(options), source_(source) {
    if (nodes != nullptr) index_.emplace(nodes->names);
    const int last = sheet.rows() - 1;
    has_text_ids_ = is_text(sheet.cell(last, 0)) || is_text(sheet.cell(last, 1));
  }

  EdgeLayout find() {
    layout_.header = sheet_.is_headed() ? 0 : find_edge_header(sheet_);
    const bool is_named =
        layout_.header >= 0 && find_end_columns(sheet_, layout_.header).first >= 0;
    if (layout_.header >= 0) {
      layout_.first_row = layout_.header + 1;
    } else if (!take_size_line()) {
      find_first_edge();
    }
    if (has_unheaded_row_names()) layout_.header_shift = sheet_.header_shift(layout_.header);
    if (is_named) {
      const auto [from, to] = find_end_columns(sheet_, layout_.header);
      layout_[Role::source] = from + layout_.header_shift;
      layout_[Role::target] = to + layout_.header_shift;
    } else if (has_row_numbers()) {
      layout_[Role::source] = 1;
      layout_[Role::target] = 2;
    }
    if (!is_named && layout_.first_row < sheet_.rows() && sheet_.widest(layout_.first_row) > 2)
      check_ends();
    assign_other_columns(sheet_, layout_, !is_named, nodes_, options_, source_);
    return layout_;
  }

 private:
  std::string_view heading(int column) const { return layout_.heading(sheet_, column); }

  /// As "34 78", or as Matrix Market has it, "34 34 78". It counts the rows below, and is no edge
  /// since no other id is as large.
  bool take_size_line() {
    const int width = sheet_.width(0);
    const long long size = parse_whole(sheet_.cell(0, 0)).value_or(0);
    if (parse_whole(sheet_.cell(0, width - 1)) != sheet_.rows() - 1 || size < 3 ||
        size > max_nodes ||
        !(width == 2 ? sheet_.rows() - 1 > size + 1
                     : width == 3 && sheet_.cell(0, 0) == sheet_.cell(0, 1)))
      return false;
    for (int row = 1; row < sheet_.rows(); ++row) {
      for (const int column : {0, 1}) {
        if (parse_whole(sheet_.cell(row, column)).value_or(size + 1) > size) return false;
      }
    }
    layout_.declared_size = static_cast<int>(size);
    layout_.first_row = 1;
    source_.warn(sheet_.line(0), "this line is read as the numbers of nodes and edges");
    return true;
  }

  [[noreturn]] void ask_for_columns(const std::string& doubt, const ColumnEvidence& evidence,
                                    std::pair<int, int> ends) const {
    source_.refuse(sheet_.line(layout_.first_row), "{}; {}", doubt,
                   columns_advice(sheet_, evidence.completed(layout_, ends)));
  }

  /// Refuses where the values speak against the ends that their position gave.
  void check_ends() const {
    const int from = layout_[Role::source];
    const int to = layout_[Role::target];
    if (are_paired_headings(heading(from), heading(to))) return;
    const int first = layout_.first_row;
    const ColumnEvidence evidence(sheet_, first);
    const bool has_modes = expects_two_modes(nodes_, options_);
    if (const auto ends =
            has_modes ? evidence.ends_after_times(from) : evidence.better_ends(layout_))
      ask_for_columns(fmt::format("columns {} and {} do not look like the two ends of an edge",
                                  from + 1, to + 1),
                      evidence, *ends);
    if (layout_.header < 0) refuse_third_nodes(evidence);
  }

  /// Nodes in a third column mean an adjacency list, an arrow between the ends, or split names.
  void refuse_third_nodes(const ColumnEvidence& evidence) const {
    const int first = layout_.first_row;
    const int from = layout_[Role::source];
    const int to = layout_[Role::target];
    for (int column = to + 1; column < std::min(sheet_.width(first), to + 10); ++column) {
      const std::string_view text = sheet_.cell(first, column);
      if (text.starts_with('{') || !sheet_.is_text_column(column, first)) continue;
      bool is_end = index_ && is_node(text, first);
      for (int row = first; row < sheet_.rows() && !is_end; ++row)
        is_end = sheet_.cell(row, from) == text || sheet_.cell(row, to) == text;
      const bool is_arrow = loose_key(sheet_.cell(first, to)).empty();
      if (!is_end && !is_arrow) continue;
      bool is_same_between = true;
      for (int row = first; row < sheet_.rows(); ++row)
        is_same_between &= sheet_.cell(row, to) == sheet_.cell(first, to);
      ask_for_columns(fmt::format("{} in column {} looks like a node", cited(text), column + 1),
                      evidence, {from, is_arrow || is_same_between ? column : to});
    }
  }

  [[noreturn]] void ask_whether_header(int row) {
    layout_.first_row = row;
    const ColumnEvidence evidence(sheet_, row + 1 < sheet_.rows() ? row + 1 : row);
    if (const auto ends = evidence.better_ends(layout_))
      ask_for_columns("the first two columns do not look like the ends of an edge", evidence,
                      *ends);
    source_.refuse(
        sheet_.line(row),
        "{} and {} could be an edge or a header. If a header, name the ends with --columns "
        "source=NAME,target=NAME; if an edge, list the nodes with --nodes, or pass\n  {}",
        cited(sheet_.cell(row, 0)), cited(sheet_.cell(row, 1)),
        columns_flag(evidence.completed(layout_, {0, 1})));
  }

  /// Among bare numbers, a cell that the header lacks could as well be a weight at the end.
  bool has_unheaded_row_names() const {
    const int first = layout_.first_row;
    return layout_.header >= 0 && first < sheet_.rows() && parse_whole(sheet_.cell(first, 0)) &&
           (sheet_.starts_quoted(first) || sheet_.is_text_column(1, first));
  }

  /// Whether the row's first two cells are headings such as node1 and node2, unlike the ids below.
  bool has_paired_headings(int row) const {
    const std::string_view left = sheet_.cell(row, 0);
    if (!are_paired_headings(left, sheet_.cell(row, 1))) return false;
    if (row + 1 == sheet_.rows()) return true;
    const std::string_view below = sheet_.cell(row + 1, 0);
    return left.size() == 1 ? below.size() > 1
                            : !below.starts_with(left.substr(0, left.size() - 1));
  }

  bool is_node(std::string_view cell, int row) const {
    if (cell.empty()) return false;
    return index_ ? index_->find(clean_name(cell)) >= 0 : recurs_below(sheet_, row, cell);
  }

  bool is_edge_row(int row) const {
    const std::string_view left = sheet_.cell(row, 0);
    const std::string_view right = sheet_.cell(row, 1);
    const int last = sheet_.rows() - 1;
    const int width = sheet_.width(last);
    // A title of several words may well hold one name or number.
    if (sheet_.width(row) > width && sheet_.is_text_row(row, width)) {
      return (parse_number(left) && parse_number(right)) ||
             (is_node(left, row) && is_node(right, row));
    }
    if (left.ends_with(':')) return false;
    if (left.empty() && width > 2 && are_paired_headings(right, sheet_.cell(row, 2))) return false;
    if (!has_text_ids_) {
      return parse_number(left) ||
             (is_missing(left) && parse_number(right) && sheet_.width(row) == width);
    }
    if (is_node(left, row) || is_node(right, row)) return true;
    if (width > 2 && parse_whole(left) && is_text(right)) return true;
    if (width == 3 && sheet_.width(row) == 3 && parse_number(sheet_.cell(row, 2))) {
      return !are_paired_headings(left, right) || sheet_.cell(row, 2) != "2";
    }
    return row == last && !has_paired_headings(row);
  }

  /// Without known column names, the first edge is the first row that names a node. A row above
  /// it that is as wide must be explained as a header.
  void find_first_edge() {
    const int limit = std::min(sheet_.rows(), max_title_rows);
    int row = 0;
    while (row < limit && !is_edge_row(row)) ++row;
    const int sample = std::min(row, sheet_.rows() - 1);
    for (int above = 0; above < row; ++above) {
      const std::string_view left = sheet_.cell(above, 0);
      const std::string_view right = sheet_.cell(above, 1);
      const bool lacks_corner = sheet_.width(above) >= 2 && sheet_.header_shift(above) == 1;
      const bool fits = sheet_.width(above) == sheet_.width(sample) ||
                        (sheet_.fields(above) == sheet_.fields(sample) && !right.empty());
      if ((!fits && !lacks_corner) || left.ends_with(':')) continue;
      if (!has_text_ids_ && layout_.header >= 0 && parse_number(right)) {
        row = above;
        break;
      }
      if (!has_text_ids_) {
        if (is_text(left) && parse_number(right)) {
          source_.warn(sheet_.line(above), "{} is no id, so this line is read as a title",
                       cited(left));
        }
        layout_.header = above;
      } else if (left.empty() || lacks_corner || has_paired_headings(above) ||
                 sheet_.find_column(above, edge_weight_names) > 1 ||
                 has_heading_over_values(sheet_, above)) {
        layout_.header = above;
        row = above + 1;
      } else if (!index_) {
        ask_whether_header(above);
      } else if (above + 1 == row) {
        source_.warn(sheet_.line(above),
                     "{} and {} are not nodes, so this line is read as a header", cited(left),
                     cited(right));
        layout_.header = above;
      } else {
        row = above;
      }
    }
    layout_.first_row = row;
  }

  bool has_row_numbers() const {
    const int first = layout_.first_row;
    if (first >= sheet_.rows()) return false;
    if (layout_.header >= 0 && heading(0).empty()) return true;
    if (sheet_.width(first) < 3) return false;
    if (layout_.header >= 0) {
      if (are_paired_headings(heading(1), heading(2))) return true;
      if (are_paired_headings(heading(0), heading(1))) return false;
      if (is_one_of(heading(0), edge_number_names) && sheet_.is_row_numbers(0, first)) return true;
      if (is_one_of(heading(2), edge_weight_names)) return false;
    }
    if (!sheet_.is_row_numbers(0, first)) return false;
    if (sheet_.is_text_column(1, first)) return true;
    if (sheet_.rows() - first < 3 || sheet_.is_text_column(2, first) ||
        sheet_.is_binary_column(2, first))
      return false;
    const ColumnEvidence evidence(sheet_, first);
    source_.refuse(
        sheet_.line(first),
        "the first column could hold row numbers or nodes; {}\nor, if it holds nodes,\n  {}",
        columns_advice(sheet_, evidence.completed(layout_, {1, 2})),
        columns_flag(evidence.completed(layout_, {0, 1})));
  }

  const Sheet& sheet_;
  const NodeTable* nodes_;
  std::optional<NameIndex> index_;
  bool has_text_ids_ = false;
  const ReadOptions& options_;
  Source& source_;
  EdgeLayout layout_;
};

}  // namespace

EdgeLayout find_edge_layout(const Sheet& sheet, const ListBanner& banner, const NodeTable* nodes,
                            const ReadOptions& options, Source& source) {
  EdgeLayout layout;
  if (options.columns.has(Role::source)) {
    layout = layout_with_given_ends(sheet, nodes, options.columns, source);
    assign_other_columns(sheet, layout, /*found_by_position=*/false, nodes, options, source);
  } else if (banner && !is_text(sheet.cell(0, 0))) {
    if (sheet.widest(0) > 2 && !options.columns.has(Role::weight)) layout[Role::weight] = 2;
    assign_other_columns(sheet, layout, /*found_by_position=*/false, nodes, options, source);
  } else {
    layout = EdgeLayoutFinder(sheet, nodes, options, source).find();
  }
  const int titles = layout.header >= 0 ? layout.header : layout.first_row;
  if (titles > 0 && layout.declared_size == 0)
    source.notes.push_back("skipped " + count_noun(titles, "title row"));
  return layout;
}

}  // namespace pexsbm::reading
