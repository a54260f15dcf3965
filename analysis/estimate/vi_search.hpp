#pragma once

#include "analysis/draws/trace.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// The partition of the atoms with the least mean VI to the draws that a search in the manner of
/// SALSO finds (Dahl, Johnson and Mueller, 2022): sequential allocation, sweeps, rebuilding and
/// merging whole groups, and restarts. Never worse than any of `starts`.
///
/// Restarts work on a small sample of the draws, the best few are polished on a large one, and the
/// winner is chosen on all of them. Atoms stay whole: the loss is concave in how one is divided.
Partition minimise_expected_vi(const Trace& trace, const std::vector<Partition>& starts,
                               Random& random);

}  // namespace pexsbm
