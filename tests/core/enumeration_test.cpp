// Every sampler and every move against the exactly enumerated posterior.

#include <cmath>
#include <map>

#include "analysis/summary/statistics.hpp"
#include "core/sampler/ensemble.hpp"
#include "core/sampler/model_chain.hpp"
#include "core/sampler/start.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_bernoulli.hpp"
#include "tests/support/plain_gibbs.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

using Step = std::function<std::pair<Partition, Partition>()>;

/// In Monte Carlo standard errors, from the means of 100 batches. A t variate with 99 degrees of
/// freedom passes it once in three million, and the tests make about forty thousand comparisons.
constexpr double tolerated_errors = 5.5;

/// The largest error, in standard errors, over the probabilities of every z, of every w, of each
/// number of groups and of each pair of nodes being together.
double worst_error(const std::vector<Configured>& states, const Step& step,
                   int batch_length = 500) {
  constexpr int batches = 100;
  std::map<Partition, int> event_numbers;
  std::map<std::pair<Partition, Partition>, std::vector<int>> events_of;
  std::map<int, double> exact;
  double total = 0;
  for (const Configured& state : states) {
    std::vector<Partition> events{state.groups, state.subgroups, {-1, group_count(state.groups)}};
    events[1].push_back(-2);
    for (int u = 0; u < count_of(state.groups); ++u) {
      for (int v = 0; v < u; ++v)
        events.push_back({-3, u, v, state.groups[u] == state.groups[v] ? 1 : 0});
    }
    for (const Partition& event : events) {
      const int number = event_numbers.try_emplace(event, count_of(event_numbers)).first->second;
      events_of[{state.groups, state.subgroups}].push_back(number);
      exact[number] += state.probability;
    }
    total += state.probability;
  }
  Grid<double> shares(count_of(exact), batches);
  for (int i = 0; i < 200; ++i) step();
  for (int i = 0; i < batches * batch_length; ++i) {
    for (const int event : events_of.at(step()))
      shares[event][i / batch_length] += 1.0 / batch_length;
  }
  double worst = 0;
  for (const auto& [event, weight] : exact) {
    const double p = weight / total;
    // Counts of rarer events are too skewed for a normal bound.
    if (std::min(p, 1 - p) * batches * batch_length < 300) continue;
    const MeanWithError seen = mean_with_error(shares.row(event));
    worst = std::max(worst,
                     std::abs(seen.mean - p) /
                         std::max(seen.error, std::sqrt(p * (1 - p) / (batches * batch_length))));
  }
  return worst;
}

std::pair<Partition, Partition> point_of(const Chain& chain) {
  return {canonical(chain.seating().group_of()), canonical(chain.seating().subgroup_of())};
}

Network two_triangles() {
  return {{0, 1, 0, 2, 1, 0}, {{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}}};
}

Step steps_of(Chain& chain) {
  return [&chain] {
    chain.sweep();
    return point_of(chain);
  };
}

ChainState state_at(const Network& network, const PriorSettings& prior, const Configured& at) {
  ChainState state = starting_state(network, prior, Start::singletons, {}, 0);
  Seating seating(network.layers(), network.layer_count());
  seating.assign(to_labels(at.groups), to_labels(at.subgroups));
  state.groups = seating.group_of();
  state.subgroups = seating.subgroup_of();
  return state;
}

Moves only(Move move) {
  // So few nodes are never as far apart as the usual separation.
  Moves moves{.gibbs = false, .separation_to_resplit = 0.2};
  moves.budgets[static_cast<int>(move)] = 2;
  return moves;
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

/// A landmark at every partition, so that each is soon reached, with arbitrary chances.
Atlas random_atlas(int nodes, Random& random) {
  Atlas atlas;
  for (const Partition& centre : all_partitions(nodes)) {
    Grid<double> weights(nodes, group_count(centre));
    for (double& weight : weights.cells()) weight = random.uniform();
    for (int node = 0; node < nodes; ++node)
      weights[node][centre[node]] += 8 * random.uniform() + 4;
    atlas.emplace_back(centre, weights);
  }
  return atlas;
}

/// Sweeps without a move keep the hyperparameters going.
template <class MakeChain>
double worst_error_of_jumps(const Network& network, const PriorSettings& prior,
                            const LikelihoodSettings& edges, const MakeChain& make) {
  Random random(4);
  const Atlas atlas = random_atlas(network.size(), random);
  const std::vector<Configured> states = enumerate_posterior(prior, edges, network);
  const std::unique_ptr<Chain> chain =
      make({network, prior, state_at(network, prior, states.front()), {.gibbs = false}});
  return worst_error(
      states,
      [&] {
        chain->jump(atlas, 8);
        chain->sweep();
        return point_of(*chain);
      },
      300);
}

struct RatioWithoutATerm {
  static inline double PathWeight::*dropped = nullptr;
  static inline double ChoiceRatio::*dropped_choice = nullptr;
  static double log_choice(ChoiceRatio choice) {
    if (dropped_choice != nullptr) choice.*dropped_choice = 0;
    return ExactRatio::log_choice(choice);
  }
  static double log_weight(PathWeight path) {
    if (dropped != nullptr) path.*dropped = 0;
    return ExactRatio::log_weight(path);
  }
};

}  // namespace

TEST_CASE("both samplers match the enumerated posterior for every prior and likelihood", "[slow]") {
  const auto kind = GENERATE(SamplerKind::gibbs, SamplerKind::automatic);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    Random random(1);
    const Network network = random_network({0, 1, 0, 2, 1, 0}, edges, random);
    const auto likelihood = edges.make(network);
    for (const PriorSettings& prior : every_prior()) {
      INFO(name_of(kind) << ", " << describe(prior) << ", " << edges.name);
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
  const PlainBernoulli model(edges.parameters, network);
  for (const auto term : std::initializer_list<double PathWeight::*>{
           nullptr, &PathWeight::likelihood, &PathWeight::prior, &PathWeight::sides}) {
    RatioWithoutATerm::dropped = term;
    ModelChain<PlainBernoulli, RatioWithoutATerm> chain(
        model, {network, prior, state_at(network, prior, states.front()), only(move), 100});
    CHECK((worst_error(states, steps_of(chain)) < tolerated_errors) == (term == nullptr));
  }
  if (move != Move::resplit) return;
  RatioWithoutATerm::dropped = nullptr;
  for (const auto term : {&ChoiceRatio::groups, &ChoiceRatio::anchors}) {
    RatioWithoutATerm::dropped_choice = term;
    ModelChain<PlainBernoulli, RatioWithoutATerm> chain(
        model, {network, prior, state_at(network, prior, states.front()), only(move), 100});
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
      CHECK(worst_error_of_jumps(network, prior, edges, make) < tolerated_errors);
    }
  }
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const Network network = two_triangles();
  const PlainBernoulli model(edges.parameters, network);
  const auto make = [&](const ChainSetup& setup) {
    return std::make_unique<ModelChain<PlainBernoulli, RatioWithoutATerm>>(model, setup);
  };
  for (const auto term : std::initializer_list<double PathWeight::*>{
           &PathWeight::likelihood, &PathWeight::prior, &PathWeight::sides, nullptr}) {
    RatioWithoutATerm::dropped = term;
    CHECK((worst_error_of_jumps(network, every_prior().front(), edges, make) < tolerated_errors) ==
          (term == nullptr));
  }
}

TEST_CASE("redrawing the subgroups matches their law given the groups, unless it drops its term",
          "[slow]") {
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  const Network network({0, 1, 0, 0, 1, 0, 1}, {{0, 1}});
  const PlainBernoulli model(edges.parameters, network);
  const auto error_with = [&](const PriorSettings& prior, double PathWeight::*dropped) {
    std::vector<Configured> states = enumerate_posterior(prior, edges, network);
    std::erase_if(states, [](const Configured& state) {
      return state.groups != Partition{0, 0, 0, 1, 1, 0, 2};
    });
    RatioWithoutATerm::dropped = dropped;
    ModelChain<PlainBernoulli, RatioWithoutATerm> chain(
        model, {network,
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
      ladder.sweep(/*tunes=*/false, random);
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
