#include "experiments/readers/tables/column_evidence.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/edge_headings.hpp"

namespace pexsbm::reading {
namespace {

constexpr int most_columns_weighed = 12;
constexpr int most_rows_weighed = 20'000;

bool is_time(std::string_view cell) {
  const auto has_digits_around = [&](char mark) {
    const std::size_t at = cell.find(mark);
    return at != cell.npos && at > 0 && parse_whole(cell.substr(0, at)) &&
           parse_whole(cell.substr(at + 1, 2));
  };
  if (const auto number = parse_number(cell))  // From 1985 to 2049.
    return (*number > 5e8 && *number < 2.5e9) || (*number > 5e11 && *number < 2.5e12);
  return has_digits_around(':') ||
         (std::count(cell.begin(), cell.end(), '-') >= 2 && has_digits_around('-')) ||
         (std::count(cell.begin(), cell.end(), '/') == 2 && parse_whole(cell.substr(0, 1)));
}

}  // namespace

ColumnEvidence::ColumnEvidence(const Sheet& sheet, int first_row)
    : sheet_(sheet), first_row_(first_row) {
  const int step = 1 + (sheet.rows() - first_row) / most_rows_weighed;
  for (int row = first_row; row < sheet.rows(); row += step) rows_.push_back(row);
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

/// The Jaccard index of their values, less a penalty for self-loops. Two or fewer shared values are
/// what any flags or signs have.
double ColumnEvidence::likeness_to_ends(int one, int other) const {
  if (std::max(one, other) >= width()) return 0;
  std::vector<int> shared;
  std::set_intersection(distinct_[one].begin(), distinct_[one].end(), distinct_[other].begin(),
                        distinct_[other].end(), std::back_inserter(shared));
  const std::size_t all = distinct_[one].size() + distinct_[other].size() - shared.size();
  return shared.size() < 3 ? 0 : 1.0 * count_of(shared) / all - 3 * share_of_equal_rows(one, other);
}

std::optional<std::pair<int, int>> ColumnEvidence::likely_ends() const {
  std::optional<std::pair<int, int>> best;
  double bar = 0.1;
  std::size_t nodes = 0;
  for (int one = 0; one < width(); ++one) {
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

std::optional<std::pair<int, int>> ColumnEvidence::better_ends(const EdgeLayout& layout) const {
  constexpr double margin = 0.25;
  const int from = layout[Role::source];
  const int to = layout[Role::target];
  if (width() < 3 || to >= width()) return {};
  const double own = std::max(likeness_to_ends(from, to), 0.0);
  const auto ends = likely_ends();
  if (ends && likeness_to_ends(ends->first, ends->second) > own + (own > 0 ? margin : 0))
    return ends;
  // A log of two modes, whose ends share nothing.
  if (own == 0 && holds_times(from) && !holds_times(to) && to + 1 < width() &&
      distinct_[to + 1].size() > 2)
    return std::pair(to, to + 1);
  return {};
}

bool ColumnEvidence::holds_times(int column) const {
  return !rows_.empty() && std::all_of(rows_.begin(), rows_.end(),
                                       [&](int row) { return is_time(sheet_.cell(row, column)); });
}

bool ColumnEvidence::is_ascending(int column) const {
  const auto value = [&](int row) { return parse_number(sheet_.cell(row, column)).value_or(0); };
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

/// A few words, or the numbers from 0 or 1 up.
bool ColumnEvidence::numbers_relations(int column) const {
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
  layout.columns = {from, to, -1, -1, -1, -1, -1};
  if (std::max(from, to) >= width()) return layout;
  if (const auto layers = likely_layers(layout)) {
    std::tie(layout[Role::source_layer], layout[Role::target_layer]) = *layers;
  } else if (to == from + 2 && to + 1 < width() && share_of_equal_rows(from + 1, to + 1) > 0.5) {
    layout[Role::relation] = from + 1;  // Node, relation, node, relation.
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
  std::string text;
  for (const std::vector<std::string>& cells : rows) {
    text += "\n";
    for (int column = 0; column < width; ++column) {
      std::size_t room = 0;
      for (const auto& other : rows) room = std::max(room, other[column].size());
      text += fmt::format("  {:<{}}", cells[column], column + 1 < width ? room : 0);
    }
  }
  return text + "\nThe likeliest reading is\n  " + columns_flag(layout);
}

}  // namespace pexsbm::reading
