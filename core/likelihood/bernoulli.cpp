#include "core/likelihood/bernoulli.hpp"

namespace pexsbm {
namespace {

/// With room for the lanes of a row that are computed and then not used.
double largest_block(const Network& network) { return 2 * (network.dyads() + network.size()); }

BetaTables tables_for(double a, double b, double size) {
  return {a, b, {a, size}, {b, size}, {a + b, size}};
}

}  // namespace

std::vector<Parameter> BetaBernoulli::parameters() {
  return {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
          {.name = "b", .fallback = 1.0, .lower = 1e-9, .upper = 1e9}};
}

BetaBernoulli::BetaBernoulli(const Parameters& values, const Network& network)
    : tables_(tables_for(number(values, "a"), number(values, "b"), largest_block(network))),
      all_tabled_(largest_block(network) < static_cast<double>(tables_.dyads.size())) {}

DyadMoments BetaBernoulli::moments(const Block& block, double weight) const {
  const double total = tables_.a + tables_.b + block.dyads;
  const double own =
      weight != 0 ? tables_.a + block.tally.sum : tables_.b + (block.dyads - block.tally.sum);
  return {std::log(own / total), digamma(own) - digamma(total), trigamma(own) - trigamma(total)};
}

double BetaBernoulli::mean(const Block& block) const {
  return (tables_.a + block.tally.sum) / (tables_.a + tables_.b + block.dyads);
}

double BetaBernoulli::quantile(const Block& block, double probability) const {
  return beta_quantile(tables_.a + block.tally.sum, tables_.b + (block.dyads - block.tally.sum),
                       probability);
}

}  // namespace pexsbm
