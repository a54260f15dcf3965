#include "core/likelihood/gaussian.hpp"

#include <algorithm>
#include <numbers>

#include "core/numeric/inline_log.hpp"
#include "core/numeric/log_rising_table.hpp"
#include "core/numeric/widest.hpp"
#include "core/random/variates.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {
namespace {

/// Unlike the mean, it stays among the weights when one of them is far from the rest.
double median_weight(std::span<const Edge> edges) {
  std::vector<double> weights;
  weights.reserve(edges.size());
  for (const Edge& edge : edges) weights.push_back(edge.weight);
  const auto middle = weights.begin() + std::ssize(weights) / 2;
  std::nth_element(weights.begin(), middle, weights.end());
  return weights.empty() ? 0 : *middle;
}

struct Spread {
  double mean;
  double rest_of_mean;
  double scatter;
};

/// The scatter is Q - S^2 / n, for the sum S and squares Q. With c = S / n rounded and r = S - n c,
/// that is (Q - c S) - S r / n, and a fused multiply-add gives each of those two differences with
/// no rounding before it.
Spread spread_of(double n, const SufficientStats& stats) {
  const Split sum = exact_sum(stats.sum, stats.sum_rest);
  const Split squares = exact_sum(stats.squares, stats.squares_rest);
  const double c = sum.main / n;
  const double r = std::fma(-n, c, sum.main) + sum.rest;
  const double scatter = std::fma(-c, sum.main, squares.main) + (squares.rest - c * (sum.rest + r));
  return {c, r / n, std::max(scatter, 0.0)};
}

}  // namespace

std::vector<Parameter> NormalInverseGamma::parameters() {
  return {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
          {.name = "b", .fallback = Automatic{}, .upper = 1e200},
          {.name = "mean", .fallback = Automatic{}, .lower = -1e100, .upper = 1e100},
          {.name = "kappa", .fallback = 0.5, .lower = 1e-9, .upper = 1e9}};
}

NormalInverseGamma::NormalInverseGamma(const Parameters& values, const Observations& seen)
    : a_(number(values, "a")), kappa_(number(values, "kappa")) {
  const double dyads = std::max(1.0, seen.dyads);
  const double absent = seen.dyads - static_cast<double>(seen.edges.size());
  double average = 0;
  for (const Edge& edge : seen.edges) average += edge.weight / dyads;
  // Centring avoids cancellation when weights lie far from 0. With a dyad of weight 0 they do
  // not, and such a dyad must add nothing.
  centre_ = absent == 0 ? median_weight(seen.edges) : 0;
  double variance = absent * average * average / dyads;
  SufficientStats total;
  for (const Edge& edge : seen.edges) {
    variance += (edge.weight - average) * (edge.weight - average) / dyads;
    total += {std::abs(edge.weight - centre_), (edge.weight - centre_) * (edge.weight - centre_)};
  }
  grid_of_sums_ = {total.sum, seen.dyads - absent};
  grid_of_squares_ = {total.squares, seen.dyads - absent};

  const auto given = [&](const char* key, double fallback) {
    return std::holds_alternative<double>(values.at(key)) ? number(values, key) : fallback;
  };
  mean_ = given("mean", average) - centre_;
  b_ = given("b", a_ * (variance > 1e-24 * average * average ? variance : 1.0) / 2);
  check_precision(seen);
  by_dyads_.resize(std::min<std::size_t>(static_cast<std::size_t>(seen.dyads) + 1,
                                         LogRisingTable::largest_size));
  for (std::size_t n = 0; n < by_dyads_.size(); ++n) {
    by_dyads_[n] = terms_of_dyads(static_cast<double>(n));
  }
}

/// A block's log marginal moves by about (a + 1) e / b' when one square is off by e, and b' is at
/// least what that one weight alone would make it.
void NormalInverseGamma::check_precision(const Observations& seen) const {
  constexpr double most_error_in_log_likelihood = 0.01;
  double error = 0;
  double largest = 0;
  for (const Edge& edge : seen.edges) {
    const double y = edge.weight - centre_;
    const Split square = exact_square(y);
    const SufficientStats kept = statistic(edge.weight);
    const double lost = std::abs(square.main - kept.squares + square.rest - kept.squares_rest) +
                        2 * std::abs(y * (y - kept.sum - kept.sum_rest));
    error += (a_ + 1) * lost / (b_ + kappa_ / (kappa_ + 1) * (y - mean_) * (y - mean_) / 2);
    if (std::abs(edge.weight) > std::abs(largest)) largest = edge.weight;
  }
  if (error <= most_error_in_log_likelihood) return;
  throw InputError("a weight of " + to_text(largest) +
                   " is too large beside the others and b = " + to_text(b_) +
                   ": rounding would spoil the likelihood. Transform the weights, or raise b");
}

/// b + [scatter + (S / n - mean)^2 kappa n / (kappa + n)] / 2, for the sum S.
double NormalInverseGamma::b_without_cancellation(const Block& block) const {
  const double n = block.dyads;
  if (n == 0) return b_;
  const Spread spread = spread_of(n, block.stats);
  const double offset = spread.mean - mean_ + spread.rest_of_mean;
  return b_ + (spread.scatter + offset * offset * kappa_ * n / (kappa_ + n)) / 2;
}

void NormalInverseGamma::log_marginals(const double* dyads, const SufficientStats* stats,
                                       std::span<double> values) const {
  const std::int64_t imprecise = with_wide_vectors([&] {
    double* __restrict const out = values.data();
    std::int64_t count = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      bool is_precise = false;
      const Posterior p = quick_posterior(dyads[i], stats[i], is_precise);
      out[i] = -p.a * inline_log(p.b);
      count += is_precise ? 0 : 1;
    }
    return count;
  });
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto whole = static_cast<Dyads>(dyads[i]);
    values[i] = imprecise > 0 ? log_marginal(whole, stats[i]) : values[i] + fixed_part(whole);
  }
}

// n more weights with mean y add [scatter + (y - mean)^2 kappa n / (kappa + n)] / 2 to a block's b.
std::array<double, NormalInverseGamma::join_planes> NormalInverseGamma::join_terms(
    Dyads dyads, const SufficientStats& stats, Dyads added) const {
  const Posterior p = posterior({static_cast<double>(dyads), stats});
  const auto n = static_cast<double>(added);
  const double for_offset = p.kappa * n / (p.kappa + n) / 2;
  return {p.mean, p.b, for_offset, p.a + n / 2, std::log(p.b + for_offset * (p.mean * p.mean))};
}

void NormalInverseGamma::add_joins(std::span<const Join<SufficientStats>> joins,
                                   std::ptrdiff_t width, int count, double* logs) {
  with_wide_vectors([&] {
    for (const Join<SufficientStats>& join : joins) {
      const Spread spread = spread_of(static_cast<double>(join.dyads), join.statistic);
      const double* const planes = join.planes;
      const int end = (count + 3) / 4 * 4;
#pragma omp simd
      for (int h = 0; h < end; ++h) {
        const double offset = spread.mean - planes[h];
        const double b =
            planes[width + h] + spread.scatter / 2 + planes[2 * width + h] * (offset * offset);
        logs[h] -= planes[3 * width + h] * (inline_log(b) - planes[4 * width + h]);
      }
    }
  });
}

double NormalInverseGamma::log_predictive(const Block& block, double weight) const {
  const Posterior p = posterior(block);
  const double squared = (weight - centre_ - p.mean) * (weight - centre_ - p.mean);
  const double spread = 2 * p.b * (1 + 1 / p.kappa);
  return log_rising(p.a, 0.5) - 0.5 * std::log(std::numbers::pi * spread) -
         (p.a + 0.5) * std::log1p(squared / spread);
}

BlockMean NormalInverseGamma::draw(const Block& block, Random& random) const {
  const Posterior p = posterior(block);
  const double sd = std::sqrt(p.b / draw_gamma(p.a, random));
  return {centre_ + p.mean + sd / std::sqrt(p.kappa) * random.normal(), sd};
}

DyadMoments NormalInverseGamma::moments(const Block& block, double weight) const {
  const Posterior p = posterior(block);
  const double squared = (weight - centre_ - p.mean) * (weight - centre_ - p.mean);
  const double scaled = squared / p.b;
  // With precision t and x = (y - mu) sqrt(t): log p = (log t - x^2 - log 2 pi) / 2.
  return {log_predictive(block, weight),
          0.5 * (digamma(p.a) - std::log(2 * std::numbers::pi * p.b) - scaled * p.a - 1 / p.kappa),
          0.25 * (trigamma(p.a) + scaled * scaled * p.a - 2 * scaled +
                  (4 * scaled * p.a + 2 / p.kappa) / p.kappa)};
}

double NormalInverseGamma::quantile(const Block& block, double probability) const {
  const Posterior p = posterior(block);
  return p.mean + centre_ + student_quantile(2 * p.a, probability) * std::sqrt(p.b / p.kappa / p.a);
}

double NormalInverseGamma::probability(const Block& block) const {
  const Posterior p = posterior(block);
  return student_probability(2 * p.a,
                             (p.mean + centre_) / std::sqrt(p.b * (1 + 1 / p.kappa) / p.a));
}

double NormalInverseGamma::terms_of_dyads(double n) const {
  return log_rising(a_, n / 2) + a_ * std::log(b_) - 0.5 * std::log1p(n / kappa_) -
         n / 2 * std::log(2 * std::numbers::pi);
}

}  // namespace pexsbm
