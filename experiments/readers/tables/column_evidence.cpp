#include "experiments/readers/tables/column_evidence.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/edge_headings.hpp"

namespace pexsbm::reading {
namespace {

constexpr int most_columns_weighed = 12;
constexpr int most_rows_weighed = 20'000;
// Of `likeness_to_ends`: what two ends nearly always reach, and how far others must exceed it.
constexpr double likeness_of_ends = 0.4;
constexpr double likeness_margin = 0.3;

EdgeLayout with_only_ends(EdgeLayout layout, int from, int to) {
  layout.columns = {from, to, -1, -1, -1, -1, -1};
  return layout;
}

}  // namespace

ColumnEvidence::ColumnEvidence(const Sheet& sheet, int first_row)
    : sheet_(sheet), first_row_(first_row) {
  const int step = 1 + (sheet.rows() - first_row) / most_rows_weighed;
  constexpr int run = 100;  // Neighbouring rows show repeats that scattered ones would not.
  for (int row = first_row; row < sheet.rows(); ++row) {
    if ((row - first_row) / run % step == 0) rows_.push_back(row);
  }
  std::unordered_map<std::string_view, int> codes;
  for (int column = 0; column < std::min(sheet.widest(first_row), most_columns_weighed); ++column) {
    std::vector<int>& own = codes_.emplace_back();
    for (const int row : rows_)
      own.push_back(codes.try_emplace(sheet.cell(row, column), count_of(codes)).first->second);
    std::vector<int>& sorted = distinct_.emplace_back(own);
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  }
}

double ColumnEvidence::share_of_equal_rows(int one, int other) const {
  int equal = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i)
    equal += codes_[one][i] == codes_[other][i] ? 1 : 0;
  return 1.0 * equal / count_of(rows_);
}

/// Whether the first four columns hold a node, its relation, a node and its relation. The two
/// relations differ only where a node is coupled to itself.
bool ColumnEvidence::has_relation_at_each_end() const {
  if (width() < 4) return false;
  std::size_t fitting = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i)
    fitting += (codes_[0][i] == codes_[2][i]) != (codes_[1][i] == codes_[3][i]) ? 1 : 0;
  return 5 * fitting >= 4 * rows_.size() && (distinct_[1].size() < distinct_[0].size() ||
                                             share_of_equal_rows(1, 3) > share_of_equal_rows(0, 2));
}

/// The Jaccard index of their values, less a penalty for self-loops. Three values or fewer are what
/// any flags or signs have.
double ColumnEvidence::likeness_to_ends(int one, int other) const {
  if (std::max(one, other) >= width()) return 0;
  std::vector<int> shared;
  std::set_intersection(distinct_[one].begin(), distinct_[one].end(), distinct_[other].begin(),
                        distinct_[other].end(), std::back_inserter(shared));
  const std::size_t all = distinct_[one].size() + distinct_[other].size() - shared.size();
  if (shared.size() < 2 || (all < 4 && shared.size() < 3)) return 0;
  const bool has_couplings = one == 0 && other == 2 && has_relation_at_each_end();
  return 1.0 * count_of(shared) / all - (has_couplings ? 0 : 3 * share_of_equal_rows(one, other));
}

std::optional<std::pair<int, int>> ColumnEvidence::likely_ends(int first_column) const {
  std::optional<std::pair<int, int>> best;
  double bar = 0.1;
  std::size_t nodes = 0;
  for (int one = first_column; one < width(); ++one) {
    for (int other = one + 1; other < width(); ++other) {
      // The ends' attributes share values too, but have fewer.
      const std::size_t values = distinct_[one].size() + distinct_[other].size();
      const double likeness = likeness_to_ends(one, other);
      if (likeness <= bar || 2 * values < nodes || holds_times(one) != holds_times(other)) continue;
      best = {one, other};
      bar = likeness;
      nodes = values;
    }
  }
  return best;
}

std::optional<std::pair<int, int>> ColumnEvidence::ends_after_times(int from) const {
  if (from + 2 >= width() || !holds_times(from)) return {};
  int next = from + 1;
  while (next + 2 < width() && holds_times(next)) ++next;
  if (holds_times(next)) return {};  // They are long ids.
  if (const auto ends = likely_ends(next)) return ends;
  // The two ends of a log may be of two modes, and share nothing.
  return distinct_[next + 1].size() > 2 ? std::optional(std::pair(next, next + 1)) : std::nullopt;
}

std::optional<std::pair<int, int>> ColumnEvidence::better_ends(const EdgeLayout& layout) const {
  const int from = layout[Role::source];
  const int to = layout[Role::target];
  if (to + 1 >= width()) return {};
  const double own = std::max(likeness_to_ends(from, to), 0.0);
  if (const auto ends = ends_after_times(from); ends && own == 0) return ends;
  const bool has_weights = !sheet_.is_text_column(to + 1, first_row_);
  const bool may_be_apart = !has_weights || (from == 0 && has_relation_at_each_end()) ||
                            (sheet_.is_text_column(to, first_row_) && repeats_a_pair(from, to)) ||
                            likely_layers(with_only_ends(layout, from, to + 1));
  if (may_be_apart && likeness_to_ends(from, to + 1) > own + likeness_margin)
    return std::pair(from, to + 1);
  return ends_further_on(layout, own, has_weights);
}

/// Weights may by chance be like ids, so other signs must agree: a list of edges has each pair
/// once, and a log is in order of time. `own` is the likeness of the layout's ends.
std::optional<std::pair<int, int>> ColumnEvidence::ends_further_on(const EdgeLayout& layout,
                                                                   double own,
                                                                   bool has_weights) const {
  const int from = layout[Role::source];
  const int to = layout[Role::target];
  const bool repeats = repeats_a_pair(from, to);
  const bool is_log = is_ascending(from);
  const auto later = likely_ends(to);
  if (later && likely_layers(with_only_ends(layout, from, to)) == later) return {};
  const auto [one, other] = later.value_or(std::pair(to, to + 1));
  const double likeness = likeness_to_ends(one, other);
  const bool has_no_loops = share_of_equal_rows(one, other) == 0;
  if (likeness > own + likeness_margin && (repeats || !has_weights || (is_log && has_no_loops)))
    return later;
  if (one > to) {
    // A spell's start and end are as like each other as two ends are.
    const bool are_spells = is_log && !is_ascending(one) && largest(one) < largest(from);
    const bool are_paired =
        are_paired_headings(layout.heading(sheet_, one), layout.heading(sheet_, other));
    return (are_spells || are_paired) && likeness >= likeness_of_ends ? later : std::nullopt;
  }
  // Steps of time may be as like the ids as those are, but then make self-loops and repeats.
  const bool has_loops = share_of_equal_rows(from, to) > 0;
  const bool is_flawed =
      repeats ? later || has_loops || own == 0 : later && has_loops && likeness > own - 0.1;
  if (is_log && is_flawed && has_no_loops && has_weights && distinct_[other].size() > 2)
    return std::pair(one, other);
  return {};
}

double ColumnEvidence::number(int row, int column) const {
  return parse_number(sheet_.cell(row, column)).value_or(0);
}

double ColumnEvidence::largest(int column) const {
  double most = 0;
  for (const int row : rows_) most = std::max(most, number(row, column));
  return most;
}

std::pair<int, int> ColumnEvidence::changes_within_pairs(const EdgeLayout& layout,
                                                         int column) const {
  if (std::max(layout[Role::source], layout[Role::target]) >= width()) return {};
  std::map<std::pair<int, int>, double> latest;
  std::pair<int, int> changes;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double value = number(rows_[i], column);
    const std::pair ends(codes_[layout[Role::source]][i], codes_[layout[Role::target]][i]);
    const double before = std::exchange(latest.try_emplace(ends, value).first->second, value);
    if (value != before) ++(value > before ? changes.first : changes.second);
  }
  return changes;
}

bool ColumnEvidence::holds_times(int column) const {
  return !rows_.empty() && std::all_of(rows_.begin(), rows_.end(),
                                       [&](int row) { return is_time(sheet_.cell(row, column)); });
}

bool ColumnEvidence::is_ascending(int column) const {
  const auto value = [&](int row) { return number(row, column); };
  return rows_.size() > 2 && value(rows_.front()) < value(rows_.back()) &&
         std::is_sorted(rows_.begin(), rows_.end(),
                        [&](int one, int other) { return value(one) < value(other); });
}

bool ColumnEvidence::repeats_a_pair(int from, int to) const {
  if (std::max(from, to) >= width()) return false;
  std::set<std::pair<int, int>> seen;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (!seen.emplace(codes_[from][i], codes_[to][i]).second) return true;
  }
  return false;
}

std::optional<std::pair<int, int>> ColumnEvidence::likely_layers(const EdgeLayout& layout) const {
  const int from = layout[Role::source];
  const int to = layout[Role::target];
  const auto gives_layers = [&](int one, int other) {
    std::unordered_map<int, int> layer_of;
    std::set<int> layers;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (const auto& [end, column] : {std::pair(from, one), std::pair(to, other)}) {
        const int layer = codes_[column][i];
        if (layer_of.try_emplace(codes_[end][i], layer).first->second != layer) return false;
        layers.insert(layer);
      }
    }
    return layers.size() > 1 && 2 * layers.size() <= layer_of.size() &&
           layer_of.size() < 2 * rows_.size();
  };
  for (int one = 0; one < width() && std::max(from, to) < width(); ++one) {
    for (int other = 0; other < width(); ++other) {
      if (one != other && !layout.uses(one) && !layout.uses(other) && gives_layers(one, other))
        return std::pair(one, other);
    }
  }
  return {};
}

bool ColumnEvidence::numbers_relations(int column) const {
  if (column >= width()) return false;
  const int count = count_of(distinct_[column]);
  if (count < 2 || count > max_relations || 2 * count > count_of(rows_) || holds_times(column))
    return false;
  return sheet_.is_text_column(column, first_row_) ||
         std::all_of(rows_.begin(), rows_.end(), [&](int row) {
           const long long number = parse_whole(sheet_.cell(row, column)).value_or(-1);
           return number >= 0 && number <= count;
         });
}

EdgeLayout ColumnEvidence::completed(EdgeLayout layout, std::pair<int, int> ends) const {
  const auto [from, to] = ends;
  layout = with_only_ends(layout, from, to);
  if (std::max(from, to) >= width()) return layout;
  if (const auto layers = likely_layers(layout)) {
    std::tie(layout[Role::source_layer], layout[Role::target_layer]) = *layers;
  } else if (from == 0 && to == 2 && has_relation_at_each_end()) {
    layout[Role::relation] = from + 1;
    layout[Role::target_relation] = to + 1;
  }
  for (int column = 0; column < width(); ++column) {
    const std::string_view heading = layout.heading(sheet_, column);
    if (layout.uses(column) || holds_times(column) || is_one_of(heading, edge_time_names) ||
        is_one_of(heading, edge_number_names))
      continue;
    const bool is_text = sheet_.is_text_column(column, first_row_);
    // Small numbers before two ends that are all there is are more often steps of time.
    if (column < to && layout[Role::relation] < 0 && numbers_relations(column) &&
        (is_text || column > from || to + 1 < width()))
      layout[Role::relation] = column;
    if (column > to && !is_text && layout[Role::weight] < 0) layout[Role::weight] = column;
  }
  return layout;
}

std::string columns_flag(const EdgeLayout& layout) {
  std::vector<std::string> items;
  for (const Role role : all_roles) {
    if (layout[role] >= 0)
      items.push_back(fmt::format("{}={}", role_names[static_cast<int>(role)], layout[role] + 1));
  }
  return fmt::format("--columns {}", fmt::join(items, ","));
}

std::string columns_advice(const Sheet& sheet, const EdgeLayout& layout) {
  constexpr int rows_shown = 3;
  const int width = std::min(sheet.widest(layout.first_row), most_columns_weighed);
  std::vector<std::vector<std::string>> rows(1);
  for (int column = 0; column < width; ++column) rows[0].push_back(fmt::format("[{}]", column + 1));
  const auto show = [&](const auto& cell_in) {
    std::vector<std::string>& cells = rows.emplace_back();
    for (int column = 0; column < width; ++column) {
      const std::string shown = cited(cell_in(column));
      cells.push_back(shown.substr(1, shown.size() - 2));
    }
  };
  if (layout.header >= 0) show([&](int column) { return layout.heading(sheet, column); });
  for (int row = layout.first_row; row < std::min(sheet.rows(), layout.first_row + rows_shown);
       ++row)
    show([&](int column) { return sheet.cell(row, column); });
  std::string text = "say which columns to read. The first rows are";
  for (const std::vector<std::string>& cells : rows) {
    text += "\n";
    for (int column = 0; column < width; ++column) {
      std::size_t room = 0;
      for (const auto& other : rows) room = std::max(room, other[column].size());
      text += fmt::format("  {:<{}}", cells[column], column + 1 < width ? room : 0);
    }
  }
  text += "\nThe likeliest reading is\n  " + columns_flag(layout);
  if (layout[Role::relation] < 0 && !layout.uses(0) &&
      ColumnEvidence(sheet, layout.first_row).numbers_relations(0))
    text += "\nAdd relation=1 to keep the rows apart by column 1";
  return text;
}

}  // namespace pexsbm::reading
