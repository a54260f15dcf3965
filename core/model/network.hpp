#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "core/model/grid.hpp"

namespace pexsbm {

/// Stored labels are 16 bits wide.
inline constexpr int max_nodes = 65535;
inline constexpr std::size_t max_edges = 50'000'000;

/// An undirected edge with source < target and a weight other than 0. Every dyad that is not
/// listed has weight 0.
struct Edge {
  int source = 0;
  int target = 0;
  double weight = 1;

  bool operator==(const Edge&) const = default;
  bool operator<(const Edge& other) const {
    return std::tie(source, target, weight) < std::tie(other.source, other.target, other.weight);
  }
};

/// The weights that a likelihood accepts.
enum class WeightDomain { binary, counts, real };

/// An undirected network without self-loops whose nodes lie in layers. Immutable.
class Network {
 public:
  /// `layers` gives each node's layer, from 0; a layer may be empty. Edges come in any order and
  /// direction. Throws InputError for a self-loop, a repeated edge or an end out of range.
  Network(std::vector<int> layers, std::vector<Edge> edges);

  int size() const { return count_of(layers_); }
  double dyads() const { return 0.5 * size() * (size() - 1.0); }
  int layer_count() const { return count_of(members_); }
  const std::vector<int>& layers() const { return layers_; }
  const std::vector<int>& members(int layer) const { return members_[layer]; }

  /// Sorted by source, then target.
  const std::vector<Edge>& edges() const { return edges_; }
  int degree(int node) const { return static_cast<int>(offsets_[node + 1] - offsets_[node]); }
  /// In ascending order; `weights` runs beside it.
  std::span<const int> neighbours(int node) const {
    return {neighbours_.data() + offsets_[node], offsets_[node + 1] - offsets_[node]};
  }
  std::span<const double> weights(int node) const {
    return {weights_.data() + offsets_[node], offsets_[node + 1] - offsets_[node]};
  }
  /// 0 where there is no edge. O(log degree).
  double weight(int node, int other) const;

 private:
  std::vector<int> layers_;
  std::vector<std::vector<int>> members_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> offsets_;
  std::vector<int> neighbours_;
  std::vector<double> weights_;
};

}  // namespace pexsbm
