#include "core/random/variates.hpp"

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

namespace pexsbm {
namespace {

/// As Random::normal, but inline.
double draw_normal(Random& random) { return boost::random::normal_distribution<double>()(random); }

}  // namespace

double draw_exponential(Random& random) {
  return boost::random::exponential_distribution<double>()(random);
}

[[gnu::flatten]] double draw_gamma(double shape, Random& random) {
  constexpr double least = 1e-100;
  if (shape == 1) return std::max(draw_exponential(random), least);
  const double scale = shape < 1 ? std::exp(-draw_exponential(random) / shape) : 1;
  const double d = shape + (shape < 1 ? 1 : 0) - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double x = draw_normal(random);
    const double root = 1 + c * x;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = random.uniform();
    if (u < 1 - 0.0331 * (x * x) * (x * x) || std::log(u) < x * x / 2 + d * (1 - v + std::log(v)))
      return std::max(d * v * scale, least);
  }
}

[[gnu::flatten]] double draw_truncated_normal(double lower, double upper, Random& random) {
  const double sign = -lower > upper ? -1 : 1;
  const double low = std::min(sign * lower, sign * upper);
  const double high = std::max(sign * lower, sign * upper);
  const double mode = std::max(low, 0.0);
  // Each of the three proposals is used where it is accepted at least four times in ten.
  if ((high - mode) * (high + mode) < 4) {
    while (true) {
      const double x = low + (high - low) * random.uniform();
      const double fall = (x - mode) * (x + mode) / 2;
      const double u = random.uniform();
      if (u < 1 - fall || u < std::exp(-fall)) return sign * x;
    }
  }
  while (low < 0.5) {
    const double x = low < 0 ? draw_normal(random) : std::abs(draw_normal(random));
    if (x >= low && x <= high) return sign * x;
  }
  const double rate = (low + std::sqrt(low * low + 4)) / 2;
  while (true) {
    const double x = low + draw_exponential(random) / rate;
    if (x <= high && (x - rate) * (x - rate) <= 2 * draw_exponential(random)) return sign * x;
  }
}

double draw_positive_count(double mean, Random& random) {
  // The first event of a Poisson process, and those that follow it.
  const double until_first = -std::log1p(random.uniform() * std::expm1(-mean));
  return 1 + random.poisson(mean - until_first);
}

}  // namespace pexsbm
