// Counts that are Poisson with a Gamma(shape a, rate b) rate for each block.

#include "core/likelihood/adapter.hpp"
#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {
namespace {

double total_weight(const Network& network) {
  double total = 0;
  for (const Edge& edge : network.edges()) total += edge.weight;
  return total;
}

class GammaPoisson {
 public:
  using Statistic = std::int64_t;
  static constexpr WeightDomain domain = WeightDomain::counts;

  GammaPoisson(const Parameters& parameters, const Network& network)
      : a_(number(parameters, "a")),
        // By default the prior's mean is the network's mean count, or 1 if that is larger.
        b_(std::holds_alternative<Automatic>(parameters.at("b"))
               ? a_ / std::max(1.0, total_weight(network) / std::max(1.0, network.dyads()))
               : number(parameters, "b")),
        sums_(a_, total_weight(network)),
        log_rates_(std::min<std::size_t>(static_cast<std::size_t>(network.dyads()) + 1,
                                         LogRisingTable::largest_size)) {
    for (std::size_t n = 0; n < log_rates_.size(); ++n) {
      log_rates_[n] = std::log(b_ + static_cast<double>(n));
    }
  }

  static Statistic statistic(double weight) { return static_cast<Statistic>(weight); }
  double log_marginal(Dyads dyads, Statistic sum) const {
    const double log_rate = dyads < std::ssize(log_rates_)
                                ? log_rates_[dyads]
                                : std::log(b_ + static_cast<double>(dyads));
    return sums_(sum) + a_ * log_rates_[0] - (a_ + static_cast<double>(sum)) * log_rate;
  }
  static double log_constant(double weight) { return -log_gamma(weight + 1); }

  DyadMoments moments(const Block& block, double y) const {
    const double shape = a_ + block.tally.sum;
    const double rate = b_ + block.dyads;
    const double log_none = -shape * std::log1p(1 / rate);
    if (y == 0) return {log_none, -shape / rate, shape / (rate * rate)};
    // Cov(log lambda, lambda) = 1 / rate.
    return {log_none + log_rising(shape, y) - y * std::log1p(rate) + log_constant(y),
            y * (digamma(shape) - std::log(rate)) - shape / rate + log_constant(y),
            y * y * trigamma(shape) + shape / (rate * rate) - 2 * y / rate};
  }
  double mean(const Block& block) const { return (a_ + block.tally.sum) / (b_ + block.dyads); }
  double probability(const Block& block) const { return -std::expm1(moments(block, 0).log_mean); }

 private:
  double a_;
  double b_;
  LogRisingTable sums_;
  std::vector<double> log_rates_;
};

}  // namespace

LikelihoodKind count_edges() {
  return likelihood_kind<GammaPoisson>(
      "counts", {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
                 {.name = "b", .fallback = Automatic{}, .lower = 1e-12, .upper = 1e12}});
}

}  // namespace pexsbm
