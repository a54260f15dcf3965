#include <algorithm>
#include <unordered_map>

#include "core/model/order.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/node_table.hpp"
#include "experiments/readers/tables/tables.hpp"

namespace pexsbm::reading {
namespace {

constexpr std::string_view group_headings =
    "group groups cluster clusters community membership block partition class";
constexpr std::string_view draw_number_headings = "draw iteration iter sweep sample index unnamed0";

/// Renumbers one partition's labels from 0 in order of appearance.
class LabelNumbers {
 public:
  explicit LabelNumbers(const Source& source) : source_(source) {}

  void start_partition() {
    for (const int label : used_) small_[label] = -1;
    used_.clear();
    if (!others_.empty()) others_.clear();
    count_ = 0;
  }

  int of(std::string_view cell, int line) {
    const auto whole = parse_whole(cell);
    if (!whole && is_missing(cell)) source_.refuse(line, "a label is missing ({})", cited(cell));
    if (!whole && cell.find_first_of(".,") != cell.npos && parse_number(cell)) {
      source_.refuse(line, "the label {} is not a whole number", cited(cell));
    }
    if (!is_numeric_) is_numeric_ = whole.has_value();
    if (*is_numeric_ != whole.has_value()) {
      source_.refuse(line, "{} mixes numbers and text among the labels", cited(cell));
    }
    if (whole && *whole >= 0 && *whole <= max_nodes) {
      if (*whole >= count_of(small_)) small_.resize(*whole + 1, -1);
      if (small_[*whole] < 0) {
        small_[*whole] = count_++;
        used_.push_back(static_cast<int>(*whole));
      }
      return small_[*whole];
    }
    const auto [place, is_new] = others_.try_emplace(clean_name(cell), count_);
    if (is_new) ++count_;
    return place->second;
  }

 private:
  const Source& source_;
  std::optional<bool> is_numeric_;
  std::vector<int> small_;  ///< By label, for the usual ones, which then need no hashing.
  std::vector<int> used_;
  std::unordered_map<std::string, int> others_;
  int count_ = 0;
};

class PartitionParser {
 public:
  PartitionParser(const Sheet& sheet, const NodeTable* nodes, const Source& source)
      : sheet_(sheet), nodes_(nodes), source_(source), numbers_(source) {
    if (nodes == nullptr || are_all_different(nodes->names)) return;
    shared_names_ = nodes->names;
    named_apart_.names = distinct_names(*nodes);
    nodes_ = &named_apart_;
  }

  std::vector<Partition> parse() {
    for (int row = 0; row < std::min(sheet_.rows(), max_title_rows); ++row) {
      const int node = find_node_column(sheet_, row);
      int group = sheet_.find_column(row, group_headings);
      if (node >= 0 && group < 0 && sheet_.width(row) == 2 && sheet_.widest(row) == 2) {
        group = 1 - node;
      }
      if (node < 0 || group < 0) continue;
      const int shift = sheet_.header_shift(row);
      const int mode = shared_names_.empty() ? -1 : sheet_.find_column(row, "mode");
      return {read_column(row + 1, group + shift, node + shift, mode < 0 ? -1 : mode + shift)};
    }
    const int width = sheet_.width(sheet_.rows() - 1);
    int top = 0;
    while (top + 1 < std::min(sheet_.rows(), max_title_rows) && is_text(sheet_.cell(top, 0)) &&
           sheet_.filled_cells(top) + 1 < width) {
      ++top;
    }
    if (sheet_.widest(top) == 1) return {read_column(top + (has_heading(top, 0) ? 1 : 0), 0, -1)};
    if (sheet_.widest(top) == 2 && is_two_column_table(top)) {
      const bool has_header = sheet_.cell(top, 0).empty() || sheet_.width(top) == 1;
      return {read_column(top + (has_header || has_heading(top, 1) ? 1 : 0), 1, 0)};
    }
    return read_rows(top);
  }

 private:
  bool has_heading(int top, int column) const {
    const std::string_view first = sheet_.cell(top, column);
    if (top + 1 == sheet_.rows()) return false;
    if (is_one_of(first, group_headings)) return true;
    if (is_text(first) && !is_text(sheet_.cell(top + 1, column))) return true;
    // R calls a lone column x or V1, and pandas 0.
    return nodes_ != nullptr && sheet_.rows() - top == nodes_->size() + 1 &&
           is_one_of(first, "x v1 z label 0");
  }

  bool is_two_column_table(int top) const {
    if (sheet_.cell(top, 0).empty() || sheet_.header_shift(top) == 1) return true;
    const int rows = sheet_.rows() - top;
    return (nodes_ == nullptr ? rows > 2 : nodes_->size() != 2 && rows > 1) &&
           are_all_different(sheet_.column_names(0, top));
  }

  void check_length(int count, int line) const {
    source_.check_node_count(line, count);
    if (count <= 0) source_.refuse(line, "a header but no labels");
    if (nodes_ != nullptr && count != nodes_->size()) {
      source_.refuse(line, "{} for {}", count_noun(count, "label"),
                     count_noun(nodes_->size(), "node"));
    }
  }

  /// For each node, its place among the file's `count` names, of which there may be none.
  std::vector<int> places(int count, const std::vector<std::string>& names,
                          const std::vector<int>& lines) const {
    std::vector<int> in_order = counting(count);
    if (names == shared_names_) return in_order;
    refuse_repeated_names(names, lines, source_);
    if (nodes_ == nullptr || names.empty()) return in_order;
    const NameIndex index(nodes_->names);
    std::vector<int> by_name(count, -1);
    int stranger = -1;
    int strangers = 0;
    for (int place = count - 1; place >= 0; --place) {
      const int node = index.find(names[place]);
      if (node >= 0 && by_name[node] < 0) {
        by_name[node] = place;
      } else {
        stranger = place;
        ++strangers;
      }
    }
    if (strangers == 0) return by_name;
    if (are_placeholders(names)) return in_order;
    if (strangers == count || are_placeholders(nodes_->names)) {
      const auto id = [&](int place) { return parse_whole(names[place]).value_or(-1); };
      std::sort(in_order.begin(), in_order.end(), [&](int a, int b) { return id(a) < id(b); });
      std::vector<std::string> sorted;
      sorted.reserve(count);
      for (const int place : in_order) sorted.push_back(names[place]);
      if (id(in_order[0]) >= 0 && are_placeholders(sorted)) return in_order;
    }
    source_.refuse(lines[stranger], "unknown node {}", cited(names[stranger]));
  }

  Partition read_column(int first_row, int column, int name_column, int mode_column = -1) {
    const int count = sheet_.rows() - first_row;
    check_length(count, 0);
    std::vector<std::string> names;
    if (name_column >= 0) names = sheet_.column_names(name_column, first_row);
    for (int place = 0; place < count && mode_column >= 0; ++place) {
      const std::string_view mode = sheet_.cell(first_row + place, mode_column);
      const std::optional<int> number = parse_mode(mode);
      if (!number)
        source_.refuse(sheet_.line(first_row + place), "the mode {} is neither 1 nor 2",
                       cited(mode));
      names[place] = name_with_mode(names[place], *number);
    }
    Partition partition;
    for (const int place : places(count, names, sheet_.lines(first_row))) {
      const int row = first_row + place;
      partition.push_back(numbers_.of(sheet_.cell(row, column), sheet_.line(row)));
    }
    return partition;
  }

  bool has_header(int top) const {
    const std::vector<std::string> names = sheet_.row_names(top, 0);
    if (!shared_names_.empty() &&
        (names == shared_names_ ||
         (!parse_number(names[0]) && sheet_.row_names(top, 1) == shared_names_)))
      return true;
    if (!are_all_different(names)) return false;
    if (names[0].empty()) return true;
    const bool is_known =
        are_placeholders(names) || (nodes_ != nullptr && count_of(names) == nodes_->size() &&
                                    NameIndex(nodes_->names).count_found(names) == nodes_->size());
    if (is_one_of(names[0], draw_number_headings)) return true;
    if (sheet_.is_text_row(top)) {
      // Alone, a line of different words is a header or a message rather than a partition.
      if (is_known || top + 1 == sheet_.rows()) return true;
      return !sheet_.is_text_row(top + 1) ||
             NameIndex(names).count_found(sheet_.row_names(top + 1, 0)) == 0;
    }
    if (top + 1 == sheet_.rows() || !is_known) return false;
    // Numbered nodes look like a draw of singletons, which is only plausible for a few nodes.
    if (names.size() >= 10 || sheet_.header_shift(top) == 1) return true;
    source_.refuse(sheet_.line(top),
                   "this line could be a header or a partition into single nodes; start the file "
                   "with the header V1,V2,...");
  }

  bool has_draw_numbers(int header, int first_row) const {
    if (header >= 0) {
      const std::string_view corner = sheet_.cell(header, 0);
      return corner.empty() || sheet_.header_shift(header) == 1 ||
             (is_one_of(corner, draw_number_headings) &&
              (nodes_ == nullptr || sheet_.width(header) > nodes_->size()));
    }
    const int rows = sheet_.rows() - first_row;
    const bool is_plausible =
        nodes_ != nullptr ? rows > 1 && sheet_.width(first_row) == nodes_->size() + 1 : rows > 3;
    return is_plausible && sheet_.is_row_numbers(0, first_row);
  }

  std::vector<Partition> read_rows(int top) {
    source_.check_node_count(sheet_.line(top), sheet_.width(top) - 1);
    const int header = has_header(top) ? top : -1;
    const int first_row = header < 0 ? top : top + 1;
    if (first_row == sheet_.rows()) check_length(0, sheet_.line(top));
    const int first = has_draw_numbers(header, first_row) ? 1 : 0;
    std::vector<std::string> names;
    if (header >= 0) names = sheet_.row_names(header, first - sheet_.header_shift(header));
    const int count = header >= 0 ? count_of(names) : sheet_.width(top) - first;
    check_length(count, sheet_.line(top));
    const std::vector<int> columns = places(count, names, std::vector(count, sheet_.line(top)));
    std::vector<Partition> partitions;
    for (int row = first_row; row < sheet_.rows(); ++row) {
      const int line = sheet_.line(row);
      if (sheet_.width(row) - first != count) {
        source_.refuse(line, "{} for {}", count_noun(sheet_.width(row) - first, "label"),
                       count_noun(count, "node"));
      }
      numbers_.start_partition();
      Partition& partition = partitions.emplace_back(count);
      for (int node = 0; node < count; ++node) {
        partition[node] = numbers_.of(sheet_.cell(row, first + columns[node]), line);
      }
    }
    return partitions;
  }

  const Sheet& sheet_;
  const NodeTable* nodes_;
  const Source& source_;
  LabelNumbers numbers_;
  std::vector<std::string> shared_names_;  ///< Empty unless two modes share any.
  NodeTable named_apart_;
};

}  // namespace

std::vector<Partition> parse_partitions(const Sheet& sheet, const NodeTable* nodes,
                                        Source& source) {
  return PartitionParser(sheet, nodes, source).parse();
}

}  // namespace pexsbm::reading
