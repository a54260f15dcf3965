#pragma once

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {

/// Counts that are Poisson with a Gamma(shape a, rate b) rate for each block.
class GammaPoisson {
 public:
  using Statistic = std::int64_t;
  static constexpr const char* name = "counts";
  static constexpr WeightDomain domain = WeightDomain::counts;
  static std::vector<Parameter> parameters();

  GammaPoisson(const Parameters& values, const Observations& seen);
  GammaPoisson retuned(const Retuning& values) const;

  static Statistic statistic(double weight) { return static_cast<Statistic>(weight); }
  double log_marginal(Dyads dyads, Statistic sum) const {
    const double log_rate = dyads < std::ssize(log_rates_)
                                ? log_rates_[dyads]
                                : std::log(b_ + static_cast<double>(dyads));
    return sums_(sum) + a_ * log_rates_[0] - (a_ + static_cast<double>(sum)) * log_rate;
  }
  static double log_constant(double weight) { return -log_gamma(weight + 1); }

  DyadMoments moments(const Block& block, double y) const;
  double mean(const Block& block) const { return (a_ + block.tally.sum) / (b_ + block.dyads); }
  double quantile(const Block& block, double probability) const;
  double probability(const Block& block) const { return -std::expm1(moments(block, 0).log_mean); }

 private:
  GammaPoisson(const GammaPoisson& other, const Retuning& values);
  void tabulate_rates();

  double automatic_mean_;  ///< The a / b that sets b; 0 if b is given.
  double a_;
  double b_;
  LogRisingTable sums_;
  std::vector<double> log_rates_;
};

}  // namespace pexsbm
