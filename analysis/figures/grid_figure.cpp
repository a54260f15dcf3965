#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/heat_map.hpp"
#include "analysis/figures/panels.hpp"

namespace pexsbm {
namespace {

constexpr int most_levels_a_side = 60;
constexpr int most_maps = 12;

struct GridSides {
  std::vector<double> across;
  std::vector<double> up;
};

/// Not a number where there is no result. The first row is the highest level's.
Grid<double> means_on(const GridSides& sides, const FigureView& view, int method,
                      const std::vector<ResultCell>& cells) {
  Grid<double> means(count_of(sides.up), count_of(sides.across), not_a_number);
  for (const ResultCell& cell : cells) {
    const auto column = std::find(sides.across.begin(), sides.across.end(), view.x.of(cell));
    const auto row = std::find(sides.up.rbegin(), sides.up.rend(), view.y->of(cell));
    if (cell.method != method || column == sides.across.end() || row == sides.up.rend()) continue;
    const double mean = mean_of(cell.values(view.measure));
    if (std::isfinite(mean))
      means[static_cast<int>(row - sides.up.rbegin())][column - sides.across.begin()] = mean;
  }
  return means;
}

Scale shades_of(const std::vector<HeatMap>& maps, Measure measure) {
  if (info_of(measure).is_share || measure == Measure::ari) return Scale::covering(0, 1);
  double low = info_of(measure).unit == "bits" ? 0 : infinity;
  double high = -infinity;
  for (const HeatMap& map : maps) {
    for (const double value : map.values.cells()) {
      low = std::fmin(low, value);
      high = std::fmax(high, value);
    }
  }
  return high < low ? Scale::covering(0, 1) : Scale::covering(low, high);
}

void label_sides(Canvas& canvas, const Box& frame, const GridSides& sides, const FigureView& view) {
  constexpr int most_labels = 11;
  const auto label = [&](const std::vector<double>& levels, const auto& write) {
    const int step = (count_of(levels) + most_labels - 1) / most_labels;
    for (int i = 0; i < count_of(levels); i += step)
      write((i + 0.5) / count_of(levels), fmt::format("{:.5g}", levels[i]));
  };
  label(sides.across, [&](double share, const std::string& text) {
    canvas.text({frame.left + share * frame.width, frame.bottom() + 12}, text,
                {Anchor::middle, 11});
  });
  label(sides.up, [&](double share, const std::string& text) {
    canvas.text({frame.left - 6, frame.bottom() - share * frame.height}, text, {Anchor::end, 11});
  });
  canvas.text({frame.left + frame.width / 2, frame.bottom() + 31}, view.x.label(),
              {Anchor::middle});
  canvas.text({frame.left - 52, frame.top + frame.height / 2}, view.y->label(),
              {Anchor::middle, 12, true});
}

}  // namespace

Figure grid_figure(const StudyResults& results, const FigureView& view,
                   const std::vector<ResultCell>& cells) {
  const GridSides all{view.x.levels_in(cells), view.y->levels_in(cells)};
  const GridSides sides{thinned(all.across, most_levels_a_side),
                        thinned(all.up, most_levels_a_side)};
  const std::vector<CellGroup> groups = grouped_by(other_axes(view, cells), cells);
  const std::vector<int> methods = methods_with(view.measure, view.methods, cells);
  std::vector<std::pair<const CellGroup*, int>> subjects;
  for (const CellGroup& group : groups) {
    for (const int method : methods) subjects.emplace_back(&group, method);
  }
  std::vector<HeatMap> maps;
  for (const auto& [group, method] : thinned(subjects, most_maps)) {
    maps.push_back({.title = fmt::format("{}{}{}", results.method_names[method],
                                         group->title.empty() ? "" : ", ", group->title),
                    .values = means_on(sides, view, method, group->cells),
                    .rows = {},
                    .columns = {},
                    .print_values = sides.across.size() <= 12 && sides.up.size() <= 16,
                    .blank_label = "no result"});
  }
  const MeasureInfo& info = info_of(view.measure);
  const Scale shades = shades_of(maps, view.measure);
  const Panels panels(count_of(maps), 3, maps.size() == 1 ? Point{420, 270} : Point{330, 230},
                      std::max(90.0, 6.6 * count_of(info.heading())));
  Canvas canvas(panels.width(), panels.height(), title_of(results, view, cells));
  bool has_blanks = false;
  for (int index = 0; index < count_of(maps); ++index) {
    const Box frame = panels.frame(index);
    draw_shaded_cells(canvas, frame, maps[index], shades);
    canvas.rectangle(frame, {.stroke = "#444"});
    label_sides(canvas, frame, sides, view);
    panels.add_title(canvas, index, maps[index].title);
    for (const double mean : maps[index].values.cells())
      has_blanks = has_blanks || std::isnan(mean);
  }
  const Point corner = panels.legend_corner();
  draw_shade_legend(canvas, corner, info.heading(), shades);
  if (has_blanks) canvas.legend({corner.x, corner.y + 145}, "", {{"no result", blank_colour}});
  const bool is_thinned =
      maps.size() < subjects.size() || sides.across != all.across || sides.up != all.up;
  return {fmt::format("{}-by-{}-and-{}", info.name, view.x.name(), view.y->name()),
          fmt::format("Means of {} over {}.{}", info.name, replicates_text(cells),
                      is_thinned ? " Only some levels or methods are shown." : ""),
          canvas.finish(), maps.size() > 1};
}

}  // namespace pexsbm
