#pragma once

#include <cmath>

#include "core/random/random.hpp"

namespace pexsbm {

/// One step of slice sampling (Neal, 2003), stepping out and then shrinking. The density must be 0
/// outside some range.
template <class LogDensity>
double slice_on_a_line(double current, double width, const LogDensity& log_density,
                       Random& random) {
  const double height = log_density(current) + std::log(random.uniform());
  double low = current - width * random.uniform();
  double high = low + width;
  while (log_density(low) > height) low -= width;
  while (log_density(high) > height) high += width;
  while (true) {
    const double x = low + (high - low) * random.uniform();
    if (x == current || log_density(x) > height) return x;
    (x < current ? low : high) = x;
  }
}

}  // namespace pexsbm
