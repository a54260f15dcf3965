// Every structure, and the learnt a and b, under every move against the enumerated posterior.

#include "analysis/summary/statistics.hpp"
#include "core/sampler/ensemble.hpp"
#include "core/sampler/starts/start.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/enumeration.hpp"

namespace pexsbm::testing {
namespace {

struct SmallModel {
  SmallModel(const Shape& shape, PriorSettings prior_settings, LikelihoodSettings edge_settings,
             Random& random)
      : name(shape.name + ", " + describe(prior_settings) + ", " + edge_settings.name +
             (edge_settings.learnt().empty() ? "" : ", learnt")),
        prior(std::move(prior_settings)),
        edges(std::move(edge_settings)),
        network(random_dataset(shape, {0, 1, 0, 2, 1, 1}, edges, random).network()),
        likelihood(edges.make(network)),
        states(enumerate_posterior(prior, edges, network)) {}

  double error_of(const Moves& moves, const std::vector<Configured>& reachable) const {
    const auto chain = make_chain(
        *likelihood, {network, prior, state_at(network, prior, reachable.front()), moves, 100});
    return worst_error(reachable, steps_of(*chain), 200);
  }

  /// A re-split keeps the number of groups in each mode.
  std::vector<Configured> with_two_groups_a_mode() const {
    std::vector<Configured> kept = states;
    std::erase_if(kept, [&](const Configured& state) {
      const std::vector<int> modes = modes_of_groups(network, state.groups);
      return std::count(modes.begin(), modes.end(), 0) != 2 ||
             count_of(modes) != 2 * network.mode_count();
    });
    return kept;
  }

  double error_of_ensemble(Random& random) const {
    Ensemble ensemble(
        network, *likelihood, {prior, edges, {}}, {.burn_in = 150, .rungs = 2, .jumps = true}, 0,
        {.chain = starting_state(network, prior, Start::spread, {}, 0), .random = random.state()});
    const Step step = [&] {
      ensemble.sweep();
      return point_of(ensemble.chain());
    };
    return worst_error(states, step, 100);
  }

  void check_each_move(Random& random) const {
    INFO(name);
    CHECK(error_of({}, states) < tolerated_errors);
    CHECK(error_of(only(Move::split_merge), states) < tolerated_errors);
    CHECK(error_of(only(Move::guided_split_merge), states) < tolerated_errors);
    CHECK(error_of(only(Move::resplit), with_two_groups_a_mode()) < tolerated_errors);
    CHECK(error_of({.nodes_to_redraw_subgroups = 0}, states) < tolerated_errors);
    CHECK(worst_error_of_jumps(network, prior, states, [&](const ChainSetup& setup) {
            return make_chain(*likelihood, setup);
          }) < tolerated_errors);
    CHECK(error_of_ensemble(random) < tolerated_errors);
  }

  std::string name;
  PriorSettings prior;
  LikelihoodSettings edges;
  Network network;
  std::unique_ptr<Likelihood> likelihood;
  std::vector<Configured> states;
};

template <class T>
T any_of(const std::vector<T>& choices, Random& random) {
  return choices[random.below(count_of(choices))];
}

}  // namespace

TEST_CASE("each structure matches enumeration under each move alone", "[slow]") {
  Random random(21);
  std::size_t turn = 0;
  for (const Shape& shape : every_shape()) {
    for (const LikelihoodSettings& edges : every_likelihood())
      SmallModel(shape, every_prior()[turn++ % every_prior().size()], edges, random)
          .check_each_move(random);
  }
}

TEST_CASE("learnt a and b match enumeration under each move alone", "[slow]") {
  Random random(22);
  for (const LikelihoodSettings& edges : every_learnt_likelihood())
    SmallModel({"undirected"}, any_of(every_prior(), random), edges, random)
        .check_each_move(random);
}

TEST_CASE("random combinations of structure, prior and edges match enumeration", "[slow]") {
  Random random(23);
  for (int round = 0; round < 24; ++round) {
    const Shape shape = random_shape(random);
    const LikelihoodSettings edges =
        any_of(round % 2 == 0 ? every_likelihood() : every_learnt_likelihood(), random);
    const SmallModel model(shape, any_of(every_prior(), random), edges, random);
    INFO(model.name);
    CHECK((round % 4 < 2 ? model.error_of(Moves::of(SamplerKind::automatic), model.states)
                         : model.error_of_ensemble(random)) < tolerated_errors);
  }
}

TEST_CASE("the comparison tells a structure from its flattened network", "[slow]") {
  Random random(24);
  const PriorSettings prior = every_prior().front();
  const LikelihoodSettings edges = every_likelihood().front();
  for (const Shape& shape : every_shape()) {
    if (shape.has_two_modes) continue;
    INFO(shape.name);
    const Dataset data = random_dataset(shape, {0, 1, 0, 2, 1, 1}, edges, random);
    const Network network = data.network();
    const auto likelihood = edges.make(network);
    const auto chain = make_chain(
        *likelihood, {network, prior, starting_state(network, prior, Start::one, {}, 0), {}});
    CHECK(worst_error(enumerate_posterior(prior, edges, flattened(data)), steps_of(*chain)) >
          tolerated_errors);
  }
}

TEST_CASE("the draws of a and b have the posterior means of enumeration", "[slow]") {
  Random random(25);
  for (const LikelihoodSettings& edges : every_learnt_likelihood()) {
    const SmallModel model(every_shape()[5], every_prior().front(), edges, random);
    const std::vector<LearntParameter> learnt = edges.learnt();
    std::map<Partition, double> prior;
    for (const Configured& state : enumerate_prior(model.prior, model.network))
      prior[state.groups] += state.probability;
    std::vector<double> sums(learnt.size());
    double evidence = 0;
    for (const auto& [settings, weight] : learnt_grid(edges)) {
      double mass = 0;
      for (const auto& [groups, probability] : prior)
        mass +=
            weight * probability * std::exp(plain_log_likelihood(settings, model.network, groups));
      evidence += mass;
      for (std::size_t i = 0; i < learnt.size(); ++i)
        sums[i] += mass * number(settings.parameters, learnt[i].name);
    }
    const auto chain = make_chain(*model.likelihood,
                                  {model.network,
                                   model.prior,
                                   starting_state(model.network, model.prior, Start::one, {}, 0),
                                   {}});
    Grid<double> batches(count_of(learnt), 100);
    for (int sweep = -200; sweep < 40000; ++sweep) {
      chain->sweep();
      for (int i = 0; i < batches.rows() && sweep >= 0; ++i)
        batches[i][sweep / 400] += chain->learnt_values()[i] / 400;
    }
    for (int i = 0; i < batches.rows(); ++i) {
      INFO(model.name << ", " << learnt[i].name);
      const MeanWithError seen = mean_with_error(batches.row(i));
      CHECK(std::abs(seen.mean - sums[i] / evidence) < tolerated_errors * seen.error);
      CHECK(seen.error < 0.01 * seen.mean);
    }
  }
}

}  // namespace pexsbm::testing
