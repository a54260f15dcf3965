#pragma once

#include <string>
#include <vector>

#include "experiments/readers/readers.hpp"
#include "experiments/readers/source.hpp"

namespace pexsbm::reading {

/// A weight as the file gives it, between two of the file's own nodes.
struct Entry {
  int from = 0;
  int to = 0;
  double weight = 1;
  int line = 0;
};

enum class Direction {
  either,   ///< One direction stands for both.
  both,     ///< A matrix: a direction that is not listed has weight 0.
  directed  ///< The file declares arcs.
};

/// What every format's reader gives, before nodes are matched and weights are checked.
struct RawNetwork {
  std::string format;
  int size = 0;
  std::vector<std::string> names;   ///< Empty if nodes have only positions.
  std::vector<int> name_lines;      ///< Where each name first appears; may be empty.
  bool lists_all_nodes = true;      ///< False for an edge list, which omits isolated nodes.
  std::vector<std::string> layers;  ///< From a node attribute; empty if there is none.
  std::vector<std::string> truth;   ///< Likewise.
  Direction direction = Direction::either;
  std::vector<Entry> entries;
  bool omits_zeros = false;  ///< Whether the file has zeros that `entries` leaves out.

  void add(const Entry& entry, const Source& source) {
    source.check_entry_count(entry.line, entries.size() + 1);
    entries.push_back(entry);
  }
  /// For a cell of a dense matrix, where most are zero.
  void add_cell(const Entry& entry, const Source& source) {
    if (entry.weight != 0) add(entry, source);
    omits_zeros |= entry.weight == 0;
  }
};

/// The nodes of the result, and the position among them of each of the file's nodes.
struct MatchedNodes {
  NodeTable table;
  std::vector<int> positions;
};

MatchedNodes match_nodes(const RawNetwork& raw, const NamedNodeTable* nodes,
                         const ReadOptions& options, Source& source);

/// Merges directions and repeats, drops self-loops and zeros, and checks the weights' domain.
std::vector<Edge> settle_edges(RawNetwork& raw, const MatchedNodes& nodes,
                               const ReadOptions& options, Source& source);

}  // namespace pexsbm::reading
