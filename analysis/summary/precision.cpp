#include "analysis/summary/precision.hpp"

#include <algorithm>

#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

constexpr double upper_probability = 0.975;

}  // namespace

Interval interval_of_mean(std::span<const double> values) {
  const auto [mean, error, count] = mean_with_error(values);
  if (count < 2) return {};
  const double reach = student_quantile(count - 1, upper_probability) * error;
  return {mean - reach, mean + reach};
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
  // Wilson's leans towards a half, by more than values with little spread allow.
  if (std::any_of(values.begin(), values.end(), [](double x) { return x != 0 && x != 1; })) {
    const auto [lower, upper] = interval_of_mean(values);
    interval = {std::fmin(interval.lower, lower), std::fmax(interval.upper, upper)};
  }
  // Rounding must not move an end off 0 or 1.
  return {mean == 0 ? 0 : std::max(interval.lower, 0.0),
          mean == 1 ? 1 : std::min(interval.upper, 1.0)};
}

Interval interval_of(Measure measure, std::span<const double> values) {
  return info_of(measure).is_share ? interval_of_share(values) : interval_of_mean(values);
}

double error_against_target(Measure measure, std::span<const double> values) {
  const double error = mean_with_error(values).error;
  if (!info_of(measure).is_share || std::isnan(error)) return error;
  const auto [lower, upper] = interval_of_share(values);
  return std::max(error, (upper - lower) / 2 / normal_quantile(upper_probability));
}

}  // namespace pexsbm
