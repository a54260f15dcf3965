#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/figures.hpp"

namespace pexsbm {

Figure fit_check_figure(const DistributionCheck& check, const std::string& subject) {
  constexpr int most_ticks = 8;
  const bool is_of_degrees = check.feature == Feature::degrees;
  const int bins = count_of(check.starts);
  double tallest = 0;
  for (const PredictiveBand& band : check.shares)
    tallest = std::max({tallest, band.observed, band.upper});
  Scale across{-0.7, bins - 0.3, {}};
  std::vector<std::string> names;
  for (int bin = 0; bin < bins; bin += (bins + most_ticks - 1) / most_ticks) {
    const double start = check.starts[bin];
    across.ticks.push_back(bin);
    names.push_back(std::abs(start) >= 100 && std::abs(start) < 1e6 ? fmt::format("{:.0f}", start)
                                                                    : fmt::format("{:.3g}", start));
  }

  Canvas canvas(
      700, 320,
      (is_of_degrees ? "Degrees against the fit: " : "Weights against the fit: ") + subject);
  const Axes axes(
      canvas, {64, 36, 520, 234}, across, Scale::covering(0, tallest),
      is_of_degrees ? "Degree at the start of each bin" : "Weight at the start of each bin",
      is_of_degrees ? "Share of the nodes" : "Share of the edges", names);
  Outline bands;
  std::vector<Point> points;
  for (int bin = 0; bin < bins; ++bin) {
    bands.rectangle(
        axes.box(bin - 0.35, bin + 0.35, check.shares[bin].lower, check.shares[bin].upper));
    points.push_back(axes.at(bin, check.shares[bin].observed));
  }
  const Canvas::LegendEntry observed{"observed", "#222"};
  const Canvas::LegendEntry predicted{"predicted", "#8fc3e6"};
  canvas.draw(bands, {.fill = predicted.colour, .stroke = predicted.colour});
  canvas.draw(Outline().through(points), {.stroke = observed.colour, .stroke_width = 1.2});
  for (const Point point : points) canvas.circle(point, 2.5, {.fill = observed.colour});
  canvas.legend({600, 30}, "", {observed, predicted});
  return {is_of_degrees ? "degrees" : "weights",
          "Each bar holds the central 95% of networks that were drawn from the fit. If the model "
          "describes the network, the line runs through nearly all bars. The two outer bins also "
          "take the values beyond them.",
          canvas.finish()};
}

}  // namespace pexsbm
