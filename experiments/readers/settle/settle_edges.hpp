#pragma once

#include "experiments/readers/settle/match_nodes.hpp"

namespace pexsbm::reading {

/// Merges directions and repeats, drops self-loops and zeros, and checks the weights' domain.
Dataset settle_edges(RawNetwork raw, MatchedNodes nodes, const ReadOptions& options,
                     Source& source);

}  // namespace pexsbm::reading
