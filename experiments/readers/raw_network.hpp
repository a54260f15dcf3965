#pragma once

#include <string>
#include <vector>

#include <algorithm>
#include <cstdint>
#include "experiments/readers/readers.hpp"
#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// What a file says of the way in which a weight runs.
enum class Direction : std::uint8_t {
  unstated,  ///< A row of a plain list.
  either,    ///< One direction stands for both.
  both,      ///< A cell of a matrix: a direction that is not listed has weight 0.
  directed   ///< The file declares an arc.
};

/// A weight as the file gives it, between two of the file's own nodes.
struct Entry {
  int from = 0;
  int to = 0;
  double weight = 1;  ///< Not a number if the pair was not observed.
  int line = 0;
  std::int16_t relation = 0;
  Direction direction = Direction::unstated;
};

/// What every format's reader gives, before nodes are matched and weights are checked.
struct RawNetwork {
  std::string format;
  int size = 0;
  std::vector<std::string> names;      ///< Empty if nodes have only positions.
  std::vector<int> name_lines;         ///< Where each name first appears; may be empty.
  bool lists_all_nodes = true;         ///< False for an edge list, which omits isolated nodes.
  std::vector<std::string> layers;     ///< From a node attribute; empty if there is none.
  std::vector<std::string> truth;      ///< Likewise.
  std::vector<int> modes;              ///< 0 or 1 for each node, if the file has two.
  std::vector<std::string> relations;  ///< Empty if the file names none.
  std::vector<Entry> entries;
  bool omits_zeros = false;  ///< Whether the file has zeros that `entries` leaves out.

  // What `add` gives to each entry.
  int relation = 0;
  Direction direction = Direction::unstated;

  /// Makes this the `relation`, and adds it if it is new.
  void enter_relation(const std::string& name, int line, const Source& source) {
    if (!relations.empty() && relations[relation] == name) return;
    relation =
        static_cast<int>(std::find(relations.begin(), relations.end(), name) - relations.begin());
    if (relation == max_relations)
      source.refuse(line, "more relations than the limit of {}", max_relations);
    if (relation == count_of(relations)) relations.push_back(name);
  }
  /// The rows, and then the columns.
  void set_two_modes(int rows, int columns, int line, const Source& source) {
    source.check_node_count(line, size = rows + columns);
    modes.assign(rows, 0);
    modes.resize(size, 1);
  }
  void add(Entry entry, const Source& source) {
    source.check_entry_count(entry.line, entries.size() + 1);
    entry.relation = static_cast<std::int16_t>(relation);
    entry.direction = direction;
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
Dataset settle_edges(RawNetwork raw, MatchedNodes nodes, const ReadOptions& options,
                     Source& source);

}  // namespace pexsbm::reading
