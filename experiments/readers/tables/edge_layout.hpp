#pragma once

#include "experiments/readers/readers.hpp"
#include "experiments/readers/cells/sheet.hpp"

namespace pexsbm::reading {

/// Where in a sheet the parts of an edge list lie. -1 stands for none.
struct EdgeLayout {
  int header = -1;
  int header_shift = 0;
  int first_row = 0;
  int from = 0;
  int to = 1;
  int weight = -1;
  int relation = -1;
  int type = -1;  ///< Gephi's column of "Directed" and "Undirected".
};

EdgeLayout find_edge_layout(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                            Source& source);

}  // namespace pexsbm::reading
