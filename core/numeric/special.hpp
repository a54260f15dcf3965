#pragma once

#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace pexsbm {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// std::lgamma writes a global sign, which is a data race between chains.
inline double log_gamma(double x) {
  int sign = 0;
  return ::lgamma_r(x, &sign);
}

inline double log_beta(double a, double b) {
  return log_gamma(a) + log_gamma(b) - log_gamma(a + b);
}

/// log x (x + 1) ... (x + n - 1), accurate for a very large x too.
double log_rising(double x, double n);

/// log(exp(a) + exp(b)).
inline double log_add(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == -infinity ? a : a + std::log1p(std::exp(b - a));
}

double digamma(double x);
double trigamma(double x);
/// Of a smaller value, under the standard normal law.
inline double normal_probability(double value) {
  return std::erfc(-value / std::numbers::sqrt2) / 2;
}
/// The log of its probability of an interval, which may be narrow or far in a tail.
double log_normal_mass(double lower, double upper);
double normal_quantile(double probability);
double beta_quantile(double a, double b, double probability);
/// With a rate of 1.
double gamma_quantile(double shape, double probability);
double student_quantile(double degrees_of_freedom, double probability);
/// Of a smaller value.
double student_probability(double degrees_of_freedom, double value);
double binomial_quantile(int trials, double chance, double probability);
/// The probability of a larger value.
double chi_squared_tail(double degrees_of_freedom, double value);

/// Rounds to a multiple of 2^-28. Sums of such numbers are exact up to 2^25, so that a partition's
/// log-likelihood does not depend on the order of its groups, and equal draws tie exactly.
inline double on_summing_grid(double x) {
  constexpr double shift = 0x1.8p24;
  return (x + shift) - shift;
}

}  // namespace pexsbm
