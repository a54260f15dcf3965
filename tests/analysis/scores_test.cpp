// The WAIC, loo and a dyad's moments, against their plain twins.

#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/scores/paired_scores.hpp"
#include "analysis/scores/reliability.hpp"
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

TEST_CASE(
    "every path to the scores and the log-likelihoods equal the plain sums, for every structure") {
  Random random(5);
  std::vector<Shape> shapes = every_shape();
  shapes.insert(shapes.end(),
                {{"undirected"}, {"undirected"}, random_shape(random), random_shape(random)});
  for (const Shape& shape : shapes) {
    for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
      INFO(shape.name << ", " << edges.name << ", " << edges.learnt().size() << " learnt");
      const DrawnFit fit(shape, edges, random, 20);
      const Network& network = fit.network;
      const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
      const Trace trace = trace_of(fit.draws);
      const std::vector<double> terms = fit.plain_waic_terms();
      const auto total = Approx(std::accumulate(terms.begin(), terms.end(), 0.0)).epsilon(1e-10);
      const std::vector<double> of_loo = fit.plain_loo_terms();
      const auto loo = Approx(std::accumulate(of_loo.begin(), of_loo.end(), 0.0)).epsilon(1e-9);
      const CommonPairs all(trace, network);
      for (const bool are_all : {true, false}) {
        const auto moments = score_pairs(trace, network, likelihoods, all.pairs(), are_all);
        CHECK_THAT(terms_of(moments, &DyadMoments::waic),
                   Catch::Matchers::Approx(terms).epsilon(1e-9));
        CHECK_THAT(terms_of(moments, &DyadMoments::loo),
                   Catch::Matchers::Approx(of_loo).epsilon(1e-8));
      }
      const PredictiveScores scores = predictive_scores(trace, network, likelihoods);
      CHECK((scores.waic == total && scores.loo == loo));
      CHECK(scores.loo_error(network.all_dyads()) ==
            Approx(std::sqrt(count_of(of_loo) * variance_of(of_loo))));
      CHECK(predictive_scores(trace, network, likelihoods, 2).loo == scores.loo);
      CHECK(
          log_likelihoods(trace, network, likelihoods).back() ==
          Approx(plain_log_likelihood(fit.edges.back(), network, fit.draws.back())).epsilon(1e-8));
      if (edges.name != "binary") continue;
      PredictiveScores general;
      PredictiveScores banded;
      score_general_classes(trace, network, likelihoods, [&](const ScoredClass& each) {
        general.add({}, each.dyads, each.moments);
      });
      score_binary_classes(
          trace, network, likelihoods,
          [&](const ScoredClass& each) { banded.add({}, each.dyads, each.moments); }, {}, {}, 1500);
      CHECK((general.waic == total && general.loo == loo));
      CHECK((banded.waic == total && banded.loo == loo));
    }
  }
  CHECK(error_of_paired_sums(std::vector{1.0, 2.0, 6.0}, std::vector(3, 0.0)) ==
        Approx(std::sqrt(3 * 7.0)));
}

TEST_CASE("the Pareto shape is that of R's loo package") {
  // psis(log_ratios, r_eff = 1) in loo 2.5.1.
  for (const auto& [shape, expected] : {std::pair(0.2, 0.212000688096), {0.9, 0.806752639692}}) {
    std::vector<double> log_ratios(1000);
    for (int i = 0; i < 1000; ++i)
      log_ratios[i] = -shape * std::log(std::fmod((i + 1) * 0.6180339887498949, 1));
    CHECK(pareto_shape(log_ratios) == Approx(expected).epsilon(1e-9));
  }
  CHECK(std::isnan(pareto_shape(std::vector(1000, 0.3))));
}

TEST_CASE("a paired error from a sample of pairs is near that from all of them", "[slow]") {
  Random random(19);
  constexpr int nodes = 1100;
  std::vector<Edge> edges;
  for (int u = 0; u < nodes; ++u) {
    for (int v = u + 1; v < nodes; ++v) {
      if (random.uniform() < (u % 3 == v % 3 ? 0.02 : 0.005)) edges.push_back({u, v});
    }
  }
  const Network network(std::vector<int>(nodes), edges);
  const auto likelihood = LikelihoodSettings().make(network);
  Partition thirds(nodes);
  for (int node = 0; node < nodes; ++node) thirds[node] = node % 3;
  const std::array traces{trace_of({thirds}), trace_of({Partition(nodes)})};
  const auto terms_on = [&](const std::vector<Edge>& pairs, int fit) {
    return terms_of(score_pairs(traces[fit], network, *likelihood, pairs, false),
                    &DyadMoments::loo);
  };
  std::vector<Edge> all;
  for_each_observed(network, [&](const Edge& pair) { all.push_back(pair); });
  const CommonPairs common(traces[0], network);
  REQUIRE(common.pairs().size() < all.size() / 10);
  const std::array whole{terms_on(all, 0), terms_on(all, 1)};
  const std::array some{terms_on(common.pairs(), 0), terms_on(common.pairs(), 1)};
  const double exact = error_of_paired_sums(whole[0], whole[1]);
  const double stated = common.error_of_difference(some[0], some[1]);
  CHECK((stated > exact && stated < 1.2 * exact));
  const double gap = count_of(all) * (mean_of(whole[0]) - mean_of(whole[1]));
  CHECK(std::abs(common.total(some[0]) - common.total(some[1]) - gap) <
        4.5 * std::sqrt(stated * stated - exact * exact));
}

TEST_CASE("sampled scores are unbiased, and the WAIC's error is no more than it says", "[slow]") {
  Random random(17);
  std::vector<Shape> shapes = every_shape();
  shapes.push_back({"undirected"});
  std::vector<double> standardised;
  std::vector<double> loo_errors;
  for (const Shape& shape : shapes) {
    for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
      INFO(shape.name << ", " << edges.name << ", " << edges.learnt().size() << " learnt");
      // With more draws than give the controls, or fewer.
      const DrawnFit fit(shape, edges, random, random.below(2) == 0 ? 40 : 300);
      const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
      const Trace trace = trace_of(fit.draws);
      const PredictiveScores exact = predictive_scores(trace, fit.network, likelihoods);
      for (int repeat = 0; repeat < 4; ++repeat) {
        const PredictiveScores found =
            sampled_scores(trace, fit.network, likelihoods, 4000, Random(random()), 1 + repeat % 2);
        const double error = found.sampling_error;
        CHECK(std::abs(found.waic - exact.waic) <= 4.5 * error + 1e-9 * std::abs(exact.waic));
        if (error > 1e-6) standardised.push_back((found.waic - exact.waic) / error);
        loo_errors.push_back(found.loo / exact.loo - 1);
      }
    }
  }
  const double count = count_of(standardised);
  REQUIRE(count > 100);
  CHECK(std::abs(mean_of(loo_errors)) < 4.5 * mean_with_error(loo_errors).error);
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
