#pragma once

#include <string>

#include "experiments/readers/cells/sheet.hpp"

namespace pexsbm::reading {

struct NodeHeader {
  int row = 0;
  std::string layer_name;  ///< The heading of the layers, if there are any.
  bool is_loose = false;   ///< It was a comment, or had another separator.
  bool has_names = true;   ///< Otherwise the only column holds layers.
  bool is_supplied = false;
};

/// Finds a node table's header. A table that has none is given one.
NodeHeader find_node_header(Sheet& sheet, const std::string& layer_column, Source& source);

}  // namespace pexsbm::reading
