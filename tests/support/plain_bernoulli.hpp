#pragma once

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm::testing {

/// Binary edges for the sampler alone: lgamma for every term, and no tables and no bounds.
struct PlainBernoulli {
  using Statistic = int;
  static constexpr WeightDomain domain = WeightDomain::binary;

  PlainBernoulli(const Parameters& parameters, const Observations& /*seen*/ = {})
      : a(number(parameters, "a")), b(number(parameters, "b")) {}
  static int statistic(double /*weight*/) { return 1; }
  double log_marginal(Dyads dyads, int edges) const {
    return log_beta(a + edges, b + static_cast<double>(dyads - edges)) - log_beta(a, b);
  }
  static double log_constant(double /*weight*/) { return 0; }

  // The concept asks for these, but only summaries call them.
  static DyadMoments moments(const Block& block, double weight);
  static double log_predictive(const Block& block, double weight);
  static BlockMean draw(const Block& block, Random& random);
  static double mean(const Block& block);
  static double quantile(const Block& block, double probability);
  static double probability(const Block& block);

  double a;
  double b;
};

}  // namespace pexsbm::testing
