#pragma once

// Eight floats at a time, for work whose rounding decides nothing. Everything here is inlined, and
// so is compiled for the processor of its caller.

#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <utility>

namespace pexsbm {

using Floats [[gnu::vector_size(32)]] = float;
using FloatBits [[gnu::vector_size(32)]] = std::int32_t;
inline constexpr int float_lanes = 8;

[[gnu::always_inline]] inline Floats load_floats(const float* first) {
  Floats x;
  std::memcpy(&x, first, sizeof x);
  return x;
}

[[gnu::always_inline]] inline FloatBits load_bits(const std::int32_t* first) {
  FloatBits x;
  std::memcpy(&x, first, sizeof x);
  return x;
}

[[gnu::always_inline]] inline void store_floats(float* first, const Floats& x) {
  std::memcpy(first, &x, sizeof x);
}

[[gnu::always_inline]] inline Floats in_every_lane(float x) {
  return Floats{x, x, x, x, x, x, x, x};
}

[[gnu::always_inline]] inline FloatBits lane_numbers(int first) {
  return FloatBits{0, 1, 2, 3, 4, 5, 6, 7} + first;
}

/// Writes x to the power of 2^`squarings`, as doubles.
template <int squarings = 0>
[[gnu::always_inline]] inline void store_as_doubles(double* first, const Floats& x) {
  using Doubles [[gnu::vector_size(32)]] = double;
  Doubles low{x[0], x[1], x[2], x[3]};
  const auto rest = __builtin_shufflevector(x, x, 4, 5, 6, 7, 4, 5, 6, 7);
  Doubles high{rest[0], rest[1], rest[2], rest[3]};
  for (int i = 0; i < squarings; ++i) {
    low *= low;
    high *= high;
  }
  std::memcpy(first, &low, sizeof low);
  std::memcpy(first + 4, &high, sizeof high);
}

template <class Lanes>
[[gnu::always_inline]] inline auto sum_of_lanes(const Lanes& x) {
  const auto half =
      __builtin_shufflevector(x, x, 0, 1, 2, 3) + __builtin_shufflevector(x, x, 4, 5, 6, 7);
  const auto quarter = half + __builtin_shufflevector(half, half, 2, 3, 2, 3);
  return quarter[0] + quarter[1];
}

/// Bit i is set where a comparison holds in lane i.
[[gnu::always_inline]] inline unsigned lanes_where(const FloatBits& holds) {
#if defined(__x86_64__)
  const auto signs = __builtin_bit_cast(Floats, holds);
  return __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 0, 1, 2, 3)) |
         __builtin_ia32_movmskps(__builtin_shufflevector(signs, signs, 4, 5, 6, 7)) << 4;
#else
  return sum_of_lanes(holds & FloatBits{1, 2, 4, 8, 16, 32, 64, 128});
#endif
}

template <class Bits, class Visit>
void for_each_bit(Bits bits, int first, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(first + std::countr_zero(bits));
}

/// Covers a row with runs of up to `most` vectors, by `visit(strips, first)`. The count is a
/// constant there, so that a run can stay in registers. All runs but the first are whole.
template <int most, class Visit>
void in_runs_of_strips(int width, const Visit& visit) {
  const int odd = (width / float_lanes - 1) % most + 1;
  for (int first = 0, strips = odd; first < width; first += strips * float_lanes, strips = most) {
    [&]<int... count>(std::integer_sequence<int, count...> /*counts*/) {
      ((strips == count + 1 ? visit(std::integral_constant<int, count + 1>{}, first) : void()),
       ...);
    }
    (std::make_integer_sequence<int, most>{});
  }
}

/// Leaves a positive, normal x between 1 / sqrt(2) and sqrt(2), and returns the power of two that
/// it has lost.
[[gnu::always_inline]] inline FloatBits take_exponent(Floats& x) {
  const auto bits = __builtin_bit_cast(FloatBits, x);
  const FloatBits exponent = (bits - 0x3f3504f3) >> 23;
  x = __builtin_bit_cast(Floats, bits - exponent * (1 << 23));
  return exponent;
}

/// log x within 2e-6, between 1 / sqrt(2) and sqrt(2).
[[gnu::always_inline]] inline Floats log_near_one(const Floats& x) {
  const Floats s = (x - 1) / (x + 1);
  const Floats s2 = s * s;
  return s * (2 + s2 * (2.0F / 3 + s2 * (2.0F / 5)));
}

/// Within 2e-6 and two roundings.
[[gnu::always_inline]] inline Floats rough_log(const Floats& x) {
  Floats mantissa = x;
  const FloatBits exponent = take_exponent(mantissa);
  return log_near_one(mantissa) + __builtin_convertvector(exponent, Floats) * 0.693147181F;
}

/// At least exp(x) = 2^t, with t = x / log 2, but for a share of 5e-5. The float whose bits are
/// (t + 127) 2^23 has the value 2^floor(t) (1 + t - floor(t)), and that chord lies above 2^t. It is
/// rounded twice, each time by up to 2^7 of the 2^23 steps that make a factor of 2, and x, which is
/// below 80, three times by 80 * 2^-24.
[[gnu::always_inline]] inline Floats above_exp(const Floats& x) {
  const Floats kept = x > -80.0F ? x : Floats{} - 80.0F;
  const Floats scaled = (kept < 80.0F ? kept : Floats{}) * (1.442695F * 0x1p23F) + 127 * 0x1p23F;
  return x < 80.0F ? __builtin_bit_cast(Floats, __builtin_convertvector(scaled, FloatBits))
                   : Floats{} + std::numeric_limits<float>::infinity();
}
inline constexpr float error_of_above_exp = 5e-5F;

/// exp(x) within a share of 4e-6 + 2e-7 |x|, for |x| up to 80.
[[gnu::always_inline]] inline Floats rough_exp(const Floats& x) {
  constexpr float rounder = 0x1.8p23F;
  const Floats shifted = x * 1.44269504F + rounder;
  const Floats r = x - (shifted - rounder) * 0.693147181F;
  const Floats r2 = r * r;
  const Floats near =
      (1 + r) + r2 * ((0.5F + r * (1.0F / 6)) + r2 * (1.0F / 24 + r * (1.0F / 120)));
  const FloatBits exponent = (__builtin_bit_cast(FloatBits, shifted) - 0x4b400000) * (1 << 23);
  return __builtin_bit_cast(Floats, __builtin_bit_cast(FloatBits, near) + exponent);
}

}  // namespace pexsbm
