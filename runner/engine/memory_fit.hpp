#pragma once

// A whole fit whose draws stay in memory, for the library and for R and Python.

#include "runner/engine/engine.hpp"

namespace pexsbm {

/// In the unit of FitCost, with all the effort spent.
double most_work(const Instance& instance, const ModelMethod& model);

/// Hears of each round as it begins, and of why the one before it did not suffice.
using RoundListener = std::function<void(const Rounds& rounds, const std::string& problem)>;

/// Progress is in the unit of FitCost. Throws Stopped or InputError.
SummarisedFit fit_in_memory(const Instance& instance, const ModelMethod& model,
                            const StreamKey& key, int threads, const Monitor& monitor,
                            const RoundListener& on_round = {});

}  // namespace pexsbm
