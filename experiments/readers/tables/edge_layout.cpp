#include "experiments/readers/tables/edge_layout.hpp"

#include <algorithm>
#include <array>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

constexpr std::string_view edge_number_names = "id edgeid index unnamed0";
constexpr std::string_view edge_weight_names = "weight weights value count freq frequency strength";

/// The columns of a row that name an edge's two ends; -1 where there are none.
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

/// As "node1,node2", "actor_a,actor_b" or "i,j".
bool are_paired_headings(std::string_view left, std::string_view right) {
  const std::string one = loose_key(left);
  const std::string other = loose_key(right);
  if (one.empty() || one.size() != other.size()) return false;
  const std::size_t stem = one.size() - 1;
  if (one.compare(0, stem, other, 0, stem) != 0) return false;
  const std::string endings{one.back(), other.back()};
  return is_one_of(endings, stem == 0 ? "ij uv 01" : "12 ab ij xy");
}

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
      : sheet_(sheet), options_(options), source_(source) {
    if (nodes != nullptr) index_.emplace(nodes->names);
    const int last = sheet.rows() - 1;
    has_text_ids_ = is_text(sheet.cell(last, 0)) || is_text(sheet.cell(last, 1));
  }

  EdgeLayout find() {
    layout_.header = find_edge_header(sheet_);
    const bool is_named = layout_.header >= 0;
    if (is_named) {
      layout_.first_row = layout_.header + 1;
    } else {
      find_first_edge();
    }
    if (has_unheaded_row_names()) layout_.header_shift = sheet_.header_shift(layout_.header);
    if (is_named) {
      const auto [from, to] = find_end_columns(sheet_, layout_.header);
      layout_.from = from + layout_.header_shift;
      layout_.to = to + layout_.header_shift;
    } else if (has_row_numbers()) {
      layout_.from = 1;
      layout_.to = 2;
    }
    if (layout_.first_row < sheet_.rows()) find_weights(is_named);
    const int titles = layout_.header >= 0 ? layout_.header : layout_.first_row;
    if (titles > 0) source_.notes.push_back("skipped " + count_noun(titles, "title row"));
    return layout_;
  }

 private:
  std::string_view heading(int column) const {
    return layout_.header < 0 ? "" : sheet_.cell(layout_.header, column - layout_.header_shift);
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
                 sheet_.find_column(above, edge_weight_names) > 1) {
        layout_.header = above;
        row = above + 1;
      } else if (!index_) {
        source_.refuse(sheet_.line(above),
                       "{} and {} could be an edge or a header; start the file with the header "
                       "\"source,target\", or list the nodes with --nodes",
                       cited(left), cited(right));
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
    if (sheet_.rows() - first < 3 || sheet_.is_text_column(2, first) || is_binary(2)) return false;
    source_.refuse(sheet_.line(first),
                   "the first column could hold row numbers or nodes; add a header that names "
                   "\"source\" and \"target\"");
  }

  bool is_binary(int column) const {
    for (int row = layout_.first_row; row < sheet_.rows(); ++row) {
      const double value = parse_number(sheet_.cell(row, column)).value_or(-1);
      if (value != 0 && value != 1) return false;
    }
    return true;
  }

  void find_weights(bool is_named) {
    std::vector<int> numeric;
    const int width = std::max(sheet_.widest(layout_.first_row),
                               layout_.header < 0 ? 0 : sheet_.width(layout_.header));
    for (int column = 0; column < width; ++column) {
      if (column == layout_.from || column == layout_.to) continue;
      if (is_one_of(heading(column), "relation")) {
        if (layout_.relation >= 0)
          source_.refuse(sheet_.line(layout_.header), "two columns are named \"relation\"");
        layout_.relation = column;
        continue;
      }
      if (is_one_of(heading(column), "type")) layout_.type = column;
      const bool is_weight = is_one_of(heading(column), edge_weight_names);
      if (is_weight && (layout_.weight < 0 || is_one_of(heading(column), "weight"))) {
        layout_.weight = column;
      }
      const bool is_index = (column == 0 && (!is_named || heading(0).empty())) ||
                            (layout_.header >= 0 && heading(column).empty() &&
                             sheet_.is_row_numbers(column, layout_.first_row)) ||
                            is_one_of(heading(column), edge_number_names);
      const bool is_attributes = sheet_.cell(layout_.first_row, column).starts_with('{');
      if (!is_index && (is_attributes || !sheet_.is_text_column(column, layout_.first_row))) {
        numeric.push_back(column);
      } else if (!is_index && layout_.header < 0) {
        ignore_unnamed_text(column);
      }
    }
    if (layout_.weight < 0 && !numeric.empty()) choose_unnamed_weights(numeric, is_named);
    if (layout_.weight < 0 && layout_.relation >= 0) look_for_weights_named_relation();
  }

  bool wants_weights() const {
    return options_.domain != WeightDomain::binary || options_.threshold;
  }

  /// As with 0 and 1 for whether there is one, or -1 and 1 for its sign.
  void look_for_weights_named_relation() {
    if (!options_.relations.empty() || sheet_.is_text_column(layout_.relation, layout_.first_row) ||
        !(wants_weights() || is_binary(layout_.relation)))
      return;
    std::swap(layout_.weight, layout_.relation);
    source_.warn(sheet_.line(layout_.header),
                 "column \"relation\" is read as weights; if it numbers relations, list them with "
                 "--relations");
  }

  /// Nodes in a third column mean an adjacency list, an arrow between the ends, or split names.
  void ignore_unnamed_text(int column) {
    const int first = layout_.first_row;
    const std::string_view text = sheet_.cell(first, column);
    bool is_end = index_ && is_node(text, first);
    for (int row = first; row < sheet_.rows() && !is_end; ++row) {
      is_end = sheet_.cell(row, layout_.from) == text || sheet_.cell(row, layout_.to) == text;
    }
    if (is_end || loose_key(sheet_.cell(first, layout_.to)).empty()) {
      source_.refuse(sheet_.line(first),
                     "{} in column {} looks like a node; write just two to a line, or add a header "
                     "that names \"source\" and \"target\"",
                     cited(text), column + 1);
    }
    source_.warn(0, "ignored column {}, which holds text", column + 1);
  }

  void choose_unnamed_weights(const std::vector<int>& numeric, bool is_named) {
    const int line = sheet_.line(std::max(layout_.header, 0));
    const int column = numeric[0];
    if (!is_named) {
      layout_.weight = column;
      if (numeric.size() > 1) {
        source_.warn(line, "column {} is read as weights and later ones are ignored", column + 1);
      }
    } else if (numeric.size() == 1 && (wants_weights() || is_binary(column))) {
      layout_.weight = column;
      source_.warn(line, "column {} is read as weights", cited(heading(column)));
    } else if (wants_weights()) {
      source_.refuse(line, "several columns could hold the weights; name one \"weight\"");
    } else {
      source_.warn(line, "ignored column {}; name it \"weight\" if it holds weights",
                   cited(heading(column)));
    }
  }

  const Sheet& sheet_;
  std::optional<NameIndex> index_;
  bool has_text_ids_ = false;
  const ReadOptions& options_;
  Source& source_;
  EdgeLayout layout_;
};

}  // namespace

int find_edge_header(const Sheet& sheet) {
  for (int row = 0; row < std::min(sheet.rows(), max_title_rows); ++row) {
    const auto [from, to] = find_end_columns(sheet, row);
    if (from < 0) continue;
    // A title such as "Trips from A to B" has its words in columns that the data lack.
    if (row + 1 == sheet.rows() || std::max(from, to) < sheet.widest(row + 1)) return row;
  }
  return -1;
}

EdgeLayout find_edge_layout(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                            Source& source) {
  return EdgeLayoutFinder(sheet, nodes, options, source).find();
}

}  // namespace pexsbm::reading
