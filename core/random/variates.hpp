// Variates that a sweep needs for every block or edge, and that Boost.Random lacks or draws slowly.
#pragma once

#include "core/random/random.hpp"

namespace pexsbm {

/// With a rate of 1.
double draw_exponential(Random& random);

/// With a rate of 1, by the method of Marsaglia and Tsang (2000). It is at least 1e-100.
double draw_gamma(double shape, Random& random);

/// A standard normal variate, given that it lies between the bounds, which may be infinite (Robert,
/// 1995).
double draw_truncated_normal(double lower, double upper, Random& random);

/// A Poisson count, given that it is not 0.
double draw_positive_count(double mean, Random& random);

}  // namespace pexsbm
