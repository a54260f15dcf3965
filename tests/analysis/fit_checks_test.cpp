// Networks from the posterior predictive and their statistics, against plain twins.

#include <cmath>
#include <map>
#include <set>

#include "analysis/fit_checks/fit_checks.hpp"
#include "analysis/fit_checks/replicates.hpp"
#include "analysis/prediction/unobserved.hpp"
#include "analysis/summary/statistics.hpp"
#include "runner/engine/memory_fit.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/drawn_fit.hpp"
#include "tests/support/plain_wider.hpp"

namespace pexsbm::testing {
namespace {

std::vector<Edge> random_arcs(int nodes, double density, Random& random) {
  std::vector<Edge> arcs;
  for (int u = 0; u < nodes; ++u) {
    for (int v = 0; v < nodes; ++v) {
      if (u != v && random.uniform() < density * (u % 2 == v % 2 ? 1 : 0.3)) arcs.push_back({u, v});
    }
  }
  random.shuffle(arcs);
  return arcs;
}

double plain_transitivity(int nodes, const std::vector<Edge>& arcs) {
  Grid<int> joined(nodes, nodes);
  for (const Edge& arc : arcs) joined[arc.source][arc.target] = joined[arc.target][arc.source] = 1;
  double paths = 0;
  double closed = 0;
  for (int middle = 0; middle < nodes; ++middle) {
    for (int u = 0; u < nodes; ++u) {
      for (int v = 0; v < u && joined[middle][u] == 1; ++v) {
        paths += joined[middle][v];
        closed += joined[middle][v] * joined[u][v];
      }
    }
  }
  return paths > 0 ? closed / paths : 0;
}

/// The largest error, in standard errors, of each pair's share of weights above 0 among replicates.
/// `predict(pairs)` gives what those shares should be.
double worst_share(const Network& network, const std::vector<std::vector<Edge>>& replicates,
                   const auto& predict) {
  std::vector<Edge> pairs = network.unobserved();
  for_each_observed(network, [&](const Edge& pair) { pairs.push_back(pair); });
  std::sort(pairs.begin(), pairs.end());
  std::map<Edge, double> shares;
  for (const std::vector<Edge>& edges : replicates) {
    REQUIRE(std::set(edges.begin(), edges.end()).size() == edges.size());
    for (const Edge& edge : edges) shares[edge] += edge.weight > 0 ? 1.0 / count_of(replicates) : 0;
  }
  const std::vector<PairPrediction> expected = predict(pairs);
  double worst = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const double p = expected[i].probability;
    worst = std::max(worst, std::abs(shares[pairs[i]] - p) /
                                std::sqrt((p * (1 - p) + 1e-3) / count_of(replicates)));
  }
  CHECK(shares.size() == pairs.size());
  return worst;
}

}  // namespace

TEST_CASE("transitivity and reciprocity equal their definitions") {
  Random random(61);
  for (int trial = 0; trial < 30; ++trial) {
    const int nodes = 2 + random.below(25);
    const std::vector<Edge> arcs = random_arcs(nodes, random.uniform(), random);
    const std::set<Edge> listed(arcs.begin(), arcs.end());
    double returned = 0;
    for (const Edge& arc : arcs)
      returned += listed.contains({arc.target, arc.source}) ? 1.0 / count_of(arcs) : 0;
    CHECK(transitivity_of(nodes, arcs) == Approx(plain_transitivity(nodes, arcs)));
    CHECK(reciprocity_of(nodes, arcs) == Approx(returned).margin(1e-12));
  }
}

TEST_CASE("the transitivity of a large dense network comes near from some of its edges", "[slow]") {
  Random random(62);
  const std::vector<Edge> arcs = random_arcs(700, 0.6, random);
  const double exact = plain_transitivity(700, arcs);
  // An edge has about 150 triangles with a spread of as many, and 70,000 are counted.
  CHECK(transitivity_of(700, arcs) != exact);
  CHECK(transitivity_of(700, arcs) == Approx(exact).epsilon(4.5 / std::sqrt(70'000)));
}

TEST_CASE("replicates have each pair's predictive probability and mean, for every structure",
          "[slow]") {
  Random random(63);
  for (const Shape& shape : every_shape()) {
    for (const LikelihoodSettings& edges : fixed_and_learnt_likelihoods()) {
      INFO(shape.name << ", " << edges.name << ", " << edges.learnt().size() << " learnt");
      const DrawnFit fit(shape, edges, random, 4);
      const DrawLikelihoods likelihoods(*fit.likelihood, fit.values);
      const Trace trace = trace_of(fit.draws);
      Replicates source(trace, fit.network, likelihoods, Random(random()));
      std::vector<std::vector<Edge>> replicates(2000);
      std::vector<double> totals(replicates.size());
      for (int i = 0; i < count_of(replicates); ++i) {
        replicates[i] = source.at(i / 500, fit.draws[i / 500]);
        for (const Edge& edge : replicates[i]) totals[i] += edge.weight;
      }
      double total = 0;
      // Some 4,000 comparisons, of which one passes 5.5 once in 6,000 runs.
      CHECK(worst_share(fit.network, replicates, [&](const std::vector<Edge>& pairs) {
              std::vector<PairPrediction> predictions =
                  predict_pairs(trace, fit.network, likelihoods, pairs);
              for (const PairPrediction& each : predictions) total += each.mean;
              return predictions;
            }) < 5.5);
      CHECK(std::abs(mean_of(totals) - total) < 5 * mean_with_error(totals).error);
    }
  }
}

TEST_CASE("a wider model's replicates follow the law of each pair", "[slow][wider]") {
  Random random(64);
  for (const LikelihoodSettings& edges : every_wider_likelihood()) {
    const Shape shape = random_shape(random);
    INFO(describe(edges) << ", " << shape.name);
    const Dataset data = random_wider_dataset(shape, std::vector<int>(10), edges, random);
    const SamplerSettings sampler{.chains = 1, .sweeps = 20, .burn_in = 10};
    const Fit fit =
        fit_in_memory({data, 10}, {every_prior().front(), edges, sampler}, {}, 1, {}).fit;
    const Partition groups = fit.trace().to_nodes(fit.trace().first_slots());
    const Network& network = fit.network();
    // The twin makes the same draws of the parameters, and then draws every pair in turn.
    Random same(7);
    Replicates source(fit.trace(), network, *fit.likelihoods(), same);
    ParameterDraws parameters(fit.trace(), network, *fit.likelihoods(), Random(same()));
    std::vector<std::vector<Edge>> replicates(2000);
    CHECK(worst_share(
              network,
              [&] {
                for (std::vector<Edge>& each : replicates) each = source.at(0, groups);
                return replicates;
              }(),
              [&](const std::vector<Edge>& pairs) {
                std::vector<PairPrediction> shares(pairs.size());
                for (int draw = 0; draw < count_of(replicates); ++draw) {
                  const ConditionalChain& chain = parameters.at(0, groups);
                  for (std::size_t i = 0; i < pairs.size(); ++i) {
                    const auto& [source_node, target, weight, relation] = pairs[i];
                    const int channel = network.first_channel(relation);
                    const PairLaw& law = chain.law(channel, groups[source_node], groups[target]);
                    if (law.draw(chain.sbm().exposure(channel, source_node, target), random) > 0)
                      shares[i].probability += 1.0 / count_of(replicates);
                  }
                }
                return shares;
              }) < 5.5 * std::sqrt(2));
  }
}

TEST_CASE("the verdict that stops early is that of the whole check") {
  Random random(65);
  std::set<bool> verdicts;
  for (int trial = 0; trial < 12; ++trial) {
    // Draws that ignore the planted groups often miss the network.
    const DrawnFit fit(random_shape(random), every_likelihood()[trial % 3], random, 100);
    const Trace trace = trace_of(fit.draws);
    Dataset data{numbered_nodes(std::vector<int>(fit.network.size())),
                 fit.network.edges(),
                 {},
                 {fit.network.relations()}};
    data.nodes.modes = fit.network.modes();
    if (trial % 3 == 1 && !data.edges.empty()) data.edges[0].weight = 40.0 * trial;
    const Network network = data.network();
    const auto likelihood = fit.edges[0].make(network);
    const bool verdict = check_fit(trace, network, *likelihood).has_misfit();
    CHECK(check_fit(trace, network, *likelihood, /*verdict_only=*/true).has_misfit() == verdict);
    verdicts.insert(verdict);
  }
  CHECK(verdicts.size() == 2);
}

TEST_CASE("a misfit is far outside its band, and its advice suits the model") {
  const Network network({0, 0}, {{0, 1, 2}});
  const auto text = [&](Feature feature, PredictiveBand band,
                        const LikelihoodSettings& edges = {}) {
    return as_flags(misfit_text({{{"", feature, 0, band}}, {}}, network, edges));
  };
  CHECK(text(Feature::degrees, {14, 9, 10}).empty());
  CHECK(text(Feature::transitivity, {0.09, 0.001, 0.002}).empty());
  CHECK_THAT(text(Feature::degrees, {16, 9, 10}), ContainsSubstring("Try --degrees corrected"));
  CHECK_THAT(text(Feature::degrees, {5, 9, 10}), ContainsSubstring("No option"));
  CHECK_THAT(text(Feature::degrees, {16, 9, 10}, {.parameters = {}, .degrees = Degrees::corrected}),
             ContainsSubstring("No option"));
  CHECK_THAT(text(Feature::zeros, {0.99, 0.97, 0.98}, {"counts", {}}),
             ContainsSubstring("Try --weights lognormal"));
}

}  // namespace pexsbm::testing
