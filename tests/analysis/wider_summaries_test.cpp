// The Monte Carlo summaries of the wider models, against ratios of enumerated evidences.

#include <cmath>

#include "analysis/prediction/new_nodes.hpp"
#include "analysis/prediction/unobserved.hpp"
#include "analysis/scores/scores.hpp"
#include "analysis/summary/block_estimates.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/network/recast.hpp"
#include "core/prediction/joint_predictive.hpp"
#include "runner/engine/memory_fit.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_wider.hpp"

namespace pexsbm::testing {
namespace {

Fit fit_of(const Instance& instance, const LikelihoodSettings& edges, int seed) {
  const SamplerSettings sampler{.chains = 1, .sweeps = 1100, .burn_in = 100};
  return fit_in_memory(instance, {every_prior().front(), edges, sampler},
                       {static_cast<std::uint64_t>(seed), "", 0, 1, ""}, 1, {})
      .fit;
}

/// In standard errors, from the spread of independent fits. A t variate with 19 degrees of freedom
/// passes 5 once in 12,000 times.
constexpr int fits = 20;
double error_among_fits(const std::vector<double>& values, double exact) {
  const MeanWithError seen = mean_with_error(values);
  return std::abs(seen.mean - exact) / seen.error;
}

double evidence_of(const Dataset& data, const LikelihoodSettings& edges) {
  return PlainWiderPosterior(every_prior().front(), edges, data.network()).evidence;
}

Dataset without(Dataset data, const std::vector<Edge>& pairs) {
  mark_unobserved(data, pairs);
  return data;
}

}  // namespace

TEST_CASE("a wider model predicts unobserved pairs and new nodes as enumeration does",
          "[slow][wider]") {
  Random random(51);
  const std::vector<LikelihoodSettings> all = every_wider_likelihood();
  for (const auto& [index, shape] : {std::pair(0, Shape{"undirected"}),
                                     {2, {"undirected"}},
                                     {4, {"arcs", {{"", true}}}},
                                     {8, {"undirected"}},
                                     {5, {"undirected"}},
                                     {7, {"undirected"}}}) {
    const LikelihoodSettings& edges = all[index];
    INFO(describe(edges) << ", " << shape.name);
    Dataset data = random_wider_dataset(shape, {0, 1, 0, 1}, edges, random);
    const Edge edge{0, 3, edges.name == "binary" ? 1.0 : 2.0};
    std::erase_if(data.edges, [&](const Edge& each) { return each.pair() == edge.pair(); });
    const double with_zero = evidence_of(data, edges);
    data.edges.insert(std::ranges::lower_bound(data.edges, edge, std::less()), edge);
    const double with_edge = evidence_of(data, edges);
    const Dataset hidden = without(data, {{0, 3, 0}});
    const double with_neither = evidence_of(hidden, edges);
    // The last node as a new one, of which only the pair with the first is seen, or all pairs are.
    std::vector<Edge> others;
    for_each_observed(data.network(), [&](const Edge& pair) {
      if (std::max(pair.source, pair.target) == 3 && pair.pair() != edge.pair())
        others.push_back({pair.source, pair.target, 0});
    });
    Dataset only_zero = without(data, others);
    std::erase(only_zero.edges, edge);
    const double of_old_nodes = evidence_of(first_nodes(data, 3), edges);

    std::array<std::vector<double>, 4> seen;
    for (int seed = 1; seed <= fits; ++seed) {
      const Fit fit = fit_of({hidden, 4}, edges, seed);
      seen[0].push_back(
          predict_pairs(fit.trace(), fit.network(), *fit.likelihoods(), {&edge, 1})[0].probability);
      seen[1].push_back(
          std::exp(log_scores(fit.trace(), fit.network(), *fit.likelihoods(), {&edge, 1})[0]));
      const Fit old = fit_of({first_nodes(data, 3), 3}, edges, seed);
      seen[2].push_back(old.predict({1}).probability[data.structure.has_arcs() ? 1 : 0][0]);
      std::vector<double> joint;
      old.for_each_draw({1}, [&](const DrawCounts& draw) {
        joint.push_back(std::exp(
            log_joint_predictive(draw, {1}, weights_of_new_nodes(data.network(), 3), random)));
      });
      seen[3].push_back(mean_of(joint));
    }
    CHECK(error_among_fits(seen[1], with_edge / with_neither) < 5);
    CHECK(error_among_fits(seen[3], with_edge / of_old_nodes) < 5);
    if (edges.name == "real") continue;  // A weight of 0 then has a density.
    CHECK(error_among_fits(seen[0], 1 - with_zero / with_neither) < 5);
    CHECK(error_among_fits(seen[2], 1 - evidence_of(only_zero, edges) / of_old_nodes) < 5);
  }
}

TEST_CASE("a learnt prior that is held at the paper's gives the paper's WAIC and blocks",
          "[slow][wider]") {
  const Value one = parse_value("gamma:1e9,1e9");
  for (const char* name : {"binary", "counts"}) {
    Random random(52);
    const LikelihoodSettings paper{name, {{"b", 1.0}}};
    const LikelihoodSettings held{name, {{"b", one}}, BlockPrior::learnt};
    const Dataset data = random_dataset({"arcs", {{"", true}}, false, false, 0.1},
                                        std::vector<int>(12), paper, random);
    std::array<std::vector<double>, 3> gaps;
    for (int seed = 1; seed <= fits; ++seed) {
      const Fit fit = fit_of({data, 12}, held.completed(), seed);
      const Network& network = fit.network();
      const auto exact = paper.make(network);
      gaps[0].push_back(predictive_scores(fit.trace(), network, *fit.likelihoods()).waic -
                        predictive_scores(fit.trace(), network, *exact).waic);
      const Partition groups = random_labels(12, 2, random);
      const Block block = count_blocks(network, *exact, groups)[0][0];
      const MeanAndInterval drawn = fit.blocks_given(groups)->mean_and_interval(0, 0, 0);
      CHECK(drawn.mean == Approx(exact->closed_forms()->mean(block)).epsilon(1e-4));
      gaps[1].push_back(drawn.lower - exact->closed_forms()->quantile(block, 0.025));
      gaps[2].push_back(drawn.upper - exact->closed_forms()->quantile(block, 0.975));
    }
    for (const std::vector<double>& each : gaps) CHECK(error_among_fits(each, 0) < 5);
  }
}

TEST_CASE("the sampled WAIC of a wider model is the whole sum, within its stated error",
          "[slow][wider]") {
  Random random(53);
  for (const int index : {2, 4, 5, 7}) {
    const LikelihoodSettings edges = every_wider_likelihood()[index];
    const Shape shape = random_shape(random);
    INFO(describe(edges) << ", " << shape.name);
    Dataset data = random_wider_dataset(shape, std::vector<int>(24), edges, random);
    std::erase_if(data.edges, [&](const Edge& /*edge*/) { return random.below(2) == 0; });
    const Fit fit = fit_of({data, 24}, edges, 1);
    const PredictiveScores whole =
        predictive_scores(fit.trace(), fit.network(), *fit.likelihoods());
    const PredictiveScores sampled =
        sampled_wider_scores(fit.trace(), fit.network(), *fit.likelihoods(), 20'000, random);
    CHECK(whole.sampling_error == 0);
    CHECK(std::abs(sampled.waic - whole.waic) < 4.5 * sampled.sampling_error);
    CHECK(sampled.sampling_error < 0.01 * whole.waic);
    CHECK(sampled.loo == Approx(whole.loo).epsilon(0.01));
  }
}

TEST_CASE("loo is the ratio of two enumerated evidences, for the paper's models and the wider ones",
          "[slow][wider]") {
  Random random(54);
  std::vector<LikelihoodSettings> all = every_wider_likelihood();
  for (const LikelihoodSettings& edges : every_likelihood()) all.push_back(edges.completed());
  for (const LikelihoodSettings& edges : all) {
    INFO(describe(edges));
    const Shape shape = &edges == &all[4] ? Shape{"arcs", {{"", true}}} : Shape{"undirected"};
    Dataset data;
    // One of very few weights decides the learnt dispersion, and then importance sampling fails.
    while (data.edges.size() < 5) {
      data = edges.is_paper() ? random_dataset(shape, {0, 1, 0, 1, 0, 1}, edges, random)
                              : random_wider_dataset(shape, {0, 1, 0, 1}, edges, random);
    }
    const auto evidence = [&](const Dataset& seen) {
      if (!edges.is_paper()) return evidence_of(seen, edges);
      double sum = 0;
      for (const Configured& state : enumerate_prior(every_prior().front(), seen.network()))
        sum +=
            state.probability * std::exp(plain_log_likelihood(edges, seen.network(), state.groups));
      return sum;
    };
    // An edge, and a pair without one if there is any.
    std::vector<Edge> pairs;
    for_each_observed(data.network(), [&](const Edge& pair) {
      if (pairs.empty() || (pairs.size() == 1 && (pair.weight == 0) != (pairs[0].weight == 0)))
        pairs.push_back(pair);
    });
    std::vector<std::vector<double>> ratios(pairs.size());
    for (int seed = 1; seed <= fits; ++seed) {
      const Fit fit = fit_of({data, data.nodes.size()}, edges, seed);
      const auto moments =
          score_pairs(fit.trace(), fit.network(), *fit.likelihoods(), pairs, false);
      for (std::size_t i = 0; i < pairs.size(); ++i)
        ratios[i].push_back(std::exp(-moments[i].log_left_out));
    }
    const double whole = evidence(data);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const double exact = evidence(without(data, {pairs[i]})) / whole;
      CHECK(error_among_fits(ratios[i], exact) < 5);
      CHECK(mean_with_error(ratios[i]).error < 0.1 * exact);
    }
  }
}

}  // namespace pexsbm::testing
