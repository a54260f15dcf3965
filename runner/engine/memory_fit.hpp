#pragma once

// A whole fit whose draws stay in memory, for the library and for R and Python.

#include "runner/engine/pilots.hpp"

namespace pexsbm {

/// An upper bound on the work that `fit_in_memory` reports as progress.
double most_work(const Instance& instance, const ModelMethod& model);

/// Called as each round begins, with the checks that the round before it failed.
using RoundListener = std::function<void(const Rounds& rounds, const std::string& problem)>;

/// Progress is in units of work. Throws Stopped or InputError.
SummarisedFit fit_in_memory(const Instance& instance, const ModelMethod& model,
                            const StreamKey& key, int threads, const Monitor& monitor,
                            const RoundListener& on_round = {});

}  // namespace pexsbm
