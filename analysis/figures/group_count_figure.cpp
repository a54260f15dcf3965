#include <algorithm>

#include "analysis/figures/canvas.hpp"
#include "analysis/figures/figures.hpp"

namespace pexsbm {

Figure group_count_figure(const Trace& trace, const std::vector<double>& prior,
                          const std::string& subject) {
  std::vector<double> posterior(trace.slots() + 1);
  for (const int count : trace.group_counts()) posterior[count] += 1.0 / trace.draws();
  int last = trace.slots();
  for (int count = last; count < std::min(count_of(prior), 3 * trace.slots() + 30); ++count) {
    if (prior[count] > 0.002) last = count;
  }
  double tallest = *std::max_element(posterior.begin(), posterior.end());
  for (const double probability : prior) tallest = std::max(tallest, probability);

  Canvas canvas(700, 320, "Number of groups: " + subject);
  const Axes axes(canvas, {64, 36, 520, 234}, Scale::covering(0, last + 1, true),
                  Scale::covering(0, tallest), "Number of groups", "Probability");
  Outline bars;
  for (int count = 1; count < count_of(posterior); ++count) {
    if (posterior[count] > 0)
      bars.rectangle(axes.box(count - 0.4, count + 0.4, 0, posterior[count]));
  }
  canvas.draw(bars, {.fill = category_colour(0)});
  std::vector<Point> points;
  for (int count = 1; count <= last && !prior.empty(); ++count) {
    points.push_back(axes.at(count, count < count_of(prior) ? prior[count] : 0));
    if (last <= 60) canvas.circle(points.back(), 2.5, {.fill = category_colour(1)});
  }
  canvas.draw(Outline().through(points), {.stroke = category_colour(1), .stroke_width = 1.5});
  std::vector<std::string> names{"posterior"};
  if (!prior.empty()) names.emplace_back("prior");
  canvas.legend({600, 30}, "", category_legend(names));
  return {"groups",
          prior.empty() ? "The posterior of the number of groups."
                        : "The posterior of the number of groups, against its exact prior.",
          canvas.finish()};
}

}  // namespace pexsbm
