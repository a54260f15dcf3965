// Every sampler and every move against the exactly enumerated posterior.

#include <cmath>
#include <map>

#include "analysis/summary/statistics.hpp"
#include "core/sampler/ensemble.hpp"
#include "core/sampler/model_chain.hpp"
#include "core/sampler/starts/start.hpp"
#include "core/sampler/state/plain_sbm.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/plain_bernoulli.hpp"
#include "tests/support/plain_gibbs.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

Network two_triangles() {
  return {{0, 1, 0, 2, 1, 0}, {{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}}};
}

/// The move runs alone, from the first state that `keeps` accepts, and is compared with the
/// posterior restricted to such states, which are all that it can reach.
void check_move_alone(Move move, const std::vector<int>& layers,
                      const std::function<bool(const Configured&)>& keeps) {
  for (const LikelihoodSettings& edges : every_likelihood()) {
    Random random(3);
    const Network network = random_network(layers, edges, random);
    const auto likelihood = edges.make(network);
    for (const PriorSettings& prior : every_prior()) {
      INFO(describe(prior) << ", " << edges.name);
      std::vector<Configured> states = enumerate_posterior(prior, edges, network);
      std::erase_if(states, [&](const Configured& state) { return !keeps(state); });
      const auto chain = make_chain(
          *likelihood, {network, prior, state_at(network, prior, states.front()), only(move), 100});
      CHECK(worst_error(states, steps_of(*chain), 300) < tolerated_errors);
    }
  }
}

using ChainWithoutATerm = ModelChain<PlainSbm<PlainBernoulli>, RatioWithoutATerm>;

}  // namespace

TEST_CASE("both samplers match the enumerated posterior for every prior and likelihood", "[slow]") {
  const auto kind = GENERATE(SamplerKind::gibbs, SamplerKind::automatic);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    Random random(1);
    const Network network = random_network({0, 1, 0, 2, 1, 0}, edges, random);
    const auto likelihood = edges.make(network);
    for (const PriorSettings& prior : every_prior()) {
      INFO(choices_of("sampler")[static_cast<int>(kind)] << ", " << describe(prior) << ", "
                                                         << edges.name);
      const auto chain = make_chain(
          *likelihood, {network, prior, starting_state(network, prior, Start::singletons, {}, 0),
                        Moves::of(kind), 100});
      CHECK(worst_error(enumerate_posterior(prior, edges, network), steps_of(*chain),
                        kind == SamplerKind::gibbs ? 500 : 200) < tolerated_errors);
    }
  }
}

TEST_CASE("one layer, layers of one node and a start from one group match enumeration", "[slow]") {
  const auto layers = GENERATE(std::vector{0, 0, 0, 0, 0}, std::vector{0, 1, 2, 3, 4},
                               std::vector{1, 0, 1, 0, 0, 1, 0});
  const LikelihoodSettings edges{"binary", {{"a", 2.0}, {"b", 0.5}}};
  Random random(2);
  const Network network = random_network(layers, edges, random);
  const auto likelihood = edges.make(network);
  for (const PriorSettings& prior : every_prior()) {
    INFO(describe(prior) << ", " << layers.size() << " nodes in " << network.layer_count());
    const auto chain = make_chain(
        *likelihood, {network, prior, starting_state(network, prior, Start::one, {}, 0), {}});
    CHECK(worst_error(enumerate_posterior(prior, edges, network), steps_of(*chain)) <
          tolerated_errors);
  }
}

TEST_CASE("split and merge alone match enumeration", "[slow]") {
  check_move_alone(GENERATE(Move::split_merge, Move::guided_split_merge), {0, 1, 0, 2, 1, 0},
                   [](const Configured&) { return true; });
}

TEST_CASE("re-splitting alone matches the posterior given the number of groups", "[slow]") {
  check_move_alone(Move::resplit, {0, 1, 0, 2, 1, 0},
                   [](const Configured& state) { return group_count(state.groups) == 3; });
}

TEST_CASE("the comparison fails when a term of the acceptance ratio is dropped", "[slow]") {
  const auto move = GENERATE(Move::split_merge, Move::guided_split_merge, Move::resplit);
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const PriorSettings prior = every_prior().front();
  const Network network = two_triangles();
  std::vector<Configured> states = enumerate_posterior(prior, edges, network);
  if (move == Move::resplit)
    std::erase_if(states, [](const Configured& state) { return group_count(state.groups) != 2; });
  const PlainBernoulli model(edges.parameters);
  for (const auto term : std::initializer_list<double PathWeight::*>{
           nullptr, &PathWeight::likelihood, &PathWeight::prior, &PathWeight::proposal}) {
    RatioWithoutATerm::dropped = term;
    ChainWithoutATerm chain(
        {model, network},
        {network, prior, state_at(network, prior, states.front()), only(move), 100});
    CHECK((worst_error(states, steps_of(chain)) < tolerated_errors) == (term == nullptr));
  }
  if (move != Move::resplit) return;
  RatioWithoutATerm::dropped = nullptr;
  for (const auto term : {&ChoiceRatio::groups, &ChoiceRatio::anchors}) {
    RatioWithoutATerm::dropped_choice = term;
    ChainWithoutATerm chain(
        {model, network},
        {network, prior, state_at(network, prior, states.front()), only(move), 100});
    CHECK(worst_error(states, steps_of(chain)) > tolerated_errors);
  }
  RatioWithoutATerm::dropped_choice = nullptr;
}

TEST_CASE("jumps alone match enumeration, and fail it when a term is dropped", "[slow]") {
  for (const LikelihoodSettings& edges : every_likelihood()) {
    Random random(3);
    const Network network = random_network({0, 1, 0, 2, 1, 0}, edges, random);
    const auto likelihood = edges.make(network);
    for (const PriorSettings& prior : every_prior()) {
      INFO(describe(prior) << ", " << edges.name);
      const auto make = [&](const ChainSetup& setup) { return make_chain(*likelihood, setup); };
      CHECK(worst_error_of_jumps(network, prior, enumerate_posterior(prior, edges, network), make) <
            tolerated_errors);
    }
  }
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const Network network = two_triangles();
  const PlainBernoulli model(edges.parameters);
  const auto make = [&](const ChainSetup& setup) {
    return std::make_unique<ChainWithoutATerm>(PlainSbm(model, network), setup);
  };
  for (const auto term : std::initializer_list<double PathWeight::*>{
           &PathWeight::likelihood, &PathWeight::prior, &PathWeight::proposal, nullptr}) {
    RatioWithoutATerm::dropped = term;
    CHECK((worst_error_of_jumps(network, every_prior().front(),
                                enumerate_posterior(every_prior().front(), edges, network),
                                make) < tolerated_errors) == (term == nullptr));
  }
}

TEST_CASE("redrawing the subgroups matches their law given the groups, unless it drops its term",
          "[slow]") {
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const Network network({0, 1, 0, 0, 1, 0, 1}, {{0, 1}});
  const PlainBernoulli model(edges.parameters);
  const auto error_with = [&](const PriorSettings& prior, double PathWeight::*dropped) {
    std::vector<Configured> states = enumerate_posterior(prior, edges, network);
    std::erase_if(states, [](const Configured& state) {
      return state.groups != Partition{0, 0, 0, 1, 1, 0, 2};
    });
    RatioWithoutATerm::dropped = dropped;
    ChainWithoutATerm chain({model, network}, {network,
                                               prior,
                                               state_at(network, prior, states.front()),
                                               {.gibbs = false, .nodes_to_redraw_subgroups = 0}});
    return worst_error(states, steps_of(chain));
  };
  CHECK(error_with(every_prior().front(), &PathWeight::prior) > tolerated_errors);
  for (const PriorSettings& prior : every_prior()) {
    INFO(describe(prior));
    CHECK(error_with(prior, nullptr) < tolerated_errors);
  }
}

TEST_CASE("a ladder with jumps, as the burn-in tunes them, matches enumeration", "[slow]") {
  const bool jumps = GENERATE(false, true);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    Random random(5);
    const Network network = random_network({0, 1, 0, 2, 1, 0}, edges, random);
    const auto likelihood = edges.make(network);
    for (const PriorSettings& prior : every_prior()) {
      INFO(describe(prior) << ", " << edges.name << (jumps ? ", with jumps" : ""));
      Ensemble ensemble(network, *likelihood, {prior, edges, {}},
                        {.burn_in = 150, .rungs = jumps ? 2 : 3, .jumps = jumps}, 0,
                        {.chain = starting_state(network, prior, Start::singletons, {}, 0),
                         .random = random.state()});
      const Step step = [&] {
        ensemble.sweep();
        return point_of(ensemble.chain());
      };
      CHECK(worst_error(enumerate_posterior(prior, edges, network), step, 100) < tolerated_errors);
      CHECK((ensemble.state().jumps_accepted > 0) == jumps);
    }
  }
}

TEST_CASE("each rung matches its tempered posterior, unless the swap drops a term", "[slow]") {
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const PriorSettings prior = every_prior().front();
  const Network network = two_triangles();
  const auto likelihood = edges.make(network);
  const Ladder::SwapRule without_hotter_power = [](double colder_power, double /*hotter_power*/,
                                                   const Chain& colder, const Chain& hotter) {
    return Ladder::exact_swap(colder_power, 0, colder, hotter);
  };
  const Ladder::SwapRule without_likelihoods = [](double, double, const Chain&, const Chain&) {
    return 0.0;
  };
  const int rung = GENERATE(0, 1);
  std::vector<Configured> states = enumerate_prior(prior, network.layers());
  for (Configured& state : states)
    state.probability *=
        std::exp(std::exp(-rung) * plain_log_likelihood(edges, network, state.groups));
  for (const Ladder::SwapRule rule :
       {&Ladder::exact_swap, without_hotter_power, without_likelihoods}) {
    std::vector<std::unique_ptr<Chain>> replicas;
    for (const int chain : {0, 1}) {
      replicas.push_back(
          make_chain(*likelihood,
                     {network, prior, starting_state(network, prior, Start::singletons, {}, chain),
                      Moves::of(SamplerKind::tempered), 100}));
    }
    Ladder ladder(std::move(replicas), {1.0}, rule);
    Random random(6);
    const Step step = [&] {
      ladder.sweep(/*adapts=*/false, random);
      return point_of(ladder.rung(rung));
    };
    CHECK((worst_error(states, step) < tolerated_errors) == (rule == &Ladder::exact_swap));
  }
}

TEST_CASE("the plain twin matches the enumerated posterior", "[slow]") {
  const LikelihoodSettings edges = every_likelihood().front();
  Random random(1);
  const Network network = random_network({0, 1, 0, 2, 1, 0}, edges, random);
  PlainGibbs twin(network, {.theta = 1.2, .theta0 = 2, .a = 0.6, .b = 0.9});
  const Step step = [&] {
    twin.sweep(random);
    return std::pair(twin.groups(), twin.subgroups());
  };
  CHECK(worst_error(enumerate_posterior(every_prior().front(), edges, network), step) <
        tolerated_errors);
}

}  // namespace pexsbm::testing
