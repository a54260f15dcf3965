// Binary edges whose block probabilities are Beta(a, b): equation (1) of the paper.

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/bernoulli_screen.hpp"

namespace pexsbm {
namespace {

/// For blocks that lie within the tables.
struct TabledBeta {
  const double* by_edges;
  const double* by_gaps;
  const double* by_dyads;

  double log_marginal(Dyads dyads, Dyads edges) const {
    return by_edges[edges] + by_gaps[dyads - edges] - by_dyads[dyads];
  }
};

class BetaBernoulli {
 public:
  using Statistic = int;
  static constexpr WeightDomain domain = WeightDomain::binary;

  BetaBernoulli(const Parameters& parameters, const Network& network)
      : tables_(
            tables_for(number(parameters, "a"), number(parameters, "b"), largest_block(network))),
        all_tabled_(largest_block(network) < static_cast<double>(tables_.dyads.size())) {}

  BernoulliScreen screen(int nodes) const { return {tables_, nodes}; }
  static int statistic(double weight) { return weight != 0 ? 1 : 0; }
  double log_marginal(Dyads dyads, int edges) const {
    return dyads < tables_.dyads.size() ? tables().log_marginal(dyads, edges)
                                        : log_marginal_beyond_tables(dyads, edges);
  }
  std::optional<TabledBeta> tabled() const {
    return all_tabled_ ? std::optional(tables()) : std::nullopt;
  }
  static double log_constant(double /*weight*/) { return 0; }

  DyadMoments moments(const Block& block, double weight) const {
    const double total = tables_.a + tables_.b + block.dyads;
    const double own =
        weight != 0 ? tables_.a + block.tally.sum : tables_.b + (block.dyads - block.tally.sum);
    return {std::log(own / total), digamma(own) - digamma(total), trigamma(own) - trigamma(total)};
  }
  double mean(const Block& block) const {
    return (tables_.a + block.tally.sum) / (tables_.a + tables_.b + block.dyads);
  }
  double probability(const Block& block) const { return mean(block); }

 private:
  /// With room for the lanes of a row that are computed and then not used.
  static double largest_block(const Network& network) {
    return 2 * (network.dyads() + network.size());
  }
  static BetaTables tables_for(double a, double b, double size) {
    return {a, b, {a, size}, {b, size}, {a + b, size}};
  }
  TabledBeta tables() const {
    return {tables_.edges.data(), tables_.gaps.data(), tables_.dyads.data()};
  }
  [[gnu::noinline, gnu::pure]] double log_marginal_beyond_tables(Dyads dyads, int edges) const {
    return tables_.edges(edges) + tables_.gaps(dyads - edges) - tables_.dyads(dyads);
  }

  BetaTables tables_;
  bool all_tabled_;
};

}  // namespace

LikelihoodKind binary_edges() {
  return likelihood_kind<BetaBernoulli>(
      "binary", {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
                 {.name = "b", .fallback = 1.0, .lower = 1e-9, .upper = 1e9}});
}

}  // namespace pexsbm
