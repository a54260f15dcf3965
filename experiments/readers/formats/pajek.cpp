// igraph's Pajek reader rejects the node attributes that NetworkX writes, and takes arcs for
// edges when a file has both.

#include <map>
#include <utility>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/word_lines.hpp"
#include "experiments/readers/formats/formats.hpp"
#include "experiments/readers/formats/pajek_partitions.hpp"

namespace pexsbm::reading {
namespace {

bool is_drawing_word(std::string_view word) {
  return word.starts_with('[') ||
         is_one_of(word,
                   "ellipse box diamond triangle cross empty square circle house man woman ssize "
                   "xfact yfact phi r q ic bc bw lc la lr lphi fos font url truth");
}

class PajekParser {
 public:
  PajekParser(std::string_view text, const ReadOptions& options, Source& source)
      : lines_(text, " \t", source), source_(source), layer_key_(layer_attribute(options)) {}

  RawNetwork parse() {
    raw_.format = "Pajek";
    raw_.names_are_labels = true;
    while (lines_.next()) {
      if (lines_.words()[0].starts_with('*')) {
        start_section();
      } else if (section_ == "vertices") {
        read_vertex();
      } else if (section_ == "matrix") {
        read_matrix_cells();
      } else if (is_one_of(section_, "edges arcs edgeslist arcslist")) {
        read_links();
      } else if (section_ == "network" && parse_number(lines_.words()[0])) {
        source_.refuse(lines_.line(), "expected *Vertices and the number of nodes");
      }
    }
    if (!has_size_) {
      source_.refuse(0, "no network starts with *Vertices and the number of nodes");
    }
    if (!other_networks_.empty())
      source_.warn(0,
                   "read the first network of the project, and ignored {}; to fit one of those, "
                   "save it on its own",
                   cited_list(other_networks_));
    end_matrix();
    name_relations();
    if (const auto gap = std::ranges::find(raw_.names, ""); gap != raw_.names.end())
      source_.warn(0, "node {} has no label; such nodes are called by their numbers",
                   gap - raw_.names.begin() + 1);
    for (int node = 0; node < count_of(raw_.names); ++node) {
      if (raw_.names[node].empty()) raw_.names[node] = std::to_string(node + 1);
    }
    return std::move(raw_);
  }

 private:
  /// An empty `section_` is one that is passed over.
  void start_section() {
    end_matrix();
    const auto& words = lines_.words();
    section_ = loose_key(words[0]);
    if (section_ == "network" && has_size_) other_networks_.push_back(lines_.rest_of_line());
    // These have a *Vertices of their own.
    const bool is_list = is_one_of(section_, "partition vector permutation cluster hierarchy");
    const bool is_of_list = std::exchange(follows_list_, is_list) && section_ == "vertices";
    if (is_list || is_of_list || !other_networks_.empty()) return section_.clear();
    if (section_ == "network") return;
    if (section_ == "vertices" && !has_size_ && words.size() >= 2) {
      raw_.size = lines_.node_count(words[1]);
      rows_ = raw_.size;
      if (const long long first = words.size() > 2 ? parse_whole(words[2]).value_or(0) : 0;
          first > 0) {
        if (first >= raw_.size)
          source_.refuse(lines_.line(),
                         "{} of {} nodes in the first mode leave none for the second", first,
                         raw_.size);
        rows_ = static_cast<int>(first);
        raw_.set_two_modes(rows_, raw_.size - rows_, lines_.line(), source_);
      }
      has_size_ = true;
      return;
    }
    if (!has_size_) source_.refuse(lines_.line(), "expected *Vertices and the number of nodes");
    if (!is_one_of(section_, "edges arcs edgeslist arcslist matrix"))
      source_.refuse(lines_.line(), "unexpected section {}", cited(words[0]));
    start_links();
  }

  /// As in `*Arcs :2 "advice"`.
  void start_links() {
    raw_.direction = section_.starts_with("arcs")                 ? Direction::directed
                     : section_ == "matrix" && raw_.modes.empty() ? Direction::both
                                                                  : Direction::either;
    cells_ = 0;
    const auto& words = lines_.words();
    const bool is_numbered = words.size() > 1 && words[1].starts_with(':');
    const std::size_t name = is_numbered && words[1].size() == 1 ? 3 : 2;
    if (is_numbered && name > words.size())
      source_.refuse(lines_.line(), "the relation's number is missing");
    if (section_ == "matrix") ++matrices_;
    number_ = !is_numbered ? std::to_string(section_ == "matrix" ? matrices_ : 1)
                           : std::string(name == 3 ? words[2] : words[1].substr(1));
    if (is_numbered || section_ == "matrix") raw_.enter_relation(number_, lines_.line(), source_);
    if (is_numbered && name < words.size()) relation_names_[number_] = clean_name(words[name]);
  }

  void name_relations() {
    std::vector<std::string> names;
    for (const std::string& number : raw_.relations)
      names.push_back(relation_names_[number].empty() ? number : relation_names_[number]);
    if (!are_all_different(names))
      source_.refuse(0, "two relations have the same name: {}", cited_list(names));
    raw_.relations = std::move(names);
  }

  int columns() const { return raw_.modes.empty() ? raw_.size : raw_.size - rows_; }

  void end_matrix() const {
    if (section_ == "matrix" && cells_ != 1LL * rows_ * columns())
      source_.refuse(lines_.line(), "the matrix has {} cells, not {} by {}", cells_, rows_,
                     columns());
  }

  void read_vertex() {
    const auto& words = lines_.words();
    const int node = lines_.position(words[0], raw_.size);
    const auto store = [&](std::vector<std::string>& values, std::string_view word) {
      values.resize(raw_.size);
      if (!values[node].empty()) source_.refuse(lines_.line(), "node {} is repeated", node + 1);
      values[node] = clean_name(word);
    };
    if (words.size() > 1) store(raw_.names, words[1]);
    raw_.name_lines.resize(raw_.size);
    raw_.name_lines[node] = lines_.line();
    if (words.size() > 2 && is_text(words[2]) && !is_drawing_word(words[2]) &&
        fold_case(words[2]) != layer_key_ && !std::exchange(has_warned_of_label_, true))
      source_.warn(lines_.line(), "the label is read as {}; if {} is part of it, put it in quotes",
                   cited(words[1]), cited(words[2]));
    for (int key = 2; key + 1 < count_of(words); ++key) {
      const std::string folded = fold_case(words[key]);
      if (folded == layer_key_) {
        store(raw_.layers, words[++key]);
      } else if (folded == "truth") {
        store(raw_.truth, words[++key]);
      }
    }
  }

  void read_links() {
    const auto& words = lines_.words();
    const int line = lines_.line();
    raw_.enter_relation(number_, line, source_);
    const int from = lines_.position(words[0], raw_.size);
    if (section_.ends_with("list")) {
      for (int i = 1; i < count_of(words); ++i) {
        raw_.add({from, lines_.position(words[i], raw_.size), 1, line}, source_);
      }
      return;
    }
    if (words.size() < 2) source_.refuse(line, "an end of the edge is missing");
    // Drawing parameters, such as "c Red", may stand where the weight would.
    const bool has_weight = words.size() == 3 || (words.size() > 3 && !is_text(words[2]));
    raw_.add({from, lines_.position(words[1], raw_.size), has_weight ? lines_.weight(words[2]) : 1,
              line},
             source_);
  }

  void read_matrix_cells() {
    for (const std::string_view word : lines_.words()) {
      if (cells_ == 1LL * rows_ * columns()) {
        source_.refuse(lines_.line(), "more cells than {} by {}", rows_, columns());
      }
      raw_.add_cell({static_cast<int>(cells_ / columns()),
                     raw_.size - columns() + static_cast<int>(cells_ % columns()),
                     lines_.weight(word), lines_.line()},
                    source_);
      ++cells_;
    }
  }

  WordLines lines_;
  Source& source_;
  std::string layer_key_;
  std::string section_;
  bool has_size_ = false;
  bool follows_list_ = false;
  bool has_warned_of_label_ = false;
  std::vector<std::string> other_networks_;
  int rows_ = 0;  ///< The nodes of the first mode, or all.
  int matrices_ = 0;
  std::string number_;  ///< Of the section's relation.
  std::map<std::string, std::string> relation_names_;
  long long cells_ = 0;
  RawNetwork raw_;
};

}  // namespace

RawNetwork parse_pajek(std::string_view text, const ReadOptions& options, Source& source) {
  const std::vector<PajekPartition> partitions = find_pajek_partitions(text, source);
  if (partition_named(partitions, "") != nullptr)
    source.refuse(0, "this is a Pajek partition, and no network; give it to --nodes");
  RawNetwork raw = PajekParser(text, options, source).parse();
  if (const auto* layers = partition_named(partitions, layer_attribute(options), raw.size))
    raw.layers = values_of(*layers, source);
  if (const auto* truth = partition_named(partitions, "truth", raw.size))
    raw.truth = values_of(*truth, source);
  for (const PajekPartition& each : partitions) {
    if (each.size == raw.size && each.name != "truth") raw.other_attributes.push_back(each.name);
  }
  return raw;
}

}  // namespace pexsbm::reading
