#pragma once

// How well a measure's mean over replicates is known.

#include <span>

#include "analysis/summary/measures.hpp"

namespace pexsbm {

struct Interval {
  double lower = not_a_number;
  double upper = not_a_number;
};

/// Student's 95% interval for the mean; not a number for one value.
Interval interval_of_mean(std::span<const double> values);

/// Wilson's 95% interval, with the values' own variance, which for 0 and 1 is p (1 - p). With
/// values between those it also covers Student's. It stays within 0 to 1, and is never a point.
Interval interval_of_share(std::span<const double> values);

Interval interval_of(Measure measure, std::span<const double> values);

/// The standard error that a target is held against. A share's is at least what its interval
/// implies, so that a run of equal values does not pass for certainty.
double error_against_target(Measure measure, std::span<const double> values);

}  // namespace pexsbm
