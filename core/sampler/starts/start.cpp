#include "core/sampler/starts/start.hpp"

#include <algorithm>
#include <cmath>

#include "core/likelihood/learning.hpp"
#include "core/sampler/starts/search.hpp"
#include "core/support/errors.hpp"
#include "core/support/order.hpp"

namespace pexsbm {
namespace {

using tuning::most_nodes_unsearched;

/// With few edges for each node, random groups show no structure for the sweeps to follow.
bool is_large_or_sparse(const Network& network) {
  const bool is_sparse =
      2.0 * count_of(network.edges()) < tuning::least_dense_degree * network.size();
  return network.size() >
         (is_sparse ? tuning::most_sparse_nodes_unsearched : most_nodes_unsearched);
}

/// The first chain starts from singletons, the second from one group, and the others at random.
Partition spread_start(const Network& network, int chain, Random& random) {
  const int size = network.size();
  // The tables of a start from singletons grow with the channels too.
  const bool has_room = 1.0 * size * size * count_of(network.channels()) <=
                        8.0 * most_nodes_unsearched * most_nodes_unsearched;
  if (size <= most_nodes_unsearched && chain == 0 && has_room) return counting(size);
  if (size <= most_nodes_unsearched && chain == 1) return Partition(size);
  return random_partition(network, /*within_layers=*/chain % 2 == 0, random);
}

}  // namespace

void check_start(Start start, int nodes) {
  // Its memory and time grow with the square of the size.
  constexpr int max_nodes_from_singletons = 2000;
  if (start != Start::singletons || nodes <= max_nodes_from_singletons) return;
  throw InputError(option("init", "singletons") + " takes at most " +
                   std::to_string(max_nodes_from_singletons) + " nodes; use " +
                   option("init", "spread"));
}

Partition random_partition(const Network& network, bool within_layers, Random& random) {
  const int most =
      std::clamp(static_cast<int>(2 * std::sqrt(network.size())), 2, tuning::most_random_groups);
  const int count = most / 2 + random.below(most / 2 + 1);
  Partition groups(network.size());
  for (int node = 0; node < network.size(); ++node) {
    groups[node] =
        within_layers && network.layer_count() < count
            ? network.layers()[node] * count + random.below(count / network.layer_count())
            : random.below(count);
  }
  return canonical(groups);
}

ChainState state_at(const Network& network, const Prior& prior, const Partition& groups) {
  PartitionState partition(network);
  partition.assign_groups(within_modes(groups, network.modes()));
  return {.groups = partition.group_of(),
          .subgroups = partition.subgroup_of(),
          .prior_values = {prior.values().begin(), prior.values().end()}};
}

ChainState starting_state(const Network& network, const PriorSettings& prior_settings, Start start,
                          const StreamKey& key, int chain, const Likelihood* likelihood,
                          const Monitor& monitor) {
  const auto prior = prior_settings.make(network);
  Partition groups(network.size());
  std::vector<double> learnt;
  if (start == Start::singletons) {
    check_start(start, network.size());
    groups = counting(network.size());
  } else if (start == Start::random) {
    Random random = key.stream("start", chain);
    groups = random_partition(network, /*within_layers=*/chain % 2 == 0, random);
  } else if (start == Start::spread) {
    Random random = key.stream("start", chain);
    // Groups whose propensities have settled on different scales hardly merge, so with corrected
    // degrees a chain starts from a search or from one group, and never from many.
    if (likelihood != nullptr &&
        (is_large_or_sparse(network) || (likelihood->corrects_degrees() && chain != 1))) {
      groups = search_partition(network, *likelihood, *prior, random, monitor);
      learnt = starting_values(*likelihood);
      for (int pass = 0; pass < tuning::searches_while_learning && !learnt.empty(); ++pass) {
        const std::vector<Block> blocks = list_blocks(network, *likelihood, groups);
        for (int step = 0; step < tuning::learning_steps; ++step)
          resample_learnt(*likelihood, blocks, 1, learnt, random);
        if (likelihood->closed_forms() == nullptr) break;  // Its search has learnt as it went.
        groups = search_partition(network, *likelihood->tabled_at(learnt, network.size()), *prior,
                                  random, monitor);
      }
    } else {
      groups = spread_start(network, chain, random);
    }
  }
  ChainState state = state_at(network, *prior, groups);
  state.prior_values.insert(state.prior_values.end(), learnt.begin(), learnt.end());
  // The paper's start from one group has every node in a subgroup of its own.
  if (start == Start::one && prior->has_subgroups())
    state.subgroups = PartitionState(network).subgroup_of();
  state.random = key.stream("sweeps", chain).state();
  return state;
}

}  // namespace pexsbm
