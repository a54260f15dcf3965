// Like inline_log, these have no branch, so a loop of them can use vectors and gives the same bits
// at every width.
#pragma once

#include <bit>
#include <cstdint>

#include "core/numeric/inline_log.hpp"

namespace pexsbm {

/// exp(x) within 1e-14, for an x that is first clamped to 700 in size.
[[gnu::always_inline]] inline double inline_exp(double x) {
  x = x < -700 ? -700 : x;
  x = x > 700 ? 700 : x;
  // x = k log 2 + r, with Taylor's polynomial for exp(r).
  constexpr double rounder = 0x1.8p52;
  const double shifted = x * 1.4426950408889634 + rounder;
  const double k = shifted - rounder;
  const double r = (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
  const double r2 = r * r;
  const double r4 = r2 * r2;
  const double low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  const double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const double high =
      (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  return ((low + r4 * middle) + (r4 * r4) * high) *
         std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52U);
}

/// Gamma(x) = exp(stirling) / divisor, for an x from 1e-30 to 1e15. The divisors of several such
/// terms can share one logarithm.
struct GammaParts {
  double stirling;
  double divisor;
};

[[gnu::always_inline]] inline GammaParts gamma_parts(double x) {
  // Stirling's series at x + 6 is within 1e-11.
  const double z = x + 6;
  const double r = 1 / z;
  const double t = r * r;
  const double series =
      r * (1.0 / 12 + t * (-1.0 / 360 + t * (1.0 / 1260 + t * (-1.0 / 1680 + t * (1.0 / 1188)))));
  const double ends = x * (x + 5);
  return {(z - 0.5) * inline_log(z) - z + 0.91893853320467274 + series,
          ends * (ends + 4) * (ends + 6)};
}

[[gnu::always_inline]] inline double inline_log_gamma(double x) {
  const GammaParts parts = gamma_parts(x);
  return parts.stirling - inline_log(parts.divisor);
}

[[gnu::always_inline]] inline double inline_log_beta(double a, double b) {
  const GammaParts first = gamma_parts(a);
  const GammaParts second = gamma_parts(b);
  const GammaParts both = gamma_parts(a + b);
  return first.stirling + second.stirling - both.stirling +
         inline_log(both.divisor / (first.divisor * second.divisor));
}

}  // namespace pexsbm
