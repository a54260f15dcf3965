#pragma once

#include <bit>
#include <cstdint>

namespace pexsbm {

/// log x for a positive x, to a few roundings, and finite for 0. A loop of it can use
/// vectors, and gives the same bits at every width, which the C library's vector forms do not.
[[gnu::always_inline]] inline double inline_log(double x) {
  // x = 2^e m, with m between 1 / sqrt(2) and sqrt(2).
  constexpr std::uint64_t one = std::bit_cast<std::uint64_t>(1.0);
  constexpr std::uint64_t least = std::bit_cast<std::uint64_t>(0.70710678118654752);
  // One that is subnormal is first multiplied by 2^64. In integers, so that no branch is needed.
  const std::uint64_t raised = ((std::bit_cast<std::uint64_t>(x) >> 52U) - 1) >> 63U << 6U;
  const double normal = x * std::bit_cast<double>(one + (raised << 52U));
  const std::uint64_t shifted = std::bit_cast<std::uint64_t>(normal) + (one - least);
  const double e = std::bit_cast<double>(((shifted >> 52U) + 64 - raised) |
                                         std::bit_cast<std::uint64_t>(0x1p52)) -
                   (0x1p52 + 1023 + 64);
  const auto m = std::bit_cast<double>((shifted & 0xfffffffffffffU) + least);
  // log m = 2 (s + s^3 / 3 + s^5 / 5 + ...)
  const double s = (m - 1) / (m + 1);
  const double t = s * s;
  const double t2 = t * t;
  const double t4 = t2 * t2;
  const double low = (2.0 / 3 + t * (2.0 / 5)) + t2 * (2.0 / 7 + t * (2.0 / 9));
  const double high = (2.0 / 11 + t * (2.0 / 13)) + t2 * (2.0 / 15 + t * (2.0 / 17));
  return e * 0.69314718055994531 + s * (2 + t * (low + t4 * high));
}

}  // namespace pexsbm
