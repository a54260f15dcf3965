// Every sampler and every move against the exactly enumerated posterior.

#include <cmath>
#include <map>

#include "analysis/summary/statistics.hpp"
#include "core/sampler/model_chain.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_bernoulli.hpp"
#include "tests/support/plain_gibbs.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

using Step = std::function<std::pair<Partition, Partition>()>;

/// In Monte Carlo standard errors, from the means of 100 batches. A t variate with 99 degrees of
/// freedom passes it once in three million, and the tests make about twenty thousand comparisons.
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

Step steps_of(Chain& chain) {
  return [&chain] {
    chain.sweep();
    return std::pair(canonical(chain.seating().group_of()),
                     canonical(chain.seating().subgroup_of()));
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
  Moves moves{.gibbs = false};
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

struct RatioWithoutATerm {
  static inline double PathWeight::*dropped = nullptr;
  static inline bool drops_anchors = false;
  static double log_anchors(double log_ratio) { return drops_anchors ? 0 : log_ratio; }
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
  const Network network({0, 1, 0, 2, 1, 0}, {{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}});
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
  RatioWithoutATerm::drops_anchors = true;
  ModelChain<PlainBernoulli, RatioWithoutATerm> chain(
      model, {network, prior, state_at(network, prior, states.front()), only(move), 100});
  CHECK(worst_error(states, steps_of(chain)) > tolerated_errors);
  RatioWithoutATerm::drops_anchors = false;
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
