#pragma once

#include <string>
#include <vector>

#include "core/model/grid.hpp"
#include "core/model/network.hpp"
#include "core/model/partition.hpp"

namespace pexsbm {

/// What is known of the nodes, in the order that they have everywhere.
struct NodeTable {
  std::vector<std::string> names;
  std::vector<int> layers;               ///< Indices into `layer_names`.
  std::vector<std::string> layer_names;  ///< In order of appearance.
  Partition truth;                       ///< Empty when unknown; may skip labels.

  int size() const { return count_of(names); }
  /// Appends a node, and its layer if that is new.
  void add(std::string name, const std::string& layer);

  bool operator==(const NodeTable&) const = default;
};

/// A network with its names and, if it was simulated, what it was simulated from.
struct Dataset {
  NodeTable nodes;
  std::vector<Edge> edges;   ///< Sorted by source, then target.
  Grid<double> true_blocks;  ///< The mean weight between two true groups; empty when unknown.

  Network network() const { return {nodes.layers, edges}; }

  bool operator==(const Dataset&) const = default;
};

/// A network of which the nodes from `fitted_nodes` on are held out.
struct Instance {
  Dataset all;
  int fitted_nodes = 0;

  int held_out() const { return all.nodes.size() - fitted_nodes; }
  /// Without the held-out nodes.
  Dataset fitted() const;
};

/// The listed nodes, in that order, with the edges among them.
Dataset select_nodes(const Dataset& data, const std::vector<int>& nodes);

/// The first `count` nodes with the edges among them.
Dataset first_nodes(const Dataset& data, int count);

/// Nodes named 1, 2, ... in the given layers, which are named likewise.
NodeTable numbered_nodes(const std::vector<int>& layers);

}  // namespace pexsbm
