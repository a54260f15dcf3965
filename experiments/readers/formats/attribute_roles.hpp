#pragma once

#include "experiments/readers/formats/attributed_graph.hpp"

namespace pexsbm::reading {

/// Gives the entries of `raw` their weights and relations.
void read_edge_attributes(const Attributes& attributes, const ReadOptions& options, RawNetwork& raw,
                          Source& source);

/// Gives its nodes their names, modes, layers and truth. An id may be empty.
void read_node_attributes(const Attributes& attributes, const std::vector<std::string>& ids,
                          const NodeTable* nodes, const ReadOptions& options, RawNetwork& raw,
                          Source& source);
/// All that but the names, which the attribute called `names` gave.
void read_roles_of_nodes(const Attributes& attributes, const std::string& names,
                         const ReadOptions& options, RawNetwork& raw, Source& source);

}  // namespace pexsbm::reading
