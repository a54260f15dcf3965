#pragma once

// One reader a format. `nodes`, which may be null, only helps to tell headers from data.

#include <string>
#include <string_view>
#include <vector>

#include "experiments/readers/raw_network.hpp"
#include "experiments/readers/sheet.hpp"

namespace pexsbm::reading {

/// Tells an adjacency matrix from an edge list, and refuses a table that could be either.
bool looks_like_matrix(const Sheet& sheet, const NodeTable* nodes, const Source& source);

RawNetwork parse_matrix(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                        Source& source);

/// The row that names both ends of an edge, such as "source,target"; -1 if there is none.
int find_edge_header(const Sheet& sheet);

RawNetwork parse_edge_list(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                           Source& source);

std::vector<Partition> parse_partitions(const Sheet& sheet, const NodeTable* nodes, Source& source);

}  // namespace pexsbm::reading
