#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "core/network/structure.hpp"
#include "core/support/grid.hpp"

namespace pexsbm {

/// Stored labels are 16 bits wide.
inline constexpr int max_nodes = 65535;
inline constexpr std::size_t max_edges = 50'000'000;
inline constexpr int max_relations = 1000;
/// Of one weight.
inline constexpr double max_count = 1e8;
inline constexpr double max_weight = 1e100;

/// The weights that a likelihood accepts.
enum class WeightDomain { binary, counts, real };

/// The narrowest domain that holds the weight of an edge.
inline WeightDomain domain_of(double weight) {
  if (weight == 1) return WeightDomain::binary;
  const bool is_count = weight >= 0 && weight <= max_count && weight == std::floor(weight);
  return is_count ? WeightDomain::counts : WeightDomain::real;
}

/// One way to look along a relation from a node. An undirected relation has one channel. A directed
/// one has two in a row: the arcs that leave the node, and those that reach it.
struct Channel {
  int relation = 0;
  int mirror = 0;  ///< The channel in which the other end sees the same pair.
  /// Of a group's n (n - 1) / 2 couples, how many pairs each gives. Both arcs between two members
  /// lie in one block, which the first channel keeps.
  int inner_pairs = 1;

  template <class Number>
  constexpr Number pairs_inside(Number size) const {
    return size * (size - 1) / 2 * inner_pairs;
  }
};

/// For each node and channel, the other ends of some pairs in ascending order, and their weights.
class Adjacency {
 public:
  Adjacency() = default;
  /// `pairs` are sorted, and `first_channels` has each relation's.
  Adjacency(int nodes, std::span<const Channel> channels, std::span<const int> first_channels,
            std::span<const Edge> pairs);

  std::span<const int> ends(int node, int channel) const { return slice(ends_, node, channel, 1); }
  std::span<const double> weights(int node, int channel) const {
    return slice(weights_, node, channel, 1);
  }
  /// Where the node's ends begin among all ends.
  std::size_t position(int node, int channel) const {
    return offsets_[static_cast<std::size_t>(node) * channels_ + channel];
  }
  /// Channel after channel.
  std::span<const int> ends(int node) const { return slice(ends_, node, 0, channels_); }
  std::span<const double> weights(int node) const { return slice(weights_, node, 0, channels_); }

 private:
  template <class T>
  std::span<const T> slice(const std::vector<T>& all, int node, int channel, int count) const {
    const std::size_t* const first =
        &offsets_[static_cast<std::size_t>(node) * channels_ + channel];
    return {all.data() + first[0], first[count] - first[0]};
  }

  int channels_ = 1;
  std::vector<std::size_t> offsets_;
  std::vector<int> ends_;
  std::vector<double> weights_;
};

/// What the cost of fitting a network mostly depends on.
struct NetworkExtent {
  NetworkExtent(int node_count = 0, int channel_count = 1)
      : nodes(node_count), channels(channel_count) {}

  int nodes;
  int channels;
};

/// Each mode has layers of its own, so a network with two numbers them in turn.
constexpr int layer_within_mode(int layer, int mode) { return 2 * layer + mode; }

/// The part of sorted `pairs` that lies in one relation.
std::span<const Edge> in_relation(std::span<const Edge> pairs, int relation);

/// A network without self-loops whose nodes lie in layers. Immutable.
class Network {
 public:
  /// `layers` gives each node's layer, from 0; a layer may be empty. `modes` is empty, or 0 or 1
  /// for each node. Pairs come in any order. Throws InputError for one that is listed twice, or
  /// that the structure lacks.
  Network(std::vector<int> layers, std::vector<Edge> edges, Structure structure = {},
          std::vector<int> modes = {});

  int size() const { return count_of(layers_); }
  NetworkExtent extent() const { return {size(), count_of(channels_)}; }
  int layer_count() const { return count_of(members_); }
  /// With two modes, as `layer_within_mode` numbers them.
  const std::vector<int>& layers() const { return layers_; }
  const std::vector<int>& members(int layer) const { return members_[layer]; }
  int mode_count() const { return modes_.empty() ? 1 : 2; }
  /// Empty for one mode.
  const std::vector<int>& modes() const { return modes_; }
  int mode_of(int node) const { return modes_.empty() ? 0 : modes_[node]; }

  /// Undirected and fully observed, with one mode and one relation.
  bool is_plain() const { return channels_.size() == 1 && modes_.empty() && unobserved_.empty(); }
  const std::vector<Relation>& relations() const { return relations_; }
  int relation_count() const { return count_of(relations_); }
  const std::vector<Channel>& channels() const { return channels_; }
  int first_channel(int relation) const { return first_channels_[relation]; }
  /// The observed pairs.
  double dyads(int relation = 0) const;
  double all_dyads() const;

  /// Sorted. None has weight 0.
  const std::vector<Edge>& edges() const { return edges_; }
  std::span<const Edge> edges(int relation) const { return in_relation(edges_, relation); }
  /// Likewise, with the diagonal of a two-role network.
  const std::vector<Edge>& unobserved() const { return unobserved_; }
  std::span<const Edge> unobserved(int relation) const {
    return in_relation(unobserved_, relation);
  }
  const Adjacency& edges_by_node() const { return edges_by_node_; }
  const Adjacency& unobserved_by_node() const { return unobserved_by_node_; }

  /// These three cover every channel, so they name a neighbour once for each.
  int degree(int node) const { return count_of(neighbours(node)); }
  std::span<const int> neighbours(int node) const { return edges_by_node_.ends(node); }
  std::span<const double> weights(int node) const { return edges_by_node_.weights(node); }

  /// 0 where there is no edge. O(log degree).
  double weight(int source, int target, int relation = 0) const;
  /// Whether the pair exists and was observed.
  bool observes(int source, int target, int relation = 0) const;

 private:
  void put_in_order(std::vector<Edge>& pairs, const char* noun) const;

  std::vector<int> layers_;
  std::vector<int> modes_;
  std::vector<std::vector<int>> members_;
  std::vector<Relation> relations_;
  std::vector<Channel> channels_;
  std::vector<int> first_channels_;
  std::vector<Edge> edges_;
  std::vector<Edge> unobserved_;
  Adjacency edges_by_node_;
  Adjacency unobserved_by_node_;
};

/// Calls `visit(pair)` for each observed pair, with its weight, in sorted order.
template <class Visit>
void for_each_observed(const Network& network, const Visit& visit) {
  auto edge = network.edges().begin();
  auto unobserved = network.unobserved().begin();
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const bool is_directed = network.relations()[relation].is_directed;
    for (int source = 0; source < network.size(); ++source) {
      for (int target = is_directed ? 0 : source + 1; target < network.size(); ++target) {
        const Edge gap{source, target, 0, relation};
        if (edge != network.edges().end() && edge->pair() == gap.pair()) {
          visit(*edge++);
        } else if (unobserved != network.unobserved().end() && unobserved->pair() == gap.pair()) {
          ++unobserved;
        } else if (network.mode_count() == 1 ? source != target
                                             : network.mode_of(source) != network.mode_of(target)) {
          visit(gap);
        }
      }
    }
  }
}

}  // namespace pexsbm
