#include "core/numeric/log_gamma_pieces.hpp"

#include <cmath>

namespace pexsbm {

const LogGammaPieces& LogGammaPieces::shared() {
  static const LogGammaPieces pieces;
  return pieces;
}

// Stirling's series, (y - 1/2) log y - y + log(2 pi) / 2 + sum_k s_k y^(1 - 2k), term by term.
LogGammaPieces::LogGammaPieces() : pieces_() {
  constexpr std::array series{1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188};
  for (std::uint64_t index = 0; index < pieces_.size(); ++index) {
    auto& [y, c] = pieces_[index];
    y = std::bit_cast<double>((2 * (first_piece + index) + 1) << (shift - 1));
    const double inverse = 1 / y;
    const double log = std::log(y);
    c[0] = (y - 0.5) * log - y + 0.91893853320467274;
    c[1] = log - inverse / 2;
    double power = -inverse;
    for (int n = 2; n < 7; ++n) {
      c[n] = -power * (1.0 / (n * (n - 1)) + inverse / (2 * n));
      power *= -inverse;
    }
    double leading = inverse;
    for (int k = 0; k < 5; ++k) {
      double term = series[k] * leading;
      for (int n = 0; n < 7; ++n) {
        c[n] += term;
        term *= -(2 * k + 1 + n) * inverse / (n + 1);
      }
      leading *= inverse * inverse;
    }
  }
}

}  // namespace pexsbm
