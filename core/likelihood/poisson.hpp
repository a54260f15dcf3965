#pragma once

#include <bit>

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {

/// For blocks whose dyads lie within the table.
struct TabledGamma {
  const LogRisingTable* sums;
  const double* log_rates;
  double a;
  double offset;

  [[gnu::always_inline]] double log_marginal(Dyads dyads, std::int64_t sum) const {
    return (*sums)(sum) + offset - (a + static_cast<double>(sum)) * log_rates[dyads];
  }
};

/// Counts that are Poisson with a Gamma(shape a, rate b) rate for each block.
class GammaPoisson {
 public:
  using Statistic = std::int64_t;
  static constexpr const char* name = "counts";
  static constexpr WeightDomain domain = WeightDomain::counts;
  static std::vector<Parameter> parameters();

  GammaPoisson(const Parameters& values, const Observations& seen);
  GammaPoisson with_learnt(const LearntValues& values) const { return {*this, values}; }

  static Statistic statistic(double weight) { return static_cast<Statistic>(weight); }
  [[gnu::always_inline]] double log_marginal(Dyads dyads, Statistic sum) const {
    return sums_(sum) + a_ * log_rates_[0] - (a_ + static_cast<double>(sum)) * log_rate(dyads);
  }
  std::optional<TabledGamma> tabled(double most_dyads) const {
    if (std::min(largest_block_, most_dyads) >= static_cast<double>(log_rates_.size()))
      return std::nullopt;
    return TabledGamma{&sums_, log_rates_.data(), a_, a_ * log_rates_[0]};
  }

  static constexpr int join_planes = 3;
  std::array<double, join_planes> join_terms(Dyads dyads, Statistic sum, Dyads added) const {
    return {std::bit_cast<double>(sum), sums_(sum), log_rate(dyads + added)};
  }
  void add_joins(std::span<const Join<Statistic>> joins, std::ptrdiff_t width, int count,
                 double* logs) const;

  static double log_constant(double weight) { return -log_gamma(weight + 1); }

  DyadMoments moments(const Block& block, double y) const;
  double log_predictive(const Block& block, double y) const;
  BlockMean draw(const Block& block, Random& random) const;
  double mean(const Block& block) const { return (a_ + block.stats.sum) / (b_ + block.dyads); }
  double quantile(const Block& block, double probability) const;
  double probability(const Block& block) const { return -std::expm1(log_predictive(block, 0)); }

 private:
  GammaPoisson(const GammaPoisson& other, const LearntValues& values);
  void tabulate_rates();
  double log_rate(Dyads dyads) const {
    return dyads < std::ssize(log_rates_) ? log_rates_[dyads]
                                          : std::log(b_ + static_cast<double>(dyads));
  }

  double automatic_mean_;  ///< The a / b that sets b; 0 if b is given.
  double a_;
  double b_;
  double largest_block_;
  LogRisingTable sums_;
  std::vector<double> log_rates_;
};

}  // namespace pexsbm
