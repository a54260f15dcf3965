#pragma once

#include <vector>

#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {

/// That of the options, or else the one that suits the weights and the format.
Repeats rule_for_repeats(const RawNetwork& raw, const ReadOptions& options);

/// Leaves at most one entry for each direction of a pair. The entries are sorted by relation and
/// then by their two ends, in either order.
void merge_repeats(std::vector<Entry>& entries, Repeats rule, const NodeTable& nodes,
                   const ReadOptions& options, Source& source);

}  // namespace pexsbm::reading
