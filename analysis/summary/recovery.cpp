#include "analysis/summary/recovery.hpp"

#include <algorithm>
#include <map>

#include "analysis/draws/variation.hpp"
#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

double pairs_among(double nodes) { return nodes * (nodes - 1) / 2; }

double pairs_within_groups(const Partition& partition) {
  double pairs = 0;
  for (const int size : group_sizes(partition)) pairs += pairs_among(size);
  return pairs;
}

}  // namespace

double adjusted_rand_index(const Partition& first, const Partition& second) {
  std::map<std::pair<int, int>, int> shared;
  double in_both = 0;
  for (std::size_t node = 0; node < first.size(); ++node)
    in_both += shared[{first[node], second[node]}]++;
  const double in_first = pairs_within_groups(first);
  const double in_second = pairs_within_groups(second);
  if (in_both == in_first && in_both == in_second) return 1;
  const double by_chance = in_first * in_second / pairs_among(count_of(first));
  return (in_both - by_chance) / ((in_first + in_second) / 2 - by_chance);
}

void score_recovery(const Trace& trace, const Partition& truth, FitSummary& summary,
                    const Monitor& monitor) {
  using enum Measure;
  Measures& measures = summary.measures;
  const Partition true_groups = canonical(truth);
  measures[vi] = vi_bits(summary.estimate, truth);
  measures[ari] = adjusted_rand_index(summary.estimate, true_groups);
  measures[exact] = canonical(summary.estimate) == true_groups ? 1 : 0;
  if (!measures.has(ball_radius)) return;
  measures[expected_vi] = mean_of(vi_bits_to_draws(trace, truth, monitor));
  measures[ball_covers] = measures[vi] <= measures[ball_radius] + rounding_of_distances ? 1 : 0;
  const auto& counts = trace.group_counts();
  measures[true_groups_probability] =
      static_cast<double>(std::count(counts.begin(), counts.end(), group_count(true_groups))) /
      trace.draws();
}

}  // namespace pexsbm
