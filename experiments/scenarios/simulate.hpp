#pragma once

#include "core/random/random.hpp"
#include "experiments/scenarios/scenario.hpp"

namespace pexsbm {

/// The nodes with their layers and true groups, and no edge yet.
Dataset planted_nodes(const Scenario& scenario, int size);

/// Draws every pair in turn. Nodes are ordered by mode, layer and group.
Dataset simulate(const Scenario& scenario, int size, Random& random);

/// The same law from other random numbers, in time that grows with the edges: it draws how many
/// pairs to skip. Not for real weights.
Dataset simulate_by_skipping(const Scenario& scenario, int size, Random& random);

inline constexpr int most_nodes_by_pairs = 1000;

/// Whether the networks are large and sparse enough for skipping. Stored studies depend on this
/// rule, so it must not change.
bool suits_skipping(const Scenario& scenario, int size);

}  // namespace pexsbm
