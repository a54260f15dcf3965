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
  std::optional<std::pair<int, int>> likely_ends(int first_column = 0) const;
  /// The two that follow times in column `from`, if it has any.
  std::optional<std::pair<int, int>> ends_after_times(int from) const;
  /// Two that are more like it than the adjacent ones of `layout`.
  std::optional<std::pair<int, int>> better_ends(const EdgeLayout& layout) const;
  double likeness_to_ends(int one, int other) const;

  bool holds_times(int column) const;
  /// A few words, or the numbers from 0 or 1 up.
  bool numbers_relations(int column) const;
  /// How often the column rises from one row of a pair to its next, and how often it falls.
  std::pair<int, int> changes_within_pairs(const EdgeLayout& layout, int column) const;

  /// Two unused columns that give each end's layer, if there are such.
  std::optional<std::pair<int, int>> likely_layers(const EdgeLayout& layout) const;
  /// `layout` with these ends, and whatever else the other columns seem to hold.
  EdgeLayout completed(EdgeLayout layout, std::pair<int, int> ends) const;

 private:
  std::optional<std::pair<int, int>> ends_further_on(const EdgeLayout& layout, double own,
                                                     bool has_weights) const;
  double number(int row, int column) const;
  double largest(int column) const;
  bool is_ascending(int column) const;
  bool repeats_a_pair(int from, int to) const;
  double share_of_equal_rows(int one, int other) const;
  bool has_relation_at_each_end() const;
  int width() const { return count_of(codes_); }

  const Sheet& sheet_;
  int first_row_;
  std::vector<int> rows_;                   ///< A sample, in order.
  std::vector<std::vector<int>> codes_;     ///< Of each column's cells; equal for equal text.
  std::vector<std::vector<int>> distinct_;  ///< Of each column's codes, sorted.
};

/// As "--columns source=2,target=3".
std::string columns_flag(const EdgeLayout& layout);

/// Asks for the columns, shows the first rows under their numbers, and ends with the flag.
std::string columns_advice(const Sheet& sheet, const EdgeLayout& layout);

}  // namespace pexsbm::reading
