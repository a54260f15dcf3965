#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "core/numeric/special.hpp"

namespace pexsbm {

/// log Gamma(y) for y from 16 on, to its last few bits and in a fraction of a logarithm's time.
/// Each of 64 pieces of a power of two has Taylor's polynomial about its middle.
class LogGammaPieces {
 public:
  static const LogGammaPieces& shared();

  double operator()(double y) const {
    const std::uint64_t index = (std::bit_cast<std::uint64_t>(y) >> shift) - first_piece;
    if (index >= pieces_.size()) [[unlikely]]
      return log_gamma(y);
    const auto& [middle, c] = pieces_[index];
    const double d = y - middle;
    const double d2 = d * d;
    return c[0] + (d * c[1] + d2 * ((c[2] + d * c[3]) + d2 * (c[4] + d * c[5] + d2 * c[6])));
  }

 private:
  static constexpr unsigned bits = 6;
  static constexpr unsigned shift = 52 - bits;
  static constexpr std::uint64_t first_piece = std::bit_cast<std::uint64_t>(16.0) >> shift;
  /// Up to 2^32, which is past any block's dyads.
  static constexpr unsigned octaves = 28;

  struct alignas(64) Piece {
    double middle;
    std::array<double, 7> coefficients;
  };

  LogGammaPieces();

  std::array<Piece, (octaves << bits)> pieces_;
};

}  // namespace pexsbm
