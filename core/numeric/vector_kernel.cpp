#include "core/numeric/vector_kernel.hpp"

#include <cstdint>
#include <cstring>

namespace pexsbm {
namespace {

using Doubles2 [[gnu::vector_size(16)]] = double;
using Doubles4 [[gnu::vector_size(32)]] = double;
using Doubles8 [[gnu::vector_size(64)]] = double;

/// exp(x) for x <= 0, within 1e-14: x = k log 2 + r, with Taylor's polynomial for exp(r).
template <class Doubles>
[[gnu::always_inline]] inline void exponentiate(Doubles& x) {
  using Integers = decltype(x < x);
  constexpr double rounder = 0x1.8p52;
  const Doubles zero{};
  const Doubles shifted = x * 1.4426950408889634 + rounder;
  const Doubles k = shifted - rounder;
  const Doubles r = (x - k * 0x1.62e42feep-1) - k * 0x1.a39ef35793c76p-33;
  const Doubles r2 = r * r;
  const Doubles r4 = r2 * r2;
  const Doubles low = (1.0 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  const Doubles middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const Doubles high =
      (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  const Integers exponent = ((__builtin_bit_cast(Integers, shifted) + 1023) & 1023) << 52;
  const Doubles value =
      ((low + r4 * middle) + (r4 * r4) * high) * __builtin_bit_cast(Doubles, exponent);
  x = x > -460.0 ? value : zero;
}

template <class Doubles>
[[gnu::always_inline]] inline void exponentiate_sums(double* logs, const double* const* rows,
                                                     int row_count, int count, double* out) {
  constexpr int width = sizeof(Doubles) / sizeof(double);
  Doubles largest = Doubles{} + no_weight;
  for (int i = 0; i < count; i += width) {
    Doubles sum{};
    Doubles term;
    for (int row = 0; row < row_count; ++row) {
      std::memcpy(&term, rows[row] + i, sizeof term);
      sum += term;
    }
    std::memcpy(&term, logs + i, sizeof term);
    sum += term;
    largest = sum > largest ? sum : largest;
    std::memcpy(logs + i, &sum, sizeof sum);
  }
  double top = largest[0];
#pragma GCC unroll 8
  for (int lane = 1; lane < width; ++lane) top = largest[lane] > top ? largest[lane] : top;
  for (int i = 0; i < count; i += width) {
    Doubles x;
    std::memcpy(&x, logs + i, sizeof x);
    x -= top;
    exponentiate(x);
    std::memcpy(out + i, &x, sizeof x);
  }
}

void with_two_lanes(double* logs, const double* const* rows, int row_count, int count,
                    double* out) {
  exponentiate_sums<Doubles2>(logs, rows, row_count, count, out);
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] void with_four_lanes(double* logs, const double* const* rows, int row_count,
                                             int count, double* out) {
  exponentiate_sums<Doubles4>(logs, rows, row_count, count, out);
}

[[gnu::target("avx512f")]] void with_eight_lanes(double* logs, const double* const* rows,
                                                 int row_count, int count, double* out) {
  exponentiate_sums<Doubles8>(logs, rows, row_count, count, out);
}
#endif

}  // namespace

const std::vector<ExponentiateSums>& vector_kernels() {
  static const std::vector<ExponentiateSums> kernels = [] {
    std::vector<ExponentiateSums> found{with_two_lanes};
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) found.push_back(with_four_lanes);
    if (__builtin_cpu_supports("avx512f")) found.push_back(with_eight_lanes);
#endif
    return found;
  }();
  return kernels;
}

}  // namespace pexsbm
