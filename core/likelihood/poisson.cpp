#include "core/likelihood/poisson.hpp"

#include "core/numeric/widest.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

using FourDoubles [[gnu::vector_size(32), gnu::may_alias, gnu::aligned(8)]] = double;

double total_weight(const Observations& seen) {
  double total = 0;
  for (const Edge& edge : seen.edges) total += edge.weight;
  return total;
}

}  // namespace

std::vector<Parameter> GammaPoisson::parameters() {
  constexpr auto gamma = Hyperprior::Family::gamma;
  return {
      {.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9, .hyperprior = gamma},
      {.name = "b", .fallback = Automatic{}, .lower = 1e-12, .upper = 1e12, .hyperprior = gamma}};
}

GammaPoisson::GammaPoisson(const Parameters& values, const Observations& seen)
    // By default the prior's mean is the network's mean count, or 1 if that is larger.
    : automatic_mean_(std::holds_alternative<Automatic>(values.at("b"))
                          ? std::max(1.0, total_weight(seen) / std::max(1.0, seen.dyads))
                          : 0),
      a_(starting_number(values, "a")),
      b_(automatic_mean_ > 0 ? a_ / automatic_mean_ : starting_number(values, "b")),
      largest_block_(seen.largest_block()),
      sums_(a_, total_weight(seen)),
      log_rates_(std::min<std::size_t>(static_cast<std::size_t>(largest_block_) + 1,
                                       LogRisingTable::largest_size)) {
  tabulate_rates();
}

GammaPoisson::GammaPoisson(const GammaPoisson& other, const LearntValues& values)
    : automatic_mean_(other.automatic_mean_),
      a_(values.a.value_or(other.a_)),
      b_(automatic_mean_ > 0 ? a_ / automatic_mean_ : values.b.value_or(other.b_)),
      largest_block_(other.largest_block_),
      sums_(LogRisingTable::by_recurrence(a_, values.table_size)),
      log_rates_(values.table_size) {
  tabulate_rates();
}

void GammaPoisson::tabulate_rates() {
  for (std::size_t n = 0; n < log_rates_.size(); ++n) {
    log_rates_[n] = std::log(b_ + static_cast<double>(n));
  }
}

void GammaPoisson::add_joins(std::span<const Join<Statistic>> joins, std::ptrdiff_t width,
                             int count, double* logs) const {
  with_wide_vectors([&] {
    const double* const table = sums_.data();
    const std::int64_t size = sums_.size();
    for (const auto [planes, dyads, sum] : joins) {
      const auto weight = static_cast<double>(sum);
      for (std::ptrdiff_t first = 0; first < count; first += 4) {
        std::array<Statistic, 4> sums{};
        for (int i = 0; i < 4; ++i) sums[i] = std::bit_cast<Statistic>(planes[first + i]) + sum;
        const FourDoubles after =
            ((sums[0] | sums[1]) | (sums[2] | sums[3])) < size
                ? FourDoubles{table[sums[0]], table[sums[1]], table[sums[2]], table[sums[3]]}
                : FourDoubles{sums_(sums[0]), sums_(sums[1]), sums_(sums[2]), sums_(sums[3])};
        *reinterpret_cast<FourDoubles*>(logs + first) +=
            after - *reinterpret_cast<const FourDoubles*>(planes + width + first) -
            *reinterpret_cast<const FourDoubles*>(planes + 2 * width + first) * weight;
      }
    }
  });
}

double GammaPoisson::log_predictive(const Block& block, double y) const {
  const double shape = a_ + block.stats.sum;
  const double rate = b_ + block.dyads;
  const double log_none = -shape * std::log1p(1 / rate);
  return y == 0 ? log_none
                : log_none + log_rising(shape, y) - y * std::log1p(rate) + log_constant(y);
}

BlockMean GammaPoisson::draw(const Block& block, Random& random) const {
  return {draw_gamma(a_ + block.stats.sum, random) / (b_ + block.dyads)};
}

DyadMoments GammaPoisson::moments(const Block& block, double y) const {
  const double shape = a_ + block.stats.sum;
  const double rate = b_ + block.dyads;
  if (y == 0) return {log_predictive(block, 0), -shape / rate, shape / (rate * rate)};
  // Cov(log lambda, lambda) = 1 / rate.
  return {log_predictive(block, y),
          y * (digamma(shape) - std::log(rate)) - shape / rate + log_constant(y),
          y * y * trigamma(shape) + shape / (rate * rate) - 2 * y / rate};
}

double GammaPoisson::quantile(const Block& block, double probability) const {
  return gamma_quantile(a_ + block.stats.sum, probability) / (b_ + block.dyads);
}

}  // namespace pexsbm
