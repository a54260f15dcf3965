#pragma once

#include <cmath>

#include "core/likelihood/edge_model.hpp"

namespace pexsbm {

/// Real weights that are normal with a mean and a variance for each block:
/// variance ~ InverseGamma(a, b) and block mean ~ Normal(mean, variance / kappa).
class NormalInverseGamma {
 public:
  using Statistic = Tally;
  static constexpr const char* name = "real";
  static constexpr WeightDomain domain = WeightDomain::real;
  static std::vector<Parameter> parameters();

  NormalInverseGamma(const Parameters& values, const Network& network);

  Tally statistic(double weight) const {
    const double y = weight - centre_;
    return {std::nearbyint(y / quanta_.sum) * quanta_.sum,
            std::nearbyint(y * y / quanta_.squares) * quanta_.squares};
  }
  double log_marginal(Dyads dyads, const Tally& tally) const {
    const auto n = static_cast<double>(dyads);
    const double fixed = dyads < std::ssize(by_dyads_) ? by_dyads_[dyads] : terms_of_dyads(n);
    return dyads == 0 ? 0 : fixed - (a_ + n / 2) * std::log(posterior({n, tally}).b);
  }
  static double log_constant(double /*weight*/) { return 0; }

  DyadMoments moments(const Block& block, double weight) const;
  double mean(const Block& block) const { return posterior(block).mean + centre_; }
  double probability(const Block& block) const;

 private:
  struct Posterior {
    double mean, kappa, a, b;
  };

  Posterior posterior(const Block& block) const {
    const double kappa = kappa_ + block.dyads;
    const double sum = block.tally.sum + kappa_ * mean_;
    const double mean = sum / kappa;
    const double scatter = block.tally.squares + kappa_ * mean_ * mean_ - sum * mean;
    return {mean, kappa, a_ + block.dyads / 2, b_ + std::max(scatter, 0.0) / 2};
  }
  double terms_of_dyads(double n) const;

  double a_;
  double kappa_;
  double b_ = 1;
  double mean_ = 0;
  double centre_ = 0;
  Tally quanta_;
  std::vector<double> by_dyads_;
};

}  // namespace pexsbm
