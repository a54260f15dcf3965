
#include <cmath>

#include "analysis/prediction/new_nodes.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/prediction/joint_predictive.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// Old nodes, and then new ones of an old layer and of a new layer.
struct PredictionCase {
  PredictionCase(const Shape& shape, PriorSettings prior_settings, LikelihoodSettings edge_settings)
      : prior(std::move(prior_settings)),
        edges(std::move(edge_settings)),
        old_nodes(shape.has_two_modes ? 4 : 3),
        data(random_dataset(shape,
                            shape.has_two_modes ? std::vector{0, 1, 0, 0, 0, 0, 0, 2}
                                                : std::vector{0, 1, 0, 0, 2, 0},
                            edges, random)),
        all(data.network()),
        old(first_nodes(data, old_nodes).network()),
        likelihood(edges.make(old)),
        new_layers(layers_of_new_nodes(data.nodes, old_nodes)) {}

  /// Visits the exact posterior of the old nodes given the `drawn` a and b, as if each state were a
  /// draw.
  template <class Visit>
  void for_each_old_state(const Visit& visit) const {
    DrawCounts counts(old, *likelihood, prior, all.layer_count());
    const auto fixed = prior.make(old);
    std::vector<double> values(fixed->values().begin(), fixed->values().end());
    for (const LearntParameter& parameter : edges.learnt())
      values.push_back(number(drawn().parameters, parameter.name));
    for (const Configured& state : enumerate_posterior(prior, drawn(), old)) {
      counts.load({to_labels(state.groups), to_labels(state.subgroups), values});
      visit(counts, state.probability);
    }
  }

  /// With one value of whatever is learnt, far from where it starts.
  LikelihoodSettings drawn() const {
    const auto grid = learnt_grid(edges);
    return grid[grid.size() / 2].first;
  }

  /// From the posterior given the old nodes' edges.
  std::map<Partition, double> groups_of_all() const {
    std::map<Partition, double> chances;
    for (const Configured& state : enumerate_prior(prior, all))
      chances[state.groups] += state.probability;
    double evidence = 0;
    for (auto& [groups, chance] : chances)
      evidence += chance *= std::exp(plain_log_likelihood(drawn(), old, groups));
    for (auto& [groups, chance] : chances) chance /= evidence;
    return chances;
  }

  Random random{12};
  PriorSettings prior;
  LikelihoodSettings edges;
  int old_nodes;
  Dataset data;
  Network all;
  Network old;
  std::unique_ptr<Likelihood> likelihood;
  std::vector<int> new_layers;
};

/// The largest error in any entry of a Prediction.
double worst_error_of_prediction(const PredictionCase& test) {
  const int new_nodes = count_of(test.new_layers);
  const Grid<double> blank(count_of(test.all.channels()) * new_nodes, test.all.size());
  Prediction errors{{new_nodes, test.all.size()}, blank, blank};
  const std::array matrices{&Prediction::similarity, &Prediction::mean, &Prediction::probability};
  test.for_each_old_state([&](const DrawCounts& draw, double probability) {
    Predictor predictor(test.old, test.new_layers);
    predictor.add(draw);
    const Prediction found = predictor.result();
    for (const auto matrix : matrices) {
      for (std::size_t i = 0; i < (found.*matrix).cells().size(); ++i)
        (errors.*matrix).cells()[i] += probability * (found.*matrix).cells()[i];
    }
  });
  const LikelihoodSettings edges = test.drawn();
  for (const auto& [groups, chance] : test.groups_of_all()) {
    for (int row = 0; row < blank.rows(); ++row) {
      const int u = test.old_nodes + row % new_nodes;
      const Channel channel = test.all.channels()[row / new_nodes];
      for (int v = 0; v < test.all.size(); ++v) {
        if (row < new_nodes && groups[u] == groups[v]) errors.similarity[row][v] -= chance;
        if (test.all.mode_count() == 2 ? test.all.mode_of(u) == test.all.mode_of(v) : u == v)
          continue;
        const Edge pair = channel.mirror < row / new_nodes ? Edge{v, u, 0, channel.relation}
                                                           : Edge{u, v, 0, channel.relation};
        const auto [mean, positive] = plain_forecast(edges, plain_block_of(test.old, groups, pair));
        errors.mean[row][v] -= chance * mean;
        errors.probability[row][v] -= chance * positive;
      }
    }
  }
  double worst = 0;
  for (const auto matrix : matrices) {
    for (const double error : (errors.*matrix).cells())
      worst = std::abs(error) <= worst ? worst : std::abs(error);
  }
  return worst;
}

void check_joint_predictive(PredictionCase& test, int repeats) {
  const Grid<double> weights = weights_of_new_nodes(test.all, test.old_nodes);
  std::vector<double> estimates(repeats);
  test.for_each_old_state([&](const DrawCounts& draw, double probability) {
    for (double& estimate : estimates)
      estimate +=
          probability * std::exp(log_joint_predictive(draw, test.new_layers, weights, test.random));
  });
  const LikelihoodSettings edges = test.drawn();
  double exact = 0;
  for (const auto& [groups, chance] : test.groups_of_all())
    exact += chance * std::exp(plain_log_likelihood(edges, test.all, groups) -
                               plain_log_likelihood(edges, test.old, groups));
  const MeanWithError found = mean_with_error(estimates);
  CHECK(std::abs(found.mean - exact) < 4.5 * found.error);
  CHECK(found.error / found.mean < 0.03);
}

}  // namespace

TEST_CASE("predictions match enumeration over old and new nodes together", "[slow]") {
  const PredictionCase test({}, every_prior()[GENERATE(0, 2, 4, 6)],
                            every_likelihood()[GENERATE(0, 1, 2)]);
  INFO(describe(test.prior) << ", " << test.edges.name);
  CHECK(worst_error_of_prediction(test) < 1e-9);
}

TEST_CASE("the joint predictive probability is the ratio of the two evidences") {
  PredictionCase test({}, every_prior()[4], every_likelihood()[GENERATE(0, 1, 2)]);
  check_joint_predictive(test, 300);
}

TEST_CASE("both predictions match enumeration for every structure, and at a draw's own a and b",
          "[slow]") {
  int turn = 0;
  for (const Shape& shape : every_shape()) {
    for (const auto& kinds : {every_likelihood(), every_learnt_likelihood()}) {
      ++turn;
      PredictionCase test(shape, every_prior()[turn % 4 * 2], kinds[turn % 3]);
      INFO(shape.name << ", " << describe(test.prior) << ", " << test.edges.name);
      CHECK(worst_error_of_prediction(test) < 1e-9);
      check_joint_predictive(test, 3000);
    }
  }
}

TEST_CASE("the supervised prior refuses to predict, and says why") {
  const PredictionCase test({}, every_prior().back(), every_likelihood().front());
  CHECK_THROWS_WITH(DrawCounts(test.old, *test.likelihood, test.prior, 3),
                    ContainsSubstring("not projective"));
}

}  // namespace pexsbm::testing
