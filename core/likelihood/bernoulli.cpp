#include "core/likelihood/bernoulli.hpp"

#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

BetaTables tables_for(double a, double b, double size) {
  return {a, b, {a, size}, {b, size}, {a + b, size}};
}

}  // namespace

std::vector<Parameter> BetaBernoulli::parameters() {
  constexpr auto gamma = Hyperprior::Family::gamma;
  return {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9, .hyperprior = gamma},
          {.name = "b", .fallback = 1.0, .lower = 1e-9, .upper = 1e9, .hyperprior = gamma}};
}

BetaBernoulli::BetaBernoulli(const Parameters& values, const Observations& seen)
    : tables_(tables_for(starting_number(values, "a"), starting_number(values, "b"),
                         seen.largest_block())),
      largest_block_(seen.largest_block()) {}

BetaBernoulli BetaBernoulli::with_learnt(const LearntValues& values) const {
  const double a = values.a.value_or(tables_.a);
  const double b = values.b.value_or(tables_.b);
  const auto table = [&](double x) { return LogRisingTable::by_recurrence(x, values.table_size); };
  return {BetaTables{a, b, table(a), table(b), table(a + b)}, largest_block_};
}

DyadMoments BetaBernoulli::moments(const Block& block, double weight) const {
  const double total = tables_.a + tables_.b + block.dyads;
  const double own =
      weight != 0 ? tables_.a + block.stats.sum : tables_.b + (block.dyads - block.stats.sum);
  return {std::log(own / total), digamma(own) - digamma(total), trigamma(own) - trigamma(total)};
}

double BetaBernoulli::log_predictive(const Block& block, double weight) const {
  const double own =
      weight != 0 ? tables_.a + block.stats.sum : tables_.b + (block.dyads - block.stats.sum);
  return std::log(own / (tables_.a + tables_.b + block.dyads));
}

BlockMean BetaBernoulli::draw(const Block& block, Random& random) const {
  const double edges = draw_gamma(tables_.a + block.stats.sum, random);
  return {edges / (edges + draw_gamma(tables_.b + (block.dyads - block.stats.sum), random))};
}

double BetaBernoulli::mean(const Block& block) const {
  return (tables_.a + block.stats.sum) / (tables_.a + tables_.b + block.dyads);
}

double BetaBernoulli::quantile(const Block& block, double probability) const {
  return beta_quantile(tables_.a + block.stats.sum, tables_.b + (block.dyads - block.stats.sum),
                       probability);
}

}  // namespace pexsbm
