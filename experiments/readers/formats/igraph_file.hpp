#pragma once

#include <string>
#include <vector>

#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {

enum class IgraphFormat { graphml, gml };

/// One value a node or an edge, as text; empty where it has none.
struct GraphAttribute {
  std::string name;  ///< In lower case.
  std::vector<std::string> values;
};

/// What igraph found in a file, copied out so that its lock can be released.
struct IgraphFile {
  int size = 0;
  bool is_directed = false;
  std::vector<Entry> edges;
  std::vector<GraphAttribute> node_attributes;
  std::vector<GraphAttribute> edge_attributes;
};

IgraphFile read_with_igraph(std::string text, IgraphFormat format, const Source& source);

}  // namespace pexsbm::reading
