#pragma once

// What the figures with several panels share.

#include <numeric>

#include "analysis/figures/canvas.hpp"
#include "analysis/figures/study_figures.hpp"

namespace pexsbm {

/// Frames of one size in rows, each with room for its axes and title, and a margin for a legend.
class Panels {
 public:
  Panels(int count, int most_columns, Point frame_size, double legend_width);

  double width() const;
  double height() const;
  Box frame(int index) const;
  Point legend_corner() const;
  void add_title(Canvas& canvas, int index, const std::string& title) const;

 private:
  int columns_;
  int rows_;
  Point size_;
  double legend_width_;
};

/// At most `most` of them, evenly spaced.
template <class Item>
std::vector<Item> thinned(std::vector<Item> items, int most) {
  std::vector<int> indices(items.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::vector<Item> kept;
  for (const int index : evenly_spaced(indices, most)) kept.push_back(std::move(items[index]));
  return kept;
}

/// The axes that vary in `cells`, but for those of the view.
std::vector<StudyAxis> other_axes(const FigureView& view, const std::vector<ResultCell>& cells);

/// The view's own, or else the data's name with the levels that its cells share.
std::string title_of(const StudyResults& results, const FigureView& view,
                     const std::vector<ResultCell>& cells);

/// "20 replicates" or "20 to 125 replicates"
std::string replicates_text(const std::vector<ResultCell>& cells);

}  // namespace pexsbm
