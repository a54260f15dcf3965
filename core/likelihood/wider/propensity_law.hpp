#pragma once

#include <cmath>

#include "core/numeric/inline_functions.hpp"

namespace pexsbm {

/// The law of a node's log propensity: the sinh-arcsinh law of Jones and Pewsey (2009) with normal
/// tails, and with mean 0. For a standard normal z it is proportional to z + skew sqrt(1 + z^2),
/// centred. A skew of 0 makes the propensity lognormal. One near 1 gives it a floor and a long
/// upper tail, as a Pareto law has.
class PropensityLaw {
 public:
  /// `spread` is the standard deviation, and `skew` lies between -1 and 1.
  PropensityLaw(double spread, double skew)
      : skew_(skew),
        rest_(1 - skew * skew),
        per_unit_(std::sqrt(1 + skew * skew * (2 - mean_root * mean_root)) / spread),
        log_constant_(std::log(per_unit_ / rest_) - 0.91893853320467274) {}

  [[gnu::always_inline]] double from_normal(double z) const {
    return (z + skew_ * (std::sqrt(1 + z * z) - mean_root)) / per_unit_;
  }
  [[gnu::always_inline]] double to_normal(double x) const {
    const double t = x * per_unit_ + skew_ * mean_root;
    return (t - skew_ * std::sqrt(t * t + rest_)) / rest_;
  }
  [[gnu::always_inline]] double log_density(double x) const {
    const double t = x * per_unit_ + skew_ * mean_root;
    const double z = to_normal(x);
    return log_constant_ - z * z / 2 + inline_log(1 - skew_ * t / std::sqrt(t * t + rest_));
  }

 private:
  static constexpr double mean_root = 1.3545308064813153;  ///< E sqrt(1 + z^2)

  double skew_;
  double rest_;
  double per_unit_;
  double log_constant_;
};

}  // namespace pexsbm
