#pragma once

#include <optional>

#include "core/likelihood/bernoulli_bounds.hpp"
#include "core/likelihood/edge_model.hpp"

namespace pexsbm {

/// For blocks that lie within the tables.
struct TabledBeta {
  const double* by_edges;
  const double* by_zeros;
  const double* by_dyads;

  double log_marginal(Dyads dyads, Dyads edges) const {
    return by_edges[edges] + by_zeros[dyads - edges] - by_dyads[dyads];
  }
};

/// Binary edges whose block probabilities are Beta(a, b): equation (1) of the paper.
class BetaBernoulli {
 public:
  using Statistic = int;
  static constexpr const char* name = "binary";
  static constexpr WeightDomain domain = WeightDomain::binary;
  static std::vector<Parameter> parameters();

  BetaBernoulli(const Parameters& values, const Observations& seen);
  BetaBernoulli with_learnt(const LearntValues& values) const;

  BernoulliBounds batch_bounder(int nodes, BernoulliBounds::Part part = {1, false}) const {
    return {tables_, nodes, best_instruction_set(), part};
  }
  const BetaTables& beta_tables() const { return tables_; }
  static int statistic(double weight) { return weight != 0 ? 1 : 0; }
  [[gnu::always_inline]] double log_marginal(Dyads dyads, int edges) const {
    return dyads < tables_.dyads.size() ? tables().log_marginal(dyads, edges)
                                        : log_marginal_beyond_tables(dyads, edges);
  }
  std::optional<TabledBeta> tabled(double most_dyads) const {
    if (std::min(largest_block_, most_dyads) >= static_cast<double>(tables_.dyads.size()))
      return std::nullopt;
    return tables();
  }
  static double log_constant(double /*weight*/) { return 0; }

  DyadMoments moments(const Block& block, double weight) const;
  double log_predictive(const Block& block, double weight) const;
  BlockMean draw(const Block& block, Random& random) const;
  double mean(const Block& block) const;
  double quantile(const Block& block, double probability) const;
  double probability(const Block& block) const { return mean(block); }

 private:
  BetaBernoulli(BetaTables tables, double largest_block)
      : tables_(std::move(tables)), largest_block_(largest_block) {}

  TabledBeta tables() const {
    return {tables_.edges.data(), tables_.zeros.data(), tables_.dyads.data()};
  }
  [[gnu::noinline, gnu::pure]] double log_marginal_beyond_tables(Dyads dyads, int edges) const {
    return tables_.edges(edges) + tables_.zeros(dyads - edges) - tables_.dyads(dyads);
  }

  BetaTables tables_;
  double largest_block_;
};

}  // namespace pexsbm
