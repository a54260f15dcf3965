#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/model/errors.hpp"
#include "core/sampler/chain.hpp"

namespace pexsbm {
namespace {

/// Up to this size, spread-out chains include both extremes.
constexpr int largest_for_extremes = 400;
/// A sweep costs the square of the number of groups.
constexpr int most_starting_groups = 64;

/// Chains cycle through fine, coarse and two random starts between.
Partition spread_start(const Network& network, int chain, Random& random) {
  const int size = network.size();
  Partition groups(size);
  if (size <= largest_for_extremes && chain == 0) {
    std::iota(groups.begin(), groups.end(), 0);
    return groups;
  }
  if (size <= largest_for_extremes && chain == 1) return groups;

  // More groups than are likely, since a sweep empties a group far more readily than it opens one.
  const int most = std::clamp(static_cast<int>(2 * std::sqrt(size)), 2, most_starting_groups);
  const int count = most / 2 + random.below(most / 2 + 1);
  const bool within_layers = chain % 2 == 0 && network.layer_count() < count;
  for (int node = 0; node < size; ++node) {
    groups[node] =
        within_layers ? network.layers()[node] * count + random.below(count / network.layer_count())
                      : random.below(count);
  }
  return canonical(groups);
}

}  // namespace

ChainState starting_state(const Network& network, const PriorSettings& prior_settings, Start start,
                          const StreamKey& key, int chain) {
  const int size = network.size();
  Partition groups(size);
  if (start == Start::singletons) {
    if (size > max_nodes_from_singletons) {
      throw InputError("a start from singletons takes at most " +
                       std::to_string(max_nodes_from_singletons) + " nodes");
    }
    std::iota(groups.begin(), groups.end(), 0);
  } else if (start == Start::spread) {
    Random random = key.stream("start", chain);
    groups = spread_start(network, chain, random);
  }

  const auto prior = prior_settings.make(network.layer_count());
  // The paper's start from one group has every node in a subgroup of its own.
  const bool own_subgroups = start == Start::one && prior->has_subgroups();
  Partition subgroups(size);
  std::map<std::pair<int, int>, int> cells;
  for (int node = 0; node < size; ++node) {
    const std::pair cell{network.layers()[node], groups[node]};
    subgroups[node] = own_subgroups ? node : cells.try_emplace(cell, count_of(cells)).first->second;
  }
  Seating seating(network.layers(), network.layer_count());
  seating.assign(to_labels(groups), to_labels(subgroups));
  return {.sweeps_done = 0,
          .random = key.stream("sweeps", chain).state(),
          .groups = seating.group_of(),
          .subgroups = seating.subgroup_of(),
          .prior_values = {prior->values().begin(), prior->values().end()},
          .proposal_rates = {}};
}

}  // namespace pexsbm
