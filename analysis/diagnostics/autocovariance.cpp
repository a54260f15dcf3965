#include "analysis/diagnostics/autocovariance.hpp"

#include <array>
#include <bit>
#include <complex>
#include <unsupported/Eigen/FFT>

namespace pexsbm {

double Autocovariance::at(int lag) {
  constexpr int direct_lags = 400;
  if (lag >= direct_lags) {
    if (all_lags_.empty()) transform();
    return all_lags_[lag];
  }
  // A fixed number of partial sums vectorises, yet adds in the same order at any vector width.
  constexpr int lanes = 8;
  std::array<double, lanes> sums{};
  const int count = centred_.columns() - lag;
  for (int chain = 0; chain < centred_.rows(); ++chain) {
    const double* const x = centred_[chain];
    int i = 0;
    for (; i + lanes <= count; i += lanes) {
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) sums[lane] += x[i + lane] * x[i + lane + lag];
    }
    for (; i < count; ++i) sums[0] += x[i] * x[i + lag];
  }
  double sum = 0;
  for (const double part : sums) sum += part;
  return sum / static_cast<double>(centred_.cells().size());
}

void Autocovariance::transform() {
  const auto length = static_cast<int>(std::bit_ceil(2U * centred_.columns()));
  Eigen::FFT<double> fft;
  std::vector<double> signal(length);
  std::vector<std::complex<double>> spectrum(length);
  std::vector<std::complex<double>> power(length);
  for (int chain = 0; chain < centred_.rows(); ++chain) {
    std::copy_n(centred_[chain], centred_.columns(), signal.begin());
    fft.fwd(spectrum.data(), signal.data(), length);
    for (int i = 0; i < length; ++i) {
      power[i] += std::norm(spectrum[i]) / static_cast<double>(centred_.cells().size());
    }
  }
  all_lags_.resize(length);
  fft.inv(all_lags_.data(), power.data(), length);
}

}  // namespace pexsbm
