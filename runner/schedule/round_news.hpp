#pragma once

// What the console says of rounds.

#include "runner/store/ledger.hpp"

namespace pexsbm {

/// From the beginning of the last of two or more rounds until this effort is spent.
double work_from_last_round(const PlannedFit& fit, const Rounds& rounds, double effort);

/// Sets the progress for a pass over these fits. Where they are past their first round it says what
/// comes next, and why if there is a `problem`.
void announce_round(const Ledger& ledger, const std::vector<FitGroup>& queue, bool may_sample,
                    const std::string& problem, Console& console);

}  // namespace pexsbm
