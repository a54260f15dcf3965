#pragma once

// Work is counted in the CPU seconds that it would take on a machine of today, to within a factor
// of about two on networks of 70 to 8,000 nodes. It follows from counts and never from a clock.

#include <algorithm>

#include "core/model/network.hpp"
#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {

/// `moved` nodes changed their group in Algorithm 1, and the other moves `dealt` this many.
inline double work_of_sweep(WeightDomain domain, double nodes, double groups, double moved,
                            double dealt) {
  const double block = domain == WeightDomain::binary   ? 1
                       : domain == WeightDomain::counts ? 2.5
                                                        : 8;
  const double mean_dyads = nodes * nodes / (groups * groups);
  const double beyond_tables = std::min(mean_dyads / LogRisingTable::largest_size, 1.0);
  // Scores are kept for as long as no node moves.
  const double scoring = moved > 0 ? nodes * groups * (13 + 0.4 * groups + 35 * beyond_tables) : 0;
  const double nanoseconds = 1000 + 40 * nodes + block * (scoring + 10 * moved * groups * groups) +
                             dealt * (130 + 5 * block * groups);
  return nanoseconds * 1e-9;
}

}  // namespace pexsbm
