// Each fast summary against its plain twin, on seeded random draws.

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/draws/variation.hpp"
#include "analysis/estimate/bound_estimate.hpp"
#include "analysis/estimate/vi_search.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "analysis/prediction/unobserved.hpp"
#include "analysis/summary/fit_summary.hpp"
#include "analysis/summary/statistics.hpp"
#include "analysis/waic/waic.hpp"
#include "core/control/parallel.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// A walk with repeats, small steps and jumps, in which some nodes always move as one.
std::vector<Partition> wandering_draws(int nodes, int count, Random& random) {
  const std::vector<int> unit_of = random_labels(nodes, nodes, random);
  std::vector<int> units = random_labels(nodes, 3, random);
  std::vector<Partition> draws;
  while (count_of(draws) < count) {
    for (int moves = random.below(12) == 0 ? nodes : random.below(3); moves > 0; --moves)
      units[random.below(nodes)] = random.below(5);
    Partition groups;
    for (const int unit : unit_of) groups.push_back(units[unit]);
    draws.push_back(canonical(groups));
  }
  return draws;
}

double plain_similarity(std::span<const Partition> draws, int u, int v) {
  return static_cast<double>(std::count_if(draws.begin(), draws.end(),
                                           [&](const Partition& z) { return z[u] == z[v]; })) /
         count_of(draws);
}

double plain_loss(const std::vector<Partition>& draws, const Partition& estimate) {
  double sum = 0;
  for (const Partition& draw : draws) sum += plain_vi_bits(draw, estimate);
  return sum / count_of(draws);
}

/// Wandering draws of a network of any shape, each with its own values of whatever is learnt.
struct DrawnFit {
  DrawnFit(const Shape& shape, const LikelihoodSettings& settings, Random& random)
      : network(random_dataset(shape, std::vector<int>(4 + 2 * random.below(7)), settings, random)
                    .network()),
        likelihood(settings.make(network)),
        draws(wandering_draws(network.size(), 40, random)),
        values(count_of(draws), count_of(settings.learnt())),
        edges(draws.size(), settings) {
    for (int draw = 0; draw < count_of(draws); ++draw) {
      draws[draw] = within_modes(draws[draw], network.modes());
      for (int i = 0; i < values.columns(); ++i)
        edges[draw].parameters[likelihood->learnt()[i].name] = values[draw][i] =
            0.2 + 2 * random.uniform();
    }
  }

  std::vector<double> plain_waic_terms() const {
    std::vector<Edge> pairs;
    for_each_observed(network, [&](const Edge& pair) { pairs.push_back(pair); });
    std::vector<std::array<double, 3>> means(pairs.size());
    for (int draw = 0; draw < count_of(draws); ++draw) {
      const auto own = edges[draw].make(network);
      std::vector<Grid<Block>> blocks;
      blocks.reserve(network.relation_count());
      for (int relation = 0; relation < network.relation_count(); ++relation)
        blocks.push_back(count_blocks(network, *own, draws[draw], relation));
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        const auto& [source, target, weight, relation] = pairs[i];
        const DyadMoments m =
            own->moments(blocks[relation][draws[draw][source]][draws[draw][target]], weight);
        means[i][0] += std::exp(m.log_mean) / count_of(draws);
        means[i][1] += m.mean_log / count_of(draws);
        means[i][2] += (m.variance_log + m.mean_log * m.mean_log) / count_of(draws);
      }
    }
    std::vector<double> terms;
    terms.reserve(means.size());
    for (const auto& [density, log, squared] : means)
      terms.push_back(-2 * (std::log(density) - (squared - log * log)));
    return terms;
  }

  Network network;
  std::unique_ptr<Likelihood> likelihood;
  std::vector<Partition> draws;
  Grid<double> values;
  std::vector<LikelihoodSettings> edges;
};

std::vector<LikelihoodSettings> fixed_and_learnt_likelihoods() {
  std::vector<LikelihoodSettings> all = every_likelihood();
  for (const LikelihoodSettings& edges : every_learnt_likelihood()) all.push_back(edges);
  return all;
}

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

TEST_CASE("a trace gives back its draws, their distances and their similarities") {
  Random random(GENERATE(1, 2, 3, 4));
  const int nodes = 2 + random.below(20);
  const std::vector<Partition> draws = wandering_draws(nodes, 60, random);
  const Trace trace = trace_of(draws, 3);
  const Partition reference = random_labels(nodes, 4, random);
  const std::vector<double> distances = vi_bits_to_draws(trace, reference);
  for (int draw = 0; draw < 60; ++draw) {
    REQUIRE(trace.to_nodes(trace.slots_at(draw)) == draws[draw]);
    REQUIRE(distances[draw] == Approx(plain_vi_bits(draws[draw], reference)).margin(1e-11));
  }
  // The small band takes the path of a large network.
  const Similarity similarity(trace, true, {}, GENERATE(default_band_bytes, 600));
  double gap = 0;
  for (int u = 0; u < nodes; ++u) {
    for (int v = 0; v < nodes; ++v) {
      REQUIRE(similarity.of_nodes(u, v) == plain_similarity(draws, u, v));
      const auto of_chain = [&](int chain) {
        return plain_similarity(std::span(draws).subspan(20 * chain, 20), u, v);
      };
      const auto [low, high] = std::minmax({of_chain(0), of_chain(1), of_chain(2)});
      gap = std::max(gap, high - low);
    }
  }
  CHECK(similarity.gap() == Approx(gap));
  CHECK(similarity_among(trace, {nodes - 1, 0})[0][1] == plain_similarity(draws, 0, nodes - 1));
}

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
      CHECK(waic(trace, network, likelihoods) == total);
      CHECK(waic(trace, network, likelihoods, 2) == waic(trace, network, likelihoods, 1));
      CHECK(
          log_likelihoods(trace, network, likelihoods).back() ==
          Approx(plain_log_likelihood(fit.edges.back(), network, fit.draws.back())).epsilon(1e-8));
      if (edges.name != "binary") continue;
      double general = 0;
      double banded = 0;
      general_waic_terms(trace, network, likelihoods,
                         [&](const WaicTerm& each) { general += each.dyads * each.term; });
      binary_waic_terms(
          trace, network, likelihoods,
          [&](const WaicTerm& each) { banded += each.dyads * each.term; }, {}, 1500);
      CHECK(general == total);
      CHECK(banded == total);
    }
  }
  CHECK(waic_difference_error({1, 2, 6}, {0, 0, 0}) == Approx(std::sqrt(3 * 7.0)));
}

TEST_CASE("forecasts and scores of unobserved pairs equal plain averages over the draws") {
  Random random(6);
  for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
    Shape shape = random_shape(random);
    shape.unobserved = 0.15;
    INFO(shape.name << ", " << edges.name);
    const DrawnFit fit(shape, edges, random);
    std::vector<Edge> pairs = fit.network.unobserved();
    REQUIRE_FALSE(pairs.empty());
    for (Edge& pair : pairs) pair.weight = random.below(edges.name == "binary" ? 2 : 4);
    const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
    const Trace trace = trace_of(fit.draws);
    const std::vector<PairForecast> forecasts =
        forecast_pairs(trace, fit.network, likelihoods, pairs);
    const std::vector<double> scores = log_scores(trace, fit.network, likelihoods, pairs);
    for (std::size_t i = 0; i < pairs.size(); i += 1 + pairs.size() / 8) {
      std::array<double, 3> sums{};
      for (int draw = 0; draw < trace.draws(); ++draw) {
        std::vector<double> seen = plain_block_of(fit.network, fit.draws[draw], pairs[i]);
        const auto [mean, positive] = plain_forecast(fit.edges[draw], seen);
        const double before = plain_block_marginal(fit.edges[draw], seen);
        seen.push_back(pairs[i].weight);
        sums = {sums[0] + mean, sums[1] + positive,
                sums[2] + std::exp(plain_block_marginal(fit.edges[draw], seen) - before)};
      }
      CHECK(forecasts[i].mean == Approx(sums[0] / trace.draws()).epsilon(1e-8));
      CHECK(forecasts[i].probability == Approx(sums[1] / trace.draws()).epsilon(1e-8));
      CHECK(scores[i] == Approx(std::log(sums[2] / trace.draws())).epsilon(1e-8));
    }
  }
}

TEST_CASE("a hidden weight too unlikely for a double still gets its score") {
  const LikelihoodSettings edges = every_likelihood()[1];
  const Network network({0, 0, 0}, {{0, 1, 2}}, {{{}}, {{0, 2, 0}}});
  const std::vector<Edge> hidden{{0, 2, 5000}};
  const double exact =
      plain_block_marginal(edges, {2, 0, 5000}) - plain_block_marginal(edges, {2, 0});
  REQUIRE(std::exp(exact) == 0);
  CHECK(
      log_scores(trace_of({{0, 0, 0}, {0, 0, 0}}), network, *edges.make(network), hidden).front() ==
      Approx(exact));
}

TEST_CASE("a dyad's moments equal those of drawn block parameters") {
  Random random(8);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    const Network network = random_network({0, 0, 0, 0}, edges, random);
    std::vector<double> seen(6);
    for (std::size_t i = 0; i < network.edges().size(); ++i) seen[i] = network.edges()[i].weight;
    const auto likelihood = edges.make(network);
    for (const double y : {seen.front(), seen.back()}) {
      const DyadMoments found =
          likelihood->moments(count_blocks(network, *likelihood, {0, 0, 0, 0})[0][0], y);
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

TEST_CASE("on up to 9 nodes the search finds the optimum that enumeration finds", "[slow]") {
  Random random(9);
  for (int round = 0; round < 40; ++round) {
    const int nodes = 9 - round % 6;
    std::vector<Partition> draws = wandering_draws(nodes, 25, random);
    if (round % 2 == 1)
      std::generate_n(draws.begin(), 15, [&] { return random_labels(nodes, 3, random); });
    const Trace trace = trace_of(draws);
    double least = infinity;
    for (const Partition& candidate : all_partitions(nodes))
      least = std::min(least, plain_loss(draws, candidate));
    CHECK(plain_loss(draws, trace.to_nodes(minimise_expected_vi(trace, {}).best)) ==
          Approx(least).epsilon(1e-9));
  }
}

TEST_CASE("the search is never worse than the paper's estimate") {
  Random random(GENERATE(10, 11, 12));
  const std::vector<Partition> draws = wandering_draws(30, 40, random);
  const Trace trace = trace_of(draws);
  const FitSummary bound = summarise({.trace = trace, .estimate = EstimateKind::bound});
  const FitSummary searched = summarise({.trace = trace});
  CHECK(searched.measures[Measure::loss] == Approx(plain_loss(draws, searched.estimate)));
  CHECK(searched.measures[Measure::loss] <= bound.measures[Measure::loss]);
  CHECK(summarise({.trace = trace, .estimate = EstimateKind::bound, .max_groups = 1})
            .measures[Measure::groups] == 1);
}

TEST_CASE("the least loss wins however narrowly, and a narrow win is called a near tie") {
  // Each draw is 1 bit from the other kind, so the commoner kind has the least loss.
  const auto summary_of = [](int splits_in_first_chain) {
    std::vector<Partition> draws(200, {0, 0, 0, 0});
    std::fill_n(draws.begin(), splits_in_first_chain, Partition{0, 0, 1, 1});
    std::fill_n(draws.begin() + 100, 95, Partition{0, 0, 1, 1});
    const Trace trace = trace_of(draws, 2);
    return summarise({.trace = trace, .max_groups = 1, .is_sampled = true});
  };
  const auto [splits, groups, extra_loss, is_tie] = GENERATE(table<int, int, double, bool>(
      {{10, 2, 0.05, true}, {0, 1, 0.05, true}, {95, 2, 0.9, false}}));
  const FitSummary summary = summary_of(splits);
  const Rival rival = summary.rival.value_or(Rival{});
  CHECK(summary.measures[Measure::groups] == groups);
  CHECK(rival.groups == 3 - groups);
  CHECK(rival.extra_loss_bits == Approx(extra_loss));
  CHECK(summary.measures[Measure::near_tie] == (is_tie ? 1 : 0));
  CHECK(near_tie_text(summary).empty() != is_tie);
}

TEST_CASE("a summary's progress adds up to one, and it stops at whichever question is answered") {
  Random random(13);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    const Network network = random_network(std::vector<int>(14, 0), edges, random);
    const auto likelihood = edges.make(network);
    const Trace trace = trace_of(wandering_draws(network.size(), 40, random), 2);
    const DrawLikelihoods likelihoods(*likelihood);
    const SummaryRequest request{
        .trace = trace, .network = &network, .likelihoods = &likelihoods, .threads = 2};
    std::atomic<int> asked = 0;
    std::atomic<double> done = 0;
    summarise(request, {[&] { return ++asked < 0; }, [&](double share) { done += share; }});
    CHECK(done == Approx(1));
    for (int patience = asked - 1; patience > 0; patience /= 3) {
      asked = 0;
      CHECK_THROWS_AS(summarise(request, {[&] { return ++asked > patience; }, {}}), Stopped);
    }
  }
}

TEST_CASE("an exception leaves the WAIC's parallel loop as an exception") {
  Random random(14);
  const LikelihoodSettings edges = every_likelihood().back();
  const Network network = random_network(std::vector<int>(60, 0), edges, random);
  const Trace trace = trace_of(wandering_draws(network.size(), 10, random));
  const auto fail = [](const WaicTerm&) { throw std::bad_alloc(); };
  CHECK_THROWS_AS(general_waic_terms(trace, network, *edges.make(network), fail, 3),
                  std::bad_alloc);
  CHECK_THROWS_AS(parallel_for(50, 3,
                               [&](int index) {
                                 if (index == 20) fail({});
                               }),
                  std::bad_alloc);
}

TEST_CASE("the credible ball has the bounds of its definition") {
  std::vector<Partition> draws(16, {0, 0, 0, 1, 1, 1});
  draws.insert(draws.end(),
               {{0, 0, 1, 2, 2, 2}, {0, 0, 0, 0, 0, 0}, {0, 1, 2, 3, 3, 3}, {0, 1, 2, 3, 4, 5}});
  const Trace trace = trace_of(draws);
  const CredibleBall ball = credible_ball(trace, vi_bits_to_draws(trace, draws[0]));
  CHECK(ball.horizontal.distance_bits == Approx(1));
  CHECK(ball.upper_vertical.partition == draws[17]);
  CHECK(ball.lower_vertical.partition == draws[18]);
}

TEST_CASE("new nodes go where their similarity points, and are scored by definition") {
  const Trace trace = trace_of({{0, 0, 0, 1, 1, 1}, {0, 0, 0, 1, 1, 1}});
  Prediction prediction{Grid<double>(3, 9), Grid<double>(3, 9, 0.5), Grid<double>(3, 9, 0.5)};
  for (int row = 0; row < 3; ++row) prediction.similarity[row][6 + row] = 1;
  std::fill_n(prediction.similarity[0] + 3, 3, 0.9);
  std::fill_n(prediction.similarity[1], 3, 0.8);
  const Partition allocation = allocate_new_nodes(trace, {0, 0, 0, 1, 1, 1}, prediction);
  CHECK(allocation == Partition{0, 0, 0, 1, 1, 1, 1, 0, 2});

  Dataset all{numbered_nodes(std::vector<int>(9)), {{0, 6}, {7, 8}}, Grid<double>(3, 3, 0.3)};
  all.nodes.truth = {2, 2, 2, 0, 0, 0, 0, 0, 1};
  prediction.probability[0][0] = 0.9;
  Measures measures;
  score_prediction(all, prediction, allocation, measures);
  CHECK(measures[Measure::misallocated] == 1);
  CHECK(measures[Measure::edge_mse] == Approx(0.04));
  CHECK(measures[Measure::edge_auc] == Approx(0.75));
}

}  // namespace pexsbm::testing
