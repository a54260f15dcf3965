#include "experiments/readers/edge_layout.hpp"

#include <algorithm>
#include <array>

#include "experiments/readers/cells.hpp"
#include "experiments/readers/formats.hpp"

namespace pexsbm::reading {
namespace {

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
  return is_one_of(endings, stem == 0 ? "ij uv" : "12 ab ij xy");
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
      : sheet_(sheet), nodes_(nodes), options_(options), source_(source) {}

  EdgeLayout find() {
    layout_.header = find_edge_header(sheet_);
    const bool is_named = layout_.header >= 0;
    if (is_named) {
      layout_.first_row = layout_.header + 1;
    } else {
      find_first_edge();
    }
    if (layout_.header >= 0 && layout_.first_row < sheet_.rows() &&
        parse_whole(sheet_.cell(layout_.first_row, 0))) {
      layout_.header_shift = sheet_.header_shift(layout_.header);
    }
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
    if (titles > 0) source_.notes.push_back("skipped " + counted(titles, "title row"));
    return layout_;
  }

 private:
  std::string_view heading(int column) const {
    return layout_.header < 0 ? "" : sheet_.cell(layout_.header, column - layout_.header_shift);
  }

  bool is_edge_row(int row) const {
    const std::string_view left = sheet_.cell(row, 0);
    const std::string_view right = sheet_.cell(row, 1);
    if (left.empty()) return false;
    const int last = sheet_.rows() - 1;
    const bool has_text_ids = is_text(sheet_.cell(last, 0)) || is_text(sheet_.cell(last, 1));
    if (parse_number(left) && (parse_number(right) || right.empty()) && !has_text_ids) return true;
    const auto is_node = [&](std::string_view cell) {
      if (cell.empty() || (!is_text(cell) && !has_text_ids)) return false;
      if (nodes_ == nullptr) return recurs_below(sheet_, row, cell);
      return std::count(nodes_->names.begin(), nodes_->names.end(), clean_name(cell)) > 0;
    };
    // A title of several words may well hold one name or number.
    if (sheet_.width(row) > sheet_.width(last) && sheet_.is_text_row(row, sheet_.width(last))) {
      return is_node(left) && is_node(right);
    }
    if (is_node(left) || is_node(right)) return true;
    const bool has_weight = sheet_.width(row) == 3 && sheet_.width(last) == 3 &&
                            parse_number(sheet_.cell(row, 2)) && has_text_ids;
    return has_weight || (row == last && !are_paired_headings(left, right));
  }

  /// Without known column names, the first edge is the first row that names a node.
  void find_first_edge() {
    const int limit = std::min(sheet_.rows(), max_title_rows);
    int row = 0;
    while (row < limit && !is_edge_row(row)) ++row;
    const int width = sheet_.width(std::min(row, sheet_.rows() - 1));
    const bool has_text_ids = row >= limit || sheet_.is_text_column(0, row);
    for (int above = 0; above < row; ++above) {
      const std::string_view left = sheet_.cell(above, 0);
      const std::string_view right = sheet_.cell(above, 1);
      const bool fits = sheet_.width(above) == width ||
                        (sheet_.width(above) >= 2 && sheet_.header_shift(above) == 1);
      if (!fits || left.ends_with(':')) continue;
      if (left.empty() || !has_text_ids) {
        layout_.header = above;
      } else if (are_paired_headings(left, right) || sheet_.find_column(above, "weight") > 1) {
        layout_.header = above;
        row = above + 1;
      } else if (nodes_ != nullptr && above + 1 == row && layout_.header < 0) {
        source_.warn(sheet_.line(above),
                     "{} and {} are not nodes, so this line is read as a header", cited(left),
                     cited(right));
        layout_.header = above;
      } else if (nodes_ != nullptr) {
        row = above;
      } else {
        source_.refuse(sheet_.line(above),
                       "{} and {} could be an edge or a header; start the file with the header "
                       "\"source,target\", or list the nodes with --nodes",
                       cited(left), cited(right));
      }
    }
    layout_.first_row = row;
  }

  bool has_row_numbers() const {
    const int first = layout_.first_row;
    if (first >= sheet_.rows() || sheet_.width(first) < 3) return false;
    if (layout_.header >= 0) {
      if (heading(0).empty() || are_paired_headings(heading(1), heading(2))) return true;
      if (are_paired_headings(heading(0), heading(1))) return false;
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
      if (is_one_of(heading(column), "type")) layout_.type = column;
      const bool is_weight = is_one_of(heading(column), edge_weight_names);
      if (is_weight && (layout_.weight < 0 || is_one_of(heading(column), "weight"))) {
        layout_.weight = column;
      }
      const bool is_index = (column == 0 && (!is_named || heading(0).empty())) ||
                            is_one_of(heading(column), "id edgeid index row unnamed0");
      const bool is_attributes = sheet_.cell(layout_.first_row, column).starts_with('{');
      if (!is_index && (is_attributes || !sheet_.is_text_column(column, layout_.first_row))) {
        numeric.push_back(column);
      }
    }
    if (layout_.weight < 0 && !numeric.empty()) choose_unnamed_weights(numeric, is_named);
  }

  void choose_unnamed_weights(const std::vector<int>& numeric, bool is_named) {
    const int line = sheet_.line(std::max(layout_.header, 0));
    const int column = numeric[0];
    const bool wants_weights = options_.domain != WeightDomain::binary || options_.threshold;
    if (!is_named) {
      layout_.weight = column;
      if (numeric.size() > 1) {
        source_.warn(line, "column {} is read as weights and later ones are ignored", column + 1);
      }
    } else if (numeric.size() == 1 && (wants_weights || is_binary(column))) {
      layout_.weight = column;
      source_.warn(line, "column {} is read as weights", cited(heading(column)));
    } else if (wants_weights) {
      source_.refuse(line, "several columns could hold the weights; name one \"weight\"");
    } else {
      source_.warn(line, "ignored column {}; name it \"weight\" if it holds weights",
                   cited(heading(column)));
    }
  }

  const Sheet& sheet_;
  const NodeTable* nodes_;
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
