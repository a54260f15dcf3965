#include "analysis/figures/panels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/text/escape.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

constexpr double heading_height = 28;
constexpr Point room_before_frame{68, 24};
constexpr Point room_after_frame{14, 46};

}  // namespace

Panels::Panels(int count, int most_columns, Point frame_size, double legend_width)
    : rows_((count + most_columns - 1) / most_columns),
      size_(frame_size),
      legend_width_(legend_width) {
  columns_ = (count + rows_ - 1) / rows_;
}

Box Panels::frame(int index) const {
  const int row = index / columns_;
  return {
      room_before_frame.x + index % columns_ * (room_before_frame.x + size_.x + room_after_frame.x),
      heading_height + room_before_frame.y +
          row * (room_before_frame.y + size_.y + room_after_frame.y),
      size_.x, size_.y};
}

double Panels::width() const { return legend_corner().x + legend_width_; }

double Panels::height() const {
  return frame((rows_ - 1) * columns_).bottom() + room_after_frame.y;
}

Point Panels::legend_corner() const {
  return {frame(columns_ - 1).right() + room_after_frame.x + 4, frame(0).top + 6};
}

void Panels::add_title(Canvas& canvas, int index, const std::string& title) const {
  const Box box = frame(index);
  if (title.empty()) return;
  canvas.text({box.left + box.width / 2, box.top - 11},
              shortened(title, static_cast<int>((box.width + 70) / 6.3)),
              {.anchor = Anchor::middle});
}

std::vector<StudyAxis> other_axes(const FigureView& view, const std::vector<ResultCell>& cells) {
  std::vector<StudyAxis> axes = axes_that_vary(cells);
  std::erase_if(axes, [&](const StudyAxis& axis) { return axis == view.x || axis == view.y; });
  return axes;
}

std::string title_of(const StudyResults& results, const FigureView& view,
                     const std::vector<ResultCell>& cells) {
  return view.title.empty() ? results.data_names[view.data] + shared_levels_text(cells)
                            : view.title;
}

std::string replicates_text(const std::vector<ResultCell>& cells) {
  const auto [least, most] = std::minmax_element(
      cells.begin(), cells.end(), [](const auto& a, const auto& b) { return a.done() < b.done(); });
  const std::string text = count_noun(most->done(), "replicate");
  return least->done() == most->done() ? text : fmt::format("{} to {}", least->done(), text);
}

}  // namespace pexsbm
