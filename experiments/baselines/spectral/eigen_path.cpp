#include "experiments/baselines/spectral/eigen_path.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/numeric/special.hpp"
#include "experiments/baselines/spectral/dense.hpp"

namespace pexsbm {
namespace {

double path_dot(const double* a, const double* b, int length) {
  return std::transform_reduce(a, a + length, b, 0.0);
}

/// Gaussian elimination with row pivoting; the solution replaces `right`.
void solve_small_system(Grid<double>& matrix, std::vector<double>& right) {
  const int order = matrix.rows();
  for (int k = 0; k < order; ++k) {
    int pivot = k;
    for (int i = k + 1; i < order; ++i) {
      if (std::abs(matrix[i][k]) > std::abs(matrix[pivot][k])) pivot = i;
    }
    if (pivot != k) std::swap_ranges(matrix[k], matrix[k] + order, matrix[pivot]);
    std::swap(right[k], right[pivot]);
    // A shift that hits an eigenvalue exactly still has to yield its direction.
    if (matrix[k][k] == 0) matrix[k][k] = 1e-30;
    for (int i = k + 1; i < order; ++i) {
      const double ratio = matrix[i][k] / matrix[k][k];
      for (int j = k + 1; j < order; ++j) matrix[i][j] -= ratio * matrix[k][j];
      right[i] -= ratio * right[k];
    }
  }
  for (int k = order - 1; k >= 0; --k) {
    for (int j = k + 1; j < order; ++j) right[k] -= matrix[k][j] * right[j];
    right[k] /= matrix[k][k];
  }
}

/// M(h) at one h > 0, with room to work.
class LowRankMatrix {
 public:
  LowRankMatrix(const LowRankFamily& family, double h)
      : diagonal_(family.diagonal),
        factors_(family.factors),
        h_(h),
        order_(factors_.columns()),
        rank_(factors_.rows()),
        norm_(h + *std::max_element(diagonal_.begin(), diagonal_.end())),
        inverse_(order_),
        work_(order_),
        capacitance_(rank_, rank_),
        loads_(rank_) {}

  /// Turns the unit vector `x` into a nearby eigenvector and returns its eigenvalue.
  std::optional<double> refine(double* x) {
    for (int iteration = 0; iteration < 8; ++iteration) {
      multiply(x);
      const double value = path_dot(x, work_.data(), order_);
      for (int i = 0; i < order_; ++i) work_[i] -= value * x[i];
      const double residual = std::sqrt(path_dot(work_.data(), work_.data(), order_));
      if (residual <= 1e-12 * norm_) return value;
      if (!shift_by(value) || !solve_and_normalise(x)) break;
    }
    return std::nullopt;
  }

  /// Whether exactly `count` eigenvalues are at least `value`, with the next clearly lower.
  bool leads(double value, int count) {
    if (!shift_by(value - 1e-8 * norm_)) return false;
    int above = 0;
    for (const double inverse : inverse_) above += inverse > 0 ? 1 : 0;
    for (const double small : symmetric_spectrum(capacitance_).values) above += small < 0 ? 1 : 0;
    return above == count;
  }

 private:
  /// work = M x.
  void multiply(const double* x) {
    for (int i = 0; i < order_; ++i) work_[i] = diagonal_[i] * x[i];
    for (int a = 0; a < rank_; ++a) {
      const double load = h_ * path_dot(factors_[a], x, order_);
      for (int i = 0; i < order_; ++i) work_[i] += load * factors_[a][i];
    }
  }

  /// Forms (D - shift)^-1 and the capacitance I / h + Z' (D - shift)^-1 Z, if they exist.
  bool shift_by(double shift) {
    for (int i = 0; i < order_; ++i) inverse_[i] = 1 / (diagonal_[i] - shift);
    for (int a = 0; a < rank_; ++a) {
      for (int i = 0; i < order_; ++i) work_[i] = inverse_[i] * factors_[a][i];
      for (int b = 0; b <= a; ++b) {
        capacitance_[a][b] = capacitance_[b][a] = path_dot(work_.data(), factors_[b], order_);
      }
      capacitance_[a][a] += 1 / h_;
      if (!std::isfinite(capacitance_[a][a])) return false;
    }
    return true;
  }

  /// Replaces x by the direction of (M - shift)^-1 x.
  bool solve_and_normalise(double* x) {
    for (int i = 0; i < order_; ++i) work_[i] = inverse_[i] * x[i];
    for (int a = 0; a < rank_; ++a) loads_[a] = path_dot(factors_[a], work_.data(), order_);
    solve_small_system(capacitance_, loads_);
    for (int a = 0; a < rank_; ++a) {
      for (int i = 0; i < order_; ++i) x[i] -= loads_[a] * factors_[a][i];
    }
    for (int i = 0; i < order_; ++i) x[i] *= inverse_[i];
    const double scale = 1 / std::sqrt(path_dot(x, x, order_));
    for (int i = 0; i < order_; ++i) x[i] *= scale;
    return std::isnormal(scale);
  }

  const std::vector<double>& diagonal_;
  const Grid<double>& factors_;
  double h_;
  int order_;
  int rank_;
  double norm_;  // A bound on the eigenvalues.
  std::vector<double> inverse_;
  std::vector<double> work_;
  Grid<double> capacitance_;
  std::vector<double> loads_;
};

}  // namespace

Grid<double> dense_leading_vectors(const LowRankFamily& family, double h, int count) {
  const int order = count_of(family.diagonal);
  Grid<double> matrix(order, order);
  for (int i = 0; i < order; ++i) {
    matrix[i][i] = family.diagonal[i];
    for (int a = 0; a < family.factors.rows(); ++a) {
      const double* factor = family.factors[a];
      for (int j = 0; j < order; ++j) matrix[i][j] += h * factor[i] * factor[j];
    }
  }
  Grid<double> leading(count, order);
  std::copy_n(symmetric_spectrum(matrix).vectors[0], count * order, leading[0]);
  return leading;
}

const Grid<double>& EigenPath::leading_vectors(double h) {
  // With a rank near the order, iterating costs more than the dense solve.
  const bool low_rank = 4 * family_.factors.rows() <= family_.factors.columns();
  if (vectors_.empty() || !low_rank || h <= 0 || !walk_to(h, 10)) {
    vectors_ = dense_leading_vectors(family_, h, count_);
    h_ = h;
    ++dense_solves_;
  }
  return vectors_;
}

bool EigenPath::walk_to(double h, int halvings_left) {
  if (step_to(h)) return true;
  return halvings_left > 0 && walk_to((h_ + h) / 2, halvings_left - 1) &&
         walk_to(h, halvings_left - 1);
}

bool EigenPath::step_to(double h) {
  LowRankMatrix matrix(family_, h);
  Grid<double> next = vectors_;
  double lowest = infinity;
  for (int k = 0; k < count_; ++k) {
    const std::optional<double> value = matrix.refine(next[k]);
    if (!value) return false;
    lowest = std::min(lowest, *value);
    for (int other = 0; other < k; ++other) {
      if (std::abs(path_dot(next[k], next[other], next.columns())) > 1e-8) return false;
    }
  }
  if (!matrix.leads(lowest, count_)) return false;
  vectors_ = std::move(next);
  h_ = h;
  return true;
}

}  // namespace pexsbm
