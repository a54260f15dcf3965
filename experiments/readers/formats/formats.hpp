#pragma once

// One reader a format. `nodes`, which may be null, only helps to tell headers from data.

#include <string>
#include <string_view>
#include <vector>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/raw_network.hpp"
#include "experiments/readers/cells/sheet.hpp"

namespace pexsbm::reading {

/// The format that the text's first words announce; empty for a table.
std::string_view detect_marked_format(std::string_view text, const Source& source);

/// Tells an adjacency matrix from an edge list, and refuses a table that could be either.
bool looks_like_matrix(const Sheet& sheet, const NodeTable* nodes, const Source& source);

RawNetwork parse_matrix(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                        Source& source);

/// The row that names both ends of an edge, such as "source,target"; -1 if there is none.
int find_edge_header(const Sheet& sheet);

/// What the first line of a file from the KONECT collection says, as in "% bip unweighted".
enum class ListBanner { none, arcs, two_modes };
ListBanner banner_of(std::string_view text);
RawNetwork parse_edge_list(const Sheet& sheet, ListBanner banner, const NodeTable* nodes,
                           const ReadOptions& options, Source& source);

RawNetwork parse_matrix_market(std::string_view text, const NodeTable* nodes,
                               const ReadOptions& options, const Source& source);

RawNetwork parse_pajek(std::string_view text, const ReadOptions& options, Source& source);

RawNetwork parse_ucinet_dl(std::string_view text, Source& source);

RawNetwork parse_graphml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                         Source& source);

RawNetwork parse_gml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                     Source& source);

/// Whether the node table or the options say that a matrix of this shape has a mode on each side.
inline bool is_said_to_have_two_modes(int rows, int columns, const NodeTable* nodes,
                                      const ReadOptions& options) {
  if (nodes == nullptr || nodes->modes.empty())
    return options.structure == StructureKind::bipartite;
  const auto second = std::count(nodes->modes.begin(), nodes->modes.end(), 1);
  return nodes->size() == rows + columns && (second == columns || second == rows);
}

/// The node attribute that holds layers, in lower case.
inline std::string layer_attribute(const ReadOptions& options) {
  return options.layer_column.empty() ? "layer" : fold_case(options.layer_column);
}

std::vector<Partition> parse_partitions(const Sheet& sheet, const NodeTable* nodes, Source& source);

}  // namespace pexsbm::reading
