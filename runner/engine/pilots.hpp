#pragma once

// Chooses the open parts of a model from a short pilot fit of each candidate. The choice depends on
// the network, the prior and the random streams, and not on the sampler's settings or the threads.

#include "runner/engine/engine.hpp"

namespace pexsbm {

/// Takes one chain of a pilot fit to its end, or throws Stopped. `number` counts the chains of all
/// pilots from 0.
using PilotRunner = std::function<Checkpoint(const Engine& engine, const Rounds& rounds, int chain,
                                             int number, const Monitor& monitor)>;

/// Two for each candidate.
inline constexpr int most_pilot_chains = 18;

/// The cost of the first round of a model, or of its costliest candidate with all the pilots.
FitCost cost_with_pilots(const ModelMethod& model, NetworkExtent extent,
                         NetworkOrigin origin = NetworkOrigin::observed, int held_out = 0);
double work_of_pilots(const ModelMethod& model, NetworkExtent extent);

/// Empty if nothing is open. Without `run`, the chains stay in memory. Throws Stopped or
/// InputError.
ModelChoice choose_model(const Instance& instance, const ModelMethod& model, const StreamKey& key,
                         int threads, const Monitor& monitor, const PilotRunner& run = {});

}  // namespace pexsbm
