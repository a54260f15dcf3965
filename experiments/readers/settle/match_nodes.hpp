#pragma once

#include <vector>

#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {

/// The nodes of the result, and the position among them of each of the file's nodes.
struct MatchedNodes {
  NodeTable table;
  std::vector<int> positions;
};

/// Labels that `raw` repeats are told apart in it.
MatchedNodes match_nodes(RawNetwork& raw, const NamedNodeTable* nodes, const ReadOptions& options,
                         Source& source);

}  // namespace pexsbm::reading
