#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiments/readers/tables/edge_layout.hpp"

namespace pexsbm::reading {

/// What the values in the columns of a list suggest that they are. It is only ever a reason to
/// stop and ask, or the advice that goes with that.
class ColumnEvidence {
 public:
  ColumnEvidence(const Sheet& sheet, int first_row);

  /// The two columns that are most like the ends of edges, if any are: they share many values, but
  /// seldom in one row.
  std::optional<std::pair<int, int>> likely_ends() const;
  /// The same, if they are much more like it than `layout`'s are.
  std::optional<std::pair<int, int>> better_ends(const EdgeLayout& layout) const;

  /// Dates, times of day, or seconds or milliseconds since 1970.
  bool holds_times(int column) const;
  /// Whether it only ever rises, as the time in a log does.
  bool is_ascending(int column) const;
  bool repeats_a_pair(int from, int to) const;

  /// Two unused columns that give each end's layer, if there are such.
  std::optional<std::pair<int, int>> likely_layers(const EdgeLayout& layout) const;
  /// `layout` with these ends, and whatever else the other columns seem to hold.
  EdgeLayout completed(EdgeLayout layout, std::pair<int, int> ends) const;

 private:
  double likeness_to_ends(int one, int other) const;
  double share_of_equal_rows(int one, int other) const;
  bool numbers_relations(int column) const;
  int width() const { return count_of(codes_); }

  const Sheet& sheet_;
  int first_row_;
  std::vector<int> rows_;                   ///< A sample, in order.
  std::vector<std::vector<int>> codes_;     ///< Of each column's cells; equal for equal text.
  std::vector<std::vector<int>> distinct_;  ///< Of each column's codes, sorted.
};

/// As "--columns source=2,target=3".
std::string columns_flag(const EdgeLayout& layout);

/// Indented lines with the first rows under their columns' numbers, and then the flag.
std::string columns_advice(const Sheet& sheet, const EdgeLayout& layout);

}  // namespace pexsbm::reading
