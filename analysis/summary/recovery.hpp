#pragma once

// How well a fit has found a known truth.

#include "analysis/summary/fit_summary.hpp"

namespace pexsbm {

/// Hubert and Arabie's. 1 for equal partitions, even if all nodes are together or all apart.
double adjusted_rand_index(const Partition& first, const Partition& second);

/// Adds to a summary that has its estimate, and its ball if there are draws. Throws Stopped.
void score_recovery(const Trace& trace, const Partition& truth, FitSummary& summary,
                    const Monitor& monitor);

}  // namespace pexsbm
