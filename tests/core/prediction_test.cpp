#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "analysis/summary/statistics.hpp"
#include "core/prediction/joint_predictive.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

constexpr int old_nodes = 3;

/// Three old nodes, then two new ones of an old layer and one of a new layer.
struct PredictionCase {
  PredictionCase(PriorSettings prior_settings, LikelihoodSettings edge_settings)
      : prior(std::move(prior_settings)),
        edges(std::move(edge_settings)),
        all(random_network({0, 1, 0, 0, 0, 2}, edges, random)) {
    std::vector<Edge> among_old = all.edges();
    std::erase_if(among_old, [](const Edge& edge) { return edge.target >= old_nodes; });
    old = Network({0, 1, 0}, among_old);
    likelihood = edges.make(old);
  }

  /// Visits the exact posterior of the old nodes, as if each state were a draw.
  template <class Visit>
  void for_each_old_state(const Visit& visit) const {
    DrawCounts counts(old, *likelihood, prior, 3);
    const auto fixed = prior.make(3);
    for (const Configured& state : enumerate_posterior(prior, edges, old)) {
      counts.load({to_labels(state.groups), to_labels(state.subgroups), fixed->values()});
      visit(counts, state.probability);
    }
  }

  /// The posterior mean of a new dyad, and the probability that it is above 0.
  std::pair<double, double> expected_dyad(const Partition& groups, int u, int v) const {
    std::vector<double> seen;
    for (int a = 0; a < old_nodes; ++a) {
      for (int b = 0; b < a; ++b) {
        if (std::minmax(groups[a], groups[b]) == std::minmax(groups[u], groups[v]))
          seen.push_back(old.weight(a, b));
      }
    }
    const auto density = [&](double y) {
      std::vector<double> more = seen;
      more.push_back(y);
      return std::exp(plain_block_marginal(edges, more) - plain_block_marginal(edges, seen));
    };
    if (edges.name == "binary") return {density(1), density(1)};
    const double sum = seen.empty() ? 0 : mean_of(seen) * count_of(seen);
    const auto parameter = [&](const char* name) { return number(edges.parameters, name); };
    if (edges.name == "counts")
      return {(parameter("a") + sum) / (parameter("b") + count_of(seen)), 1 - density(0)};
    // Student's t, whose scale follows from its density at the mode.
    const double mean =
        (parameter("kappa") * parameter("mean") + sum) / (parameter("kappa") + count_of(seen));
    const boost::math::students_t standard(2 * parameter("a") + count_of(seen));
    return {mean, cdf(standard, mean * density(mean) / pdf(standard, 0))};
  }

  Random random{12};
  PriorSettings prior;
  LikelihoodSettings edges;
  Network all;
  Network old{{0}, {}};
  std::unique_ptr<Likelihood> likelihood;
  std::vector<int> new_layers{0, 0, 2};
};

}  // namespace

TEST_CASE("predictions match enumeration over old and new nodes together", "[slow]") {
  const PredictionCase test(every_prior()[GENERATE(0, 2, 4, 6)],
                            every_likelihood()[GENERATE(0, 1, 2)]);
  INFO(describe(test.prior) << ", " << test.edges.name);
  Grid<double> differences(3, 18);
  test.for_each_old_state([&](const DrawCounts& draw, double probability) {
    Predictor predictor(old_nodes, test.new_layers);
    predictor.add(draw);
    const Prediction found = predictor.result();
    for (int i = 0; i < 18; ++i) {
      differences[0][i] += probability * found.similarity.cells()[i];
      differences[1][i] += probability * found.mean.cells()[i];
      differences[2][i] += probability * found.probability.cells()[i];
    }
  });
  std::vector<Configured> states = enumerate_prior(test.prior, test.all.layers());
  double evidence = 0;
  for (Configured& state : states)
    evidence += state.probability *=
        std::exp(plain_log_likelihood(test.edges, test.old, state.groups));
  for (const Configured& state : states) {
    for (int i = 0; i < 18; ++i) {
      const int u = old_nodes + i / 6;
      const int v = i % 6;
      const auto [mean, positive] =
          u == v ? std::pair(0.0, 0.0) : test.expected_dyad(state.groups, u, v);
      differences[0][i] -= state.groups[u] == state.groups[v] ? state.probability / evidence : 0;
      differences[1][i] -= mean * state.probability / evidence;
      differences[2][i] -= positive * state.probability / evidence;
    }
  }
  for (const double difference : differences.cells()) CHECK(difference == Approx(0).margin(1e-9));
}

TEST_CASE("the joint predictive probability is the ratio of the two evidences") {
  PredictionCase test(every_prior()[4], every_likelihood()[GENERATE(0, 1, 2)]);
  Grid<double> weights(3, 6);
  for (int i = 0; i < 18; ++i) weights.cells()[i] = test.all.weight(old_nodes + i / 6, i % 6);
  std::vector<double> estimates(300);
  test.for_each_old_state([&](const DrawCounts& draw, double probability) {
    for (double& estimate : estimates)
      estimate +=
          probability * std::exp(log_joint_predictive(draw, test.new_layers, weights, test.random));
  });
  const auto evidence = [&](const Network& network) {
    double sum = 0;
    for (const Configured& state : enumerate_prior(test.prior, network.layers())) {
      sum += state.probability * std::exp(plain_log_likelihood(test.edges, network, state.groups));
    }
    return sum;
  };
  const MeanWithError found = mean_with_error(estimates);
  CHECK(std::abs(found.mean - evidence(test.all) / evidence(test.old)) < 4.5 * found.error);
  CHECK(found.error < 0.03 * found.mean);
}

TEST_CASE("the supervised prior refuses to predict, and says why") {
  const PredictionCase test(every_prior().back(), every_likelihood().front());
  CHECK_THROWS_WITH(DrawCounts(test.old, *test.likelihood, test.prior, 3),
                    ContainsSubstring("not projective"));
}

}  // namespace pexsbm::testing
