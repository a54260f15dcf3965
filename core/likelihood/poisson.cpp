#include "core/likelihood/poisson.hpp"

namespace pexsbm {
namespace {

double total_weight(const Network& network) {
  double total = 0;
  for (const Edge& edge : network.edges()) total += edge.weight;
  return total;
}

}  // namespace

std::vector<Parameter> GammaPoisson::parameters() {
  return {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
          {.name = "b", .fallback = Automatic{}, .lower = 1e-12, .upper = 1e12}};
}

GammaPoisson::GammaPoisson(const Parameters& values, const Network& network)
    : a_(number(values, "a")),
      // By default the prior's mean is the network's mean count, or 1 if that is larger.
      b_(std::holds_alternative<Automatic>(values.at("b"))
             ? a_ / std::max(1.0, total_weight(network) / std::max(1.0, network.dyads()))
             : number(values, "b")),
      sums_(a_, total_weight(network)),
      log_rates_(std::min<std::size_t>(static_cast<std::size_t>(network.dyads()) + 1,
                                       LogRisingTable::largest_size)) {
  for (std::size_t n = 0; n < log_rates_.size(); ++n) {
    log_rates_[n] = std::log(b_ + static_cast<double>(n));
  }
}

DyadMoments GammaPoisson::moments(const Block& block, double y) const {
  const double shape = a_ + block.tally.sum;
  const double rate = b_ + block.dyads;
  const double log_none = -shape * std::log1p(1 / rate);
  if (y == 0) return {log_none, -shape / rate, shape / (rate * rate)};
  // Cov(log lambda, lambda) = 1 / rate.
  return {log_none + log_rising(shape, y) - y * std::log1p(rate) + log_constant(y),
          y * (digamma(shape) - std::log(rate)) - shape / rate + log_constant(y),
          y * y * trigamma(shape) + shape / (rate * rate) - 2 * y / rate};
}

double GammaPoisson::quantile(const Block& block, double probability) const {
  return gamma_quantile(a_ + block.tally.sum, probability) / (b_ + block.dyads);
}

}  // namespace pexsbm
