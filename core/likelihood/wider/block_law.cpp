#include "core/likelihood/wider/block_law.hpp"

#include <cmath>

#include "core/numeric/inline_functions.hpp"
#include "core/numeric/vector_loops.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// Sums that should be 0 or more can be slightly below it, from rounding.
[[gnu::always_inline]] inline double at_least_zero(double x) { return x > 0 ? x : 0; }

[[gnu::always_inline]] inline void update_counts(const BlockLaw& law, CountLaw kind,
                                                 double exposure, double count,
                                                 BlockPosterior& posterior) {
  posterior.a = law.a + law.power * count;
  posterior.b =
      law.b + law.power * at_least_zero(kind == CountLaw::bernoulli ? exposure - count : exposure);
}

[[gnu::always_inline]] inline void update_values(const BlockLaw& law, ValueLaw kind, double values,
                                                 double sum, double squares,
                                                 BlockPosterior& posterior) {
  const double n = law.power * values;
  if (kind == ValueLaw::negative_binomial) {
    posterior.shape = law.shape + n * law.size;
    posterior.scale = law.scale + law.power * sum;
    return;
  }
  const double offset = law.power * sum - n * law.mean;
  posterior.kappa = law.kappa + n;
  const double shift = offset / posterior.kappa;
  const double about_mean = law.power * (squares - law.mean * sum) - law.mean * offset;
  posterior.mean = law.mean + shift;
  posterior.shape = law.shape + n / 2;
  posterior.scale = law.scale + at_least_zero(about_mean - offset * shift) / 2;
}

[[gnu::always_inline]] inline double log_gamma_of_count(const BlockLaw& law, double count) {
  const auto index = static_cast<std::int64_t>(count);
  return index < std::ssize(law.log_gammas) ? law.log_gammas[index]
                                            : inline_log_gamma(law.a + law.power * count);
}

/// For Poisson counts it leaves out `log_gamma_of_count`.
[[gnu::always_inline]] inline double of_counts(const BlockLaw& law, CountLaw kind, double exposure,
                                               double count) {
  BlockPosterior p{};
  update_counts(law, kind, exposure, count, p);
  return (kind == CountLaw::bernoulli ? inline_log_beta(p.a, p.b) : -p.a * inline_log(p.b)) -
         law.count_constant;
}

double of_one_block_counts(const BlockLaw& law, double exposure, double count) {
  if (law.counts == CountLaw::none) return 0;
  return of_counts(law, law.counts, exposure, count) +
         (law.counts == CountLaw::poisson ? log_gamma_of_count(law, count) : 0);
}

/// Writes `log_gamma_of_count` for a padded row.
void find_log_gammas(const BlockLaw& law, const double* counts, int width, double* out) {
  if (law.log_gammas.empty()) {
    return for_each_in_vectors(width, [=, a = law.a, power = law.power](std::ptrdiff_t i) {
      out[i] = inline_log_gamma(a + power * counts[i]);
    });
  }
  for (int i = 0; i < width; ++i) out[i] = log_gamma_of_count(law, counts[i]);
}

[[gnu::always_inline]] inline double of_values(const BlockLaw& law, ValueLaw kind, double values,
                                               double sum, double squares) {
  BlockPosterior p{};
  update_values(law, kind, values, sum, squares, p);
  if (kind == ValueLaw::negative_binomial)
    return inline_log_beta(p.shape, p.scale) - law.value_constant;
  const GammaParts gamma = gamma_parts(p.shape);
  return gamma.stirling - inline_log(gamma.divisor * gamma.divisor * p.kappa) / 2 -
         p.shape * inline_log(p.scale) - law.value_constant;
}

/// Calls `action` with a function of a block's index, compiled for the law's own kind.
template <class Action>
auto with_count_terms(const BlockLaw& law, const BlockRow& row, const Action& action) {
  const auto terms = [&](auto kind) {
    return [law, kind, exposures = row.exposures(), counts = row.counts()](std::ptrdiff_t i) {
      return of_counts(law, kind, exposures[i], counts[i]);
    };
  };
  return law.counts == CountLaw::bernoulli
             ? action(terms(std::integral_constant<CountLaw, CountLaw::bernoulli>()))
             : action(terms(std::integral_constant<CountLaw, CountLaw::poisson>()));
}

template <class Action>
auto with_value_terms(const BlockLaw& law, const BlockRow& row, const Action& action) {
  const auto terms = [&](auto kind) {
    return [law, kind, values = law.counts == CountLaw::none ? row.exposures() : row.edges(),
            sums = row.sums(), squares = row.squares()](std::ptrdiff_t i) {
      return of_values(law, kind, values[i], sums[i], squares[i]);
    };
  };
  return law.values == ValueLaw::normal
             ? action(terms(std::integral_constant<ValueLaw, ValueLaw::normal>()))
             : action(terms(std::integral_constant<ValueLaw, ValueLaw::negative_binomial>()));
}

/// `gamma(shape)` and `normal()` stand for variates.
BlockParameters parameters_from(const BlockLaw& law, const BlockPosterior& p, const auto& gamma,
                                const auto& normal) {
  BlockParameters drawn;
  if (law.counts != CountLaw::none) {
    drawn.rate = gamma(p.a);
    drawn.rate /= law.counts == CountLaw::bernoulli ? gamma(p.b) : p.b;
  }
  if (law.values == ValueLaw::negative_binomial) {
    drawn.location = gamma(p.scale);
    drawn.location /= gamma(p.shape);
  } else if (law.values == ValueLaw::normal) {
    drawn.precision = gamma(p.shape) / p.scale;
    drawn.location = p.mean + normal() / std::sqrt(p.kappa * drawn.precision);
  }
  return drawn;
}

}  // namespace

BlockLaw BlockLaw::normalised() const {
  BlockLaw law = *this;
  law.log_b = std::log(b);
  law.count_constant = law.value_constant = 0;
  law.count_constant = of_one_block_counts(law, 0, 0);
  if (values != ValueLaw::none) law.value_constant = of_values(law, values, 0, 0, 0);
  return law;
}

double BlockLaw::log_marginal(double pairs, const WiderSums& sums) const {
  return log_marginal_of_values(pairs, sums) +
         of_one_block_counts(*this, pairs - sums.unobserved, sums.count);
}

double BlockLaw::log_marginal_of_values(double pairs, const WiderSums& sums) const {
  const double n = counts == CountLaw::none ? pairs - sums.unobserved : sums.edges;
  return values == ValueLaw::none || n == 0 ? 0
                                            : of_values(*this, values, n, sums.sum, sums.squares);
}

void BlockLaw::log_marginals(const BlockRow& row, double* out) const {
  const int width = row.width();
  counts == CountLaw::poisson ? find_log_gammas(*this, row.counts(), width, out)
                              : void(std::fill_n(out, width, 0.0));
  if (counts != CountLaw::none) {
    with_count_terms(*this, row, [&](const auto& term) {
      for_each_in_vectors(width, [=](std::ptrdiff_t i) { out[i] += term(i); });
    });
  }
  if (values == ValueLaw::none) return;
  with_value_terms(*this, row, [&](const auto& term) {
    for_each_in_vectors(width, [=](std::ptrdiff_t i) { out[i] += term(i); });
  });
}

double BlockLaw::log_marginal_of_counts(const BlockRow& row) const {
  if (counts == CountLaw::none) return 0;
  const int width = row.width();
  double sum =
      with_count_terms(*this, row, [&](const auto& term) { return sum_in_vectors(width, term); });
  if (counts == CountLaw::bernoulli) return sum;
  if (log_gammas.empty()) {
    return sum +
           sum_in_vectors(width, [first = a, times = power, seen = row.counts()](std::ptrdiff_t i) {
             return inline_log_gamma(first + times * seen[i]);
           });
  }
  for (int i = 0; i < width; ++i) sum += log_gamma_of_count(*this, row.counts()[i]);
  return sum;
}

double BlockLaw::log_marginal_of_values(const BlockRow& row) const {
  if (values == ValueLaw::none) return 0;
  return with_value_terms(*this, row,
                          [&](const auto& term) { return sum_in_vectors(row.width(), term); });
}

BlockPosterior BlockLaw::posterior(double pairs, const WiderSums& sums) const {
  const double exposure = pairs - sums.unobserved;
  BlockPosterior found{};
  update_counts(*this, counts, exposure, sums.count, found);
  if (values != ValueLaw::none)
    update_values(*this, values, counts == CountLaw::none ? exposure : sums.edges, sums.sum,
                  sums.squares, found);
  return found;
}

BlockParameters BlockLaw::draw(const BlockPosterior& posterior, Random& random) const {
  return parameters_from(
      *this, posterior, [&](double of_shape) { return draw_gamma(of_shape, random); },
      [&] { return random.normal(); });
}

BlockParameters BlockLaw::typical(const BlockPosterior& posterior) const {
  return parameters_from(*this, posterior, std::identity(), [] { return 0.0; });
}

}  // namespace pexsbm
