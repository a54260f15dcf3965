#include "tests/support/enumeration.hpp"

#include <cmath>
#include <map>

#include "analysis/summary/statistics.hpp"
#include "core/sampler/moves/mixture_proposal.hpp"
#include "core/sampler/starts/start.hpp"

namespace pexsbm::testing {
namespace {

/// A component at every partition, so that each is soon reached, with arbitrary probabilities.
MixtureProposal random_mixture(const Network& network, Random& random) {
  MixtureProposal mixture;
  for (const Partition& centre : all_partitions(network.size())) {
    if (within_modes(centre, network.modes()) != centre) continue;
    Grid<double> weights(network.size(), group_count(centre));
    for (double& weight : weights.cells()) weight = random.uniform();
    for (int node = 0; node < network.size(); ++node)
      weights[node][centre[node]] += 8 * random.uniform() + 4;
    mixture.emplace_back(centre, weights);
  }
  return mixture;
}

}  // namespace

double worst_error(const std::vector<Configured>& states, const Step& step, int batch_length) {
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
  return {canonical(chain.partition().group_of()), canonical(chain.partition().subgroup_of())};
}

Step steps_of(Chain& chain) {
  return [&chain] {
    chain.sweep();
    return point_of(chain);
  };
}

ChainState state_at(const Network& network, const PriorSettings& prior, const Configured& at) {
  ChainState state = starting_state(network, prior, Start::singletons, {}, 0);
  PartitionState partition(network);
  partition.assign(to_labels(at.groups), to_labels(at.subgroups));
  state.groups = partition.group_of();
  state.subgroups = partition.subgroup_of();
  return state;
}

Moves only(Move move) {
  // So few nodes are never as far apart as the usual separation.
  Moves moves{.gibbs = false, .separation_to_resplit = 0.2, .given_blocks = false};
  moves.budgets[static_cast<int>(move)] = 2;
  return moves;
}

double worst_error_of_jumps(const Network& network, const PriorSettings& prior,
                            const std::vector<Configured>& states,
                            const std::function<std::unique_ptr<Chain>(const ChainSetup&)>& make) {
  Random random(4);
  const MixtureProposal mixture = random_mixture(network, random);
  const std::unique_ptr<Chain> chain = make({network,
                                             prior,
                                             state_at(network, prior, states.front()),
                                             {.gibbs = false, .given_blocks = false}});
  const Step step = [&] {
    chain->jump(mixture, 8);
    chain->sweep();
    return point_of(*chain);
  };
  return worst_error(states, step, 300);
}

}  // namespace pexsbm::testing
