#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/numeric/log_gamma_pieces.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {

/// log Gamma(x + n) - log Gamma(x) for whole n: a table up to a size, and polynomials beyond.
class LogRisingTable {
 public:
  /// Small enough that three tables stay in a processor's cache.
  static constexpr std::int64_t largest_size = 1 << 17;

  static constexpr int least_size = 32;

  LogRisingTable(double x, double largest_n)
      : x_(x),
        size_(static_cast<std::int64_t>(std::clamp<double>(largest_n + 1, 256, largest_size))),
        values_(size_) {
    for (std::int64_t n = 0; n < size_; ++n) values_[n] = log_rising(x, static_cast<double>(n));
    series_offset_ = values_.back() - series(size_ - 1);
  }

  /// For an x that changes every sweep: one logarithm an entry. `size` is at least `least_size`.
  static LogRisingTable by_recurrence(double x, int size) {
    LogRisingTable table(x, std::vector<double>(size));
    for (int n = 1; n < size; ++n) table.values_[n] = table.values_[n - 1] + std::log(x + (n - 1));
    table.series_offset_ = table.values_.back() - table.series(size - 1);
    return table;
  }

  std::int64_t size() const { return size_; }
  const double* data() const { return values_.data(); }
  double operator()(std::int64_t n) const {
    return n < size_ ? values_[n] : series(n) + series_offset_;
  }

 private:
  LogRisingTable(double x, std::vector<double> values)
      : x_(x), size_(std::ssize(values)), values_(std::move(values)) {}

  double series(std::int64_t n) const { return (*pieces_)(x_ + static_cast<double>(n)); }

  const LogGammaPieces* pieces_ = &LogGammaPieces::shared();
  double x_;
  std::int64_t size_;
  std::vector<double> values_;
  double series_offset_ = 0;
};

}  // namespace pexsbm
