// The WAIC and a dyad's moments, against their plain twins.

#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/scores/scores.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/control/parallel.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/drawn_fit.hpp"

namespace pexsbm::testing {
namespace {

/// log p(y | psi) at a psi drawn from the posterior of every_likelihood()'s prior given `seen`.
double log_density_at_a_draw(const std::string& edges, const std::vector<double>& seen, double y,
                             Random& random) {
  const double n = count_of(seen);
  const double sum = n * mean_of(seen);
  if (edges == "binary") {
    const double first = random.gamma(0.6 + sum);
    const double p = first / (first + random.gamma(0.9 + n - sum));
    return std::log(y == 1 ? p : 1 - p);
  }
  if (edges == "counts") {
    const double rate = random.gamma(1.5 + sum) / (0.8 + n);
    return y * std::log(rate) - rate - std::lgamma(y + 1);
  }
  const double scatter =
      (n - 1) * variance_of(seen) + 0.7 * n / (0.7 + n) * std::pow(sum / n - 0.3, 2);
  const double precision = random.gamma(2 + n / 2) / (1.5 + scatter / 2);
  const double mean =
      (0.7 * 0.3 + sum) / (0.7 + n) + random.normal() / std::sqrt((0.7 + n) * precision);
  return (std::log(precision / (2 * std::numbers::pi)) - precision * (y - mean) * (y - mean)) / 2;
}

}  // namespace

TEST_CASE("every WAIC path and the log-likelihoods equal the plain sums, for every structure") {
  Random random(5);
  std::vector<Shape> shapes = every_shape();
  shapes.insert(shapes.end(),
                {{"undirected"}, {"undirected"}, random_shape(random), random_shape(random)});
  for (const Shape& shape : shapes) {
    for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
      INFO(shape.name << ", " << edges.name << ", " << edges.learnt().size() << " learnt");
      const DrawnFit fit(shape, edges, random);
      const Network& network = fit.network;
      const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
      const Trace trace = trace_of(fit.draws);
      const std::vector<double> terms = fit.plain_waic_terms();
      const auto total = Approx(std::accumulate(terms.begin(), terms.end(), 0.0)).epsilon(1e-10);
      CHECK_THAT(pointwise_waic(trace, network, likelihoods),
                 Catch::Matchers::Approx(terms).epsilon(1e-9));
      CHECK(waic(trace, network, likelihoods).value == total);
      CHECK(waic(trace, network, likelihoods, 2).value ==
            waic(trace, network, likelihoods, 1).value);
      CHECK(
          log_likelihoods(trace, network, likelihoods).back() ==
          Approx(plain_log_likelihood(fit.edges.back(), network, fit.draws.back())).epsilon(1e-8));
      if (edges.name != "binary") continue;
      double general = 0;
      double banded = 0;
      score_general_classes(trace, network, likelihoods,
                            [&](const ScoredClass& each) { general += each.dyads * each.term; });
      score_binary_classes(
          trace, network, likelihoods,
          [&](const ScoredClass& each) { banded += each.dyads * each.term; }, {}, {}, 1500);
      CHECK(general == total);
      CHECK(banded == total);
    }
  }
  CHECK(waic_difference_error({1, 2, 6}, {0, 0, 0}) == Approx(std::sqrt(3 * 7.0)));
}

TEST_CASE("a sampled WAIC is unbiased, and its error is no more than it says", "[slow]") {
  Random random(17);
  std::vector<Shape> shapes = every_shape();
  shapes.push_back({"undirected"});
  std::vector<double> standardised;
  for (const Shape& shape : shapes) {
    for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
      INFO(shape.name << ", " << edges.name << ", " << edges.learnt().size() << " learnt");
      // With more draws than give the controls, or fewer.
      const DrawnFit fit(shape, edges, random, random.below(2) == 0 ? 40 : 300);
      const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
      const Trace trace = trace_of(fit.draws);
      const double exact = waic(trace, fit.network, likelihoods).value;
      for (int repeat = 0; repeat < 4; ++repeat) {
        const Waic found =
            sampled_scores(trace, fit.network, likelihoods, 4000, Random(random()), 1 + repeat % 2);
        CHECK(std::abs(found.value - exact) <= 4.5 * found.error + 1e-9 * std::abs(exact));
        if (found.error > 1e-6) standardised.push_back((found.value - exact) / found.error);
      }
    }
  }
  const double count = count_of(standardised);
  REQUIRE(count > 100);
  CHECK(std::abs(mean_of(standardised)) < 4.5 / std::sqrt(count));
  CHECK(std::abs(variance_of(standardised) - 1) < 4.5 * std::sqrt(2 / count));
}

TEST_CASE("a dyad's moments equal those of drawn block parameters") {
  Random random(8);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    const Network network = random_network({0, 0, 0, 0}, edges, random);
    std::vector<double> seen(6);
    for (std::size_t i = 0; i < network.edges().size(); ++i) seen[i] = network.edges()[i].weight;
    const auto likelihood = edges.make(network);
    for (const double y : {seen.front(), seen.back()}) {
      const DyadMoments found = likelihood->closed_forms()->moments(
          count_blocks(network, *likelihood, {0, 0, 0, 0})[0][0], y);
      Grid<double> samples(3, 40000);
      for (int i = 0; i < samples.columns(); ++i) {
        samples[0][i] = log_density_at_a_draw(edges.name, seen, y, random) - found.mean_log;
        samples[1][i] = samples[0][i] * samples[0][i] - found.variance_log;
        samples[2][i] = std::exp(samples[0][i] + found.mean_log) - std::exp(found.log_mean);
      }
      for (int moment = 0; moment < 3; ++moment) {
        INFO(edges.name << ", y " << y << ", moment " << moment);
        CHECK(std::abs(mean_of(samples.row(moment))) <
              4.5 * mean_with_error(samples.row(moment)).error);
      }
    }
  }
}

TEST_CASE("an exception leaves the WAIC's parallel loop as an exception") {
  Random random(14);
  const LikelihoodSettings edges = every_likelihood().back();
  const Network network = random_network(std::vector<int>(60, 0), edges, random);
  const Trace trace = trace_of(wandering_draws(network.size(), 10, random));
  const auto fail = [](const ScoredClass&) { throw std::bad_alloc(); };
  CHECK_THROWS_AS(score_general_classes(trace, network, *edges.make(network), fail, {}, 3),
                  std::bad_alloc);
  CHECK_THROWS_AS(parallel_for(50, 3,
                               [&](int index) {
                                 if (index == 20) fail({});
                               }),
                  std::bad_alloc);
}

}  // namespace pexsbm::testing
