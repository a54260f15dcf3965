#pragma once

#include <cmath>

namespace pexsbm {

/// A number as the sum of two doubles.
struct Split {
  double main = 0;
  double rest = 0;
};

/// a + b without rounding (Knuth's two-sum).
inline Split exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

inline Split exact_square(double x) { return {x * x, std::fma(x, x, -(x * x))}; }

/// Rounds numbers to a coarse grid, and what that leaves to a fine one. On each grid, any sum of
/// them is exact in a double. Together they keep about 100 - log2(count) bits of the total.
class SplitGrid {
 public:
  SplitGrid() = default;
  /// For `count` numbers whose sizes add up to `total`.
  SplitGrid(double total, double count)
      : coarse_(rounder_for(total)), fine_(rounder_for(count * coarse_ * 0x1p-52)) {}

  Split operator()(Split x) const {
    const double main = (x.main + coarse_) - coarse_;
    return {main, (((x.main - main) + x.rest) + fine_) - fine_};
  }

 private:
  /// With a step of 2^-50 of `total` or less, sums up to four times it are exact. Adding
  /// 1.5 x 2^52 steps to a number pushes the bits below one step out of it.
  static double rounder_for(double total) {
    return std::ldexp(6.0, std::ilogb(std::fmax(total, 1e-280)));
  }

  double coarse_ = 0;
  double fine_ = 0;
};

}  // namespace pexsbm
