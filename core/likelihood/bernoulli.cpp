// Binary edges whose block probabilities are Beta(a, b): equation (1) of the paper.

#include "core/likelihood/adapter.hpp"
#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {
namespace {

class BetaBernoulli {
 public:
  using Statistic = int;
  static constexpr WeightDomain domain = WeightDomain::binary;

  BetaBernoulli(const Parameters& parameters, const Network& network)
      : a_(number(parameters, "a")),
        b_(number(parameters, "b")),
        edges_(a_, network.dyads()),
        gaps_(b_, network.dyads()),
        dyads_(a_ + b_, network.dyads()) {}

  static int statistic(double weight) { return weight != 0 ? 1 : 0; }
  double log_marginal(Dyads dyads, int edges) const {
    if (dyads < dyads_.size()) [[likely]] {
      return edges_[edges] + gaps_[dyads - edges] - dyads_[dyads];
    }
    return log_marginal_beyond_tables(dyads, edges);
  }
  static double log_constant(double /*weight*/) { return 0; }

  DyadMoments moments(const Block& block, double weight) const {
    const double total = a_ + b_ + block.dyads;
    const double own = weight != 0 ? a_ + block.tally.sum : b_ + (block.dyads - block.tally.sum);
    return {std::log(own / total), digamma(own) - digamma(total), trigamma(own) - trigamma(total)};
  }
  double mean(const Block& block) const { return (a_ + block.tally.sum) / (a_ + b_ + block.dyads); }
  double probability(const Block& block) const { return mean(block); }

 private:
  [[gnu::noinline, gnu::pure]] double log_marginal_beyond_tables(Dyads dyads, int edges) const {
    return edges_(edges) + gaps_(dyads - edges) - dyads_(dyads);
  }

  double a_;
  double b_;
  LogRisingTable edges_;
  LogRisingTable gaps_;
  LogRisingTable dyads_;
};

}  // namespace

LikelihoodKind binary_edges() {
  return likelihood_kind<BetaBernoulli>(
      "binary", {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
                 {.name = "b", .fallback = 1.0, .lower = 1e-9, .upper = 1e9}});
}

}  // namespace pexsbm
