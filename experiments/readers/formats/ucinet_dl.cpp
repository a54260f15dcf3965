// igraph's DL reader rejects quoted labels, which UCINET writes, and weights in a full matrix.

#include <algorithm>
#include <unordered_map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/word_lines.hpp"
#include "experiments/readers/formats/formats.hpp"
#include "experiments/readers/tables/node_table.hpp"

namespace pexsbm::reading {
namespace {

/// How embedded labels are matched. Each is tried where they outnumber the nodes under the last.
enum class Labels { exact, in_any_case, of_two_modes };
struct TooManyLabels {};

/// The nodes down a matrix, or those across it.
struct DlSide {
  int size = -1;
  bool is_embedded = false;
  std::vector<std::string> names = {};
  std::unordered_map<std::string, int> numbers = {};
};

class DlParser {
 public:
  DlParser(std::string_view text, Labels labels, Source& source)
      : lines_(text, " \t,=", source), source_(source), labels_(labels) {}

  RawNetwork parse() {
    raw_.format = "UCINET DL";
    raw_.names_are_labels = true;
    read_header();
    const bool is_list =
        is_one_of(shape_, "edgelist1 el1 nodelist1 nl1 edgelist2 el2 nodelist2 nl2");
    if (!is_list && !is_one_of(shape_, has_modes_ ? "fullmatrix fm"
                                                  : "fullmatrix fm lowerhalf lh upperhalf uh")) {
      source_.refuse(0,
                     "the DL format {} is not fullmatrix, edgelist1, nodelist1, edgelist2 or "
                     "nodelist2, or for one mode lowerhalf or upperhalf",
                     cited(shape_));
    }
    for (const std::string& name : relation_names_) {
      raw_.enter_relation(name, lines_.line(), source_);
      if (!has_word() && is_list && raw_.relation > 0)
        source_.refuse(lines_.line(), "the file ends before relation {}", cited(name));
      is_list ? read_lists() : read_matrix();
    }
    if (has_word())
      source_.refuse(lines_.line(), "more {} than the header allows",
                     is_list ? "relations" : "cells");
    gather_nodes();
    return std::move(raw_);
  }

 private:
  bool has_word() {
    if (at_ < lines_.words().size()) return true;
    at_ = 0;
    return lines_.next();
  }
  std::string_view take() {
    if (!has_word()) source_.refuse(lines_.line(), "the file ends too early");
    return lines_.words()[at_++];
  }
  bool next_is(std::string_view words) {
    return has_word() && is_one_of(lines_.words()[at_], words);
  }

  void read_header() {
    if (!is_one_of(take(), "dl")) source_.refuse(lines_.line(), "a DL file starts with \"DL\"");
    int matrices = 1;
    std::string owner;  // The word before "labels".
    for (std::string key = loose_key(take()); key != "data";
         owner = std::exchange(key, loose_key(take()))) {
      if (is_one_of(key, "n nr nc")) {
        const int size = lines_.node_count(take());
        counts_sides_apart_ |= key != "n";
        if (key != "nc") rows_.size = size;
        if (key != "nr") columns_.size = size;
      } else if (key == "nm") {
        matrices = lines_.node_count(take());
        if (matrices < 1 || matrices > max_relations)
          source_.refuse(lines_.line(), "NM must be from 1 to {}", max_relations);
      } else if (key == "format") {
        shape_ = loose_key(take());
      } else if (key == "diagonal") {
        has_diagonal_ = !is_one_of(take(), "absent");
      } else if (key == "labels" && is_one_of(owner, "level matrix")) {
        relation_names_ = read_labels(matrices);
      } else if (key == "labels") {
        label_sides(owner);
      } else if (!key.empty() && !is_one_of(key, "row col column level matrix")) {
        source_.refuse(lines_.line(), "unknown DL keyword {}", cited(key));
      }
    }
    if (std::max(rows_.size, columns_.size) < 0)
      source_.refuse(lines_.line(), "the header lacks N, the number of nodes");
    if (std::min(rows_.size, columns_.size) < 0)
      rows_.size = columns_.size = std::max(rows_.size, columns_.size);
    if (relation_names_.empty()) relation_names_ = numbered_names(matrices);
    if (count_of(relation_names_) != matrices || !are_all_different(relation_names_))
      source_.refuse(0, "NM = {} needs as many different matrix labels", matrices);
    settle_sides();
  }

  std::vector<std::string> read_labels(int most) {
    std::vector<std::string> names;
    while (count_of(names) < most && has_word() && fold_case(lines_.words()[at_]) != "data:")
      names.push_back(clean_name(take()));
    return names;
  }

  void label_sides(const std::string& owner) {
    DlSide& side = is_one_of(owner, "col column") ? columns_ : rows_;
    if (next_is("embedded")) {
      side.is_embedded = !take().empty();
    } else {
      side.names = read_labels(side.size);
    }
    if (is_one_of(owner, "row col column")) return;
    columns_.is_embedded = rows_.is_embedded;
    columns_.names = rows_.names;
  }

  void settle_sides() {
    const auto are_alike = [](const std::string& one, const std::string& other) {
      return fold_case(one) == fold_case(other);
    };
    const bool are_named_apart = !rows_.names.empty() && !columns_.names.empty() &&
                                 !std::ranges::equal(rows_.names, columns_.names, are_alike);
    has_modes_ = rows_.size != columns_.size || are_named_apart || shape_.ends_with('2') ||
                 labels_ == Labels::of_two_modes;
    if (has_modes_) source_.check_node_count(0, rows_.size + columns_.size);
    if (!has_modes_ && rows_.names.empty()) rows_.names = columns_.names;
    for (DlSide* side : {&rows_, &columns_}) {
      for (int i = 0; i < count_of(side->names); ++i)
        side->numbers.try_emplace(key_of(side->names[i]), i);
    }
    if (!are_named_apart || rows_.size != columns_.size) return;
    refuse_label_on_both_sides();
  }

  void refuse_label_on_both_sides() const {
    for (const std::string& name : columns_.names) {
      if (rows_.numbers.contains(key_of(name)))
        source_.refuse(0,
                       "row and column labels differ, though both have {}; give one mode the same "
                       "labels in the same order",
                       cited(name));
    }
  }

  std::string key_of(std::string_view label) const {
    return labels_ != Labels::exact ? fold_case(clean_name(label)) : clean_name(label);
  }

  /// As `take_node`, for a matrix, which has one row and one column for each.
  int take_new_node(const DlSide& side, std::vector<bool>& is_taken) {
    const int node = take_node(side);
    if (is_taken[node])
      source_.refuse(lines_.line(), "node {} is repeated", cited(lines_.words()[at_ - 1]));
    is_taken[node] = true;
    return node;
  }

  /// Its number on its own side, which with one mode is that of the rows.
  int take_node(const DlSide& side) {
    DlSide& nodes = has_modes_ && &side == &columns_ ? columns_ : rows_;
    const std::string_view word = take();
    if (!side.is_embedded) return lines_.position(word, nodes.size);
    const auto [place, is_new] = nodes.numbers.try_emplace(key_of(word), count_of(nodes.names));
    if (is_new && count_of(nodes.names) >= nodes.size) {
      if (labels_ == Labels::exact || (counts_sides_apart_ && !has_modes_ && columns_.is_embedded))
        throw TooManyLabels();
      source_.refuse(lines_.line(), "{} is one node more than N = {}", cited(word), nodes.size);
    }
    if (is_new) nodes.names.push_back(clean_name(word));
    return place->second;
  }

  /// Up to a line with "!", which starts the next relation.
  void read_lists() {
    const auto has_more = [&] { return at_ < lines_.words().size(); };
    while (has_word()) {
      if (lines_.words()[at_] == "!") return void(take());
      const int from = take_node(rows_);
      if (shape_.starts_with('n')) {
        while (has_more()) raw_.add({from, take_node(columns_), 1, lines_.line()}, source_);
        continue;
      }
      if (!has_more()) continue;  // An isolated node.
      const int to = take_node(columns_);
      raw_.add({from, to, has_more() ? lines_.weight(take()) : 1, lines_.line()}, source_);
      if (has_more()) source_.refuse(lines_.line(), "expected two nodes and a weight");
    }
  }

  void read_matrix() {
    const bool is_lower = shape_.starts_with('l');
    const bool is_upper = shape_.starts_with('u');
    raw_.direction = is_lower || is_upper || has_modes_ ? Direction::either : Direction::both;
    std::vector<int> columns(columns_.size);
    std::vector<bool> has_column(columns_.size);
    std::vector<bool> has_row(rows_.size);
    for (int i = 0; i < columns_.size; ++i)
      columns[i] = columns_.is_embedded ? take_new_node(columns_, has_column) : i;
    for (int row = 0; row < rows_.size; ++row) {
      const int from = rows_.is_embedded ? take_new_node(rows_, has_row) : row;
      for (int i = is_upper ? row : 0; i < (is_lower ? row + 1 : columns_.size); ++i) {
        if (i == row && !has_diagonal_ && !has_modes_) continue;
        const std::string_view word = take();
        if (from == columns[i] && !has_modes_ && is_missing(word)) continue;
        raw_.add_cell({from, columns[i], lines_.weight(word), lines_.line()}, source_);
      }
    }
  }

  void check_labels(DlSide& side) {
    if (side.is_embedded) warn_of_similar_names(side.names, "nodes", source_);
    if (side.names.empty() || count_of(side.names) == side.size) return;
    if (!side.is_embedded)
      source_.refuse(0, "{} for N = {}", count_noun(side.names.size(), "label"), side.size);
    source_.warn(0, "N is {} but only {} nodes are named", side.size, side.names.size());
    side.size = count_of(side.names);
  }

  void gather_nodes() {
    check_labels(rows_);
    raw_.size = rows_.size;
    raw_.names = rows_.names;
    if (!has_modes_) return;
    if (labels_ == Labels::of_two_modes) refuse_label_on_both_sides();
    check_labels(columns_);
    raw_.set_two_modes(rows_.size, columns_.size, 0, source_);
    for (Entry& entry : raw_.entries) entry.to += rows_.size;
    raw_.names = names_of_two_modes(rows_.names, rows_.size, columns_.names, columns_.size);
  }

  WordLines lines_;
  Source& source_;
  Labels labels_;
  bool counts_sides_apart_ = false;
  std::size_t at_ = 0;
  std::string shape_ = "fullmatrix";
  bool has_diagonal_ = true;
  bool has_modes_ = false;
  DlSide rows_;
  DlSide columns_;
  std::vector<std::string> relation_names_;
  RawNetwork raw_;
};

}  // namespace

RawNetwork parse_ucinet_dl(std::string_view text, Source& source) {
  // UCINET ignores case, but other writers may mean two nodes by "a" and "A". N decides.
  for (const Labels labels : {Labels::exact, Labels::in_any_case}) {
    try {
      return DlParser(text, labels, source).parse();
    } catch (const TooManyLabels&) {
      continue;
    }
  }
  return DlParser(text, Labels::of_two_modes, source).parse();
}

}  // namespace pexsbm::reading
