// igraph's DL reader rejects quoted labels, which UCINET writes, and weights in a full matrix.

#include <algorithm>
#include <unordered_map>

#include "experiments/readers/cells.hpp"
#include "experiments/readers/formats.hpp"
#include "experiments/readers/word_lines.hpp"

namespace pexsbm::reading {
namespace {

class DlParser {
 public:
  DlParser(std::string_view text, Source& source)
      : lines_(text, " \t,=", source), source_(source) {}

  RawNetwork parse() {
    raw_.format = "UCINET DL";
    read_header();
    if (is_one_of(shape_, "edgelist1 el1 nodelist1 nl1")) {
      read_lists();
    } else if (is_one_of(shape_, "fullmatrix fm lowerhalf lh upperhalf uh")) {
      read_matrix();
    } else {
      source_.refuse(0,
                     "the DL format {} is not fullmatrix, lowerhalf, upperhalf, edgelist1 or "
                     "nodelist1; two-mode (bipartite) networks are outside the model",
                     cited(shape_));
    }
    if (!raw_.names.empty() && count_of(raw_.names) != raw_.size) {
      if (count_of(raw_.names) > raw_.size || !is_embedded_) {
        source_.refuse(0, "{} for N = {}", count_noun(raw_.names.size(), "label"), raw_.size);
      }
      source_.warn(0, "N is {} but only {} nodes are named", raw_.size, raw_.names.size());
      raw_.size = count_of(raw_.names);
    }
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
    std::vector<int> sizes;
    for (std::string key = loose_key(take()); key != "data"; key = loose_key(take())) {
      if (is_one_of(key, "n nr nc")) {
        sizes.push_back(raw_.size = lines_.node_count(take()));
      } else if (key == "nm") {
        if (take() != "1") source_.refuse(lines_.line(), "export only one matrix to a file");
      } else if (key == "format") {
        shape_ = loose_key(take());
      } else if (key == "diagonal") {
        has_diagonal_ = !is_one_of(take(), "absent");
      } else if (key == "labels" && next_is("embedded")) {
        is_embedded_ = !take().empty();
      } else if (key == "labels") {
        read_labels();
      } else if (is_one_of(key, "level matrix") && next_is("labels")) {
        take();
        take();
      } else if (!key.empty() && !is_one_of(key, "row col column")) {
        source_.refuse(lines_.line(), "unknown DL keyword {}", cited(key));
      }
    }
    if (sizes.empty()) source_.refuse(lines_.line(), "the header lacks N, the number of nodes");
    if (std::count(sizes.begin(), sizes.end(), raw_.size) != count_of(sizes)) {
      source_.refuse(0, "rectangular (bipartite) networks are outside the model");
    }
  }

  void read_labels() {
    std::vector<std::string> names;
    while (count_of(names) < raw_.size && has_word() && fold_case(lines_.words()[at_]) != "data:") {
      names.push_back(clean_name(take()));
    }
    if (!raw_.names.empty() && names != raw_.names) {
      source_.refuse(lines_.line(),
                     "row and column labels differ; bipartite networks are outside the model");
    }
    raw_.names = std::move(names);
    for (int i = 0; i < count_of(raw_.names); ++i) numbers_.try_emplace(raw_.names[i], i);
  }

  int take_node() {
    const std::string_view word = take();
    if (!is_embedded_) return lines_.position(word, raw_.size);
    const auto [place, is_new] = numbers_.try_emplace(clean_name(word), count_of(raw_.names));
    if (is_new && count_of(raw_.names) >= raw_.size) {
      source_.refuse(lines_.line(), "{} is one node more than N = {}", cited(word), raw_.size);
    }
    if (is_new) raw_.names.push_back(place->first);
    return place->second;
  }

  void read_lists() {
    const auto has_more = [&] { return at_ < lines_.words().size(); };
    while (has_word()) {
      const int from = take_node();
      if (shape_.starts_with('n')) {
        while (has_more()) raw_.add({from, take_node(), 1, lines_.line()}, source_);
        continue;
      }
      if (!has_more()) continue;  // An isolated node.
      const int to = take_node();
      raw_.add({from, to, has_more() ? lines_.weight(take()) : 1, lines_.line()}, source_);
      if (has_more()) source_.refuse(lines_.line(), "expected two nodes and a weight");
    }
  }

  void read_matrix() {
    const bool is_lower = shape_.starts_with('l');
    const bool is_upper = shape_.starts_with('u');
    raw_.direction = is_lower || is_upper ? Direction::either : Direction::both;
    std::vector<int> columns(raw_.size);
    for (int i = 0; i < raw_.size; ++i) columns[i] = is_embedded_ ? take_node() : i;
    for (int row = 0; row < raw_.size; ++row) {
      const int from = is_embedded_ ? take_node() : row;
      for (int i = is_upper ? row : 0; i < (is_lower ? row + 1 : raw_.size); ++i) {
        if (i == row && !has_diagonal_) continue;
        const std::string_view word = take();
        if (from == columns[i] && is_missing(word)) continue;
        raw_.add_cell({from, columns[i], lines_.weight(word), lines_.line()}, source_);
      }
    }
    if (has_word()) source_.refuse(lines_.line(), "more cells than N = {} allows", raw_.size);
  }

  WordLines lines_;
  Source& source_;
  std::size_t at_ = 0;
  std::string shape_ = "fullmatrix";
  bool has_diagonal_ = true;
  bool is_embedded_ = false;
  std::unordered_map<std::string, int> numbers_;
  RawNetwork raw_;
};

}  // namespace

RawNetwork parse_ucinet_dl(std::string_view text, Source& source) {
  return DlParser(text, source).parse();
}

}  // namespace pexsbm::reading
