#pragma once

#include <cmath>

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/split_grid.hpp"

namespace pexsbm {

/// Real weights that are normal with a mean and a variance for each block:
/// variance ~ InverseGamma(a, b) and block mean ~ Normal(mean, variance / kappa).
class NormalInverseGamma {
 public:
  using Statistic = SufficientStats;
  static constexpr const char* name = "real";
  static constexpr WeightDomain domain = WeightDomain::real;
  static std::vector<Parameter> parameters();

  /// Throws InputError if the weights span more digits than a SufficientStats keeps.
  NormalInverseGamma(const Parameters& values, const Observations& seen);

  SufficientStats statistic(double weight) const {
    const Split y = grid_of_sums_({weight - centre_});
    const Split square = grid_of_squares_(exact_square(weight - centre_));
    return {y.main, square.main, y.rest, square.rest};
  }
  [[gnu::always_inline]] double log_marginal(Dyads dyads, const SufficientStats& stats) const {
    const auto n = static_cast<double>(dyads);
    return dyads == 0 ? 0 : fixed_part(dyads) - (a_ + n / 2) * std::log(posterior({n, stats}).b);
  }
  void log_marginals(const double* dyads, const SufficientStats* stats,
                     std::span<double> values) const;

  static constexpr int join_planes = 5;
  std::array<double, join_planes> join_terms(Dyads dyads, const SufficientStats& stats,
                                             Dyads added) const;
  static void add_joins(std::span<const Join<SufficientStats>> joins, std::ptrdiff_t width,
                        int count, double* logs);

  static double log_constant(double /*weight*/) { return 0; }

  DyadMoments moments(const Block& block, double weight) const;
  double log_predictive(const Block& block, double weight) const;
  BlockMean draw(const Block& block, Random& random) const;
  double mean(const Block& block) const { return posterior(block).mean + centre_; }
  double quantile(const Block& block, double probability) const;
  double probability(const Block& block) const;

 private:
  struct Posterior {
    double mean, kappa, a, b;
  };

  /// Its b has lost log10(squares / b) of its 16 digits, which is too many unless `is_precise`.
  [[gnu::always_inline]] Posterior quick_posterior(double dyads, const SufficientStats& stats,
                                                   bool& is_precise) const {
    const double kappa = kappa_ + dyads;
    const double sum = stats.sum + stats.sum_rest + kappa_ * mean_;
    const double squares = stats.squares + stats.squares_rest + kappa_ * mean_ * mean_;
    const double mean = sum / kappa;
    const double b = b_ + (squares - sum * mean) / 2;
    is_precise = b > 1e-4 * squares;
    return {mean, kappa, a_ + dyads / 2, b};
  }
  [[gnu::always_inline]] Posterior posterior(const Block& block) const {
    bool is_precise = false;
    Posterior found = quick_posterior(block.dyads, block.stats, is_precise);
    if (!is_precise) found.b = b_without_cancellation(block);
    return found;
  }
  double fixed_part(Dyads dyads) const {
    return dyads < std::ssize(by_dyads_) ? by_dyads_[dyads]
                                         : terms_of_dyads(static_cast<double>(dyads));
  }
  [[gnu::pure]] double b_without_cancellation(const Block& block) const;
  double terms_of_dyads(double n) const;
  void check_precision(const Observations& seen) const;

  double a_;
  double kappa_;
  double b_ = 1;
  double mean_ = 0;
  double centre_ = 0;
  SplitGrid grid_of_sums_;
  SplitGrid grid_of_squares_;
  std::vector<double> by_dyads_;
};

}  // namespace pexsbm
