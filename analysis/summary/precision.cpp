#include "analysis/summary/precision.hpp"

#include <algorithm>

#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

constexpr double upper_probability = 0.975;

/// How many values equal the median, to within rounding. Any value that most have is the median.
int count_at_median(std::span<const double> values) {
  const double median = quantiles_of({values.begin(), values.end()}, {0.5})[0];
  return static_cast<int>(std::ranges::count_if(values, [&](double value) {
    return std::abs(value - median) <= 1e-12 * std::max(std::abs(median), 1.0);
  }));
}

/// The upper end of Wilson's interval for an event that none of so many replicates has shown.
double unseen_share(std::size_t replicates) {
  const double z = normal_quantile(upper_probability);
  return z * z / (static_cast<double>(replicates) + z * z);
}

Interval range_of(Measure measure) {
  using enum Measure;
  if (measure == waic || measure == loo || measure == hidden_log_score)
    return {-infinity, infinity};
  if (measure == ari) return {-1, 1};
  if (measure == groups || measure == groups_median) return {1, infinity};
  const bool is_at_most_1 =
      measure == edge_auc || measure == hidden_auc || measure == similarity_gap;
  return {0, is_at_most_1 ? 1 : infinity};
}

Interval students_interval(std::span<const double> values) {
  const auto [mean, error, count] = mean_with_error(values);
  if (count < 2) return {};
  const double reach = student_quantile(count - 1, upper_probability) * error;
  return {mean - reach, mean + reach};
}

}  // namespace

bool are_all_equal(std::span<const double> values) {
  return values.size() > 1 && count_at_median(values) == std::ssize(values);
}

Interval interval_of_mean(std::span<const double> values) {
  if (!are_all_equal(values)) return students_interval(values);
  return {values[0] - unseen_share(values.size()), values[0] + unseen_share(values.size())};
}

Interval interval_of_share(std::span<const double> values) {
  if (values.empty()) return {};
  const double z = normal_quantile(upper_probability);
  const auto n = static_cast<double>(values.size());
  const double mean = mean_of(values);
  const double squares = n > 1 ? (n - 1) * variance_of(values) : 0;
  const double centre = n * mean + z * z / 2;
  const double reach = z * std::sqrt(squares + z * z / 4);
  Interval interval{(centre - reach) / (n + z * z), (centre + reach) / (n + z * z)};
  // Wilson's interval is pulled towards 1/2, and can miss the mean of fractions with little spread.
  if (std::any_of(values.begin(), values.end(), [](double x) { return x != 0 && x != 1; })) {
    const auto [lower, upper] = students_interval(values);
    interval = {std::fmin(interval.lower, lower), std::fmax(interval.upper, upper)};
  }
  // Rounding must not move an end off 0 or 1.
  return {mean == 0 ? 0 : std::max(interval.lower, 0.0),
          mean == 1 ? 1 : std::min(interval.upper, 1.0)};
}

Interval interval_of(Measure measure, std::span<const double> values) {
  if (info_of(measure).is_share) return interval_of_share(values);
  const auto [lower, upper] = interval_of_mean(values);
  if (!are_all_equal(values)) return {lower, upper};
  const auto [least, most] = range_of(measure);
  return {std::max(lower, least), std::min(upper, most)};
}

double error_against_target(Measure measure, std::span<const double> values) {
  const double error = mean_with_error(values).error;
  if (std::isnan(error)) return error;
  double width = 0;
  if (info_of(measure).is_share) {
    const auto [lower, upper] = interval_of_share(values);
    width = upper - lower;
  } else if (2L * count_at_median(values) > std::ssize(values)) {
    width = unseen_share(values.size());
  }
  return std::max(error, width / 2 / normal_quantile(upper_probability));
}

}  // namespace pexsbm
