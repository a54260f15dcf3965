#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/special.hpp"
#include "core/numeric/vector_kernel.hpp"

namespace pexsbm {

/// The edge statistics of a partition, kept up to date as nodes move: between every two groups
/// (the paper's m), and from every node to every group (its r). Groups past the last are empty.
template <EdgeModel Model>
class Blocks {
 public:
  using Statistic = typename Model::Statistic;

  /// Up to this many nodes, room for every possible group is set aside, so no sweep allocates.
  static constexpr int largest_reserved = 256;

  Blocks(const Model& model, const Network& network) : model_(model), network_(network) {
    const int room = reserved_capacity();
    sizes_.reserve(room);
    statistics_.reserve(room, room);
    log_marginals_.reserve(room, room);
    to_groups_.reserve(room, network.size());
  }

  /// Counts afresh, with room for a few more groups. O(edges + nodes x groups).
  void recount(const std::vector<int>& group_of, int groups) {
    const int capacity = capacity_for(groups);
    sizes_.assign(capacity, 0);
    statistics_.assign(capacity, capacity);
    log_marginals_.assign(capacity, capacity);
    to_groups_.assign(capacity, network_.size());
    for (const int group : group_of) ++sizes_[group];
    for (const Edge& edge : network_.edges()) {
      const Statistic statistic = model_.statistic(edge.weight);
      const int h = group_of[edge.source];
      const int k = group_of[edge.target];
      to_groups_[h][edge.target] += statistic;
      to_groups_[k][edge.source] += statistic;
      statistics_[h][k] += statistic;
      if (h != k) statistics_[k][h] += statistic;
    }
    for (int group = 0; group < groups; ++group) refresh(group, groups);
    ++version_;
  }

  const Model& model() const { return model_; }
  const Network& network() const { return network_; }
  /// A multiple of the widest vector.
  int capacity() const { return count_of(sizes_); }
  int capacity_for(int groups) const { return padded(groups + 2 + groups / 4); }
  int reserved_capacity() const {
    return capacity_for(std::min(network_.size(), largest_reserved));
  }
  /// The sampler's target has the likelihood to this power. No value here includes it.
  double power() const { return power_; }
  void set_power(double power) {
    if (std::exchange(power_, power) != power) ++version_;
  }
  /// Changes whenever any count does, or the power.
  std::uint64_t version() const { return version_; }
  std::uint64_t moves() const { return moves_; }

  const Dyads* sizes() const { return sizes_.data(); }
  const Grid<Statistic>& statistics() const { return statistics_; }
  const Statistic* statistics(int group) const { return statistics_[group]; }
  const double* log_marginals(int group) const { return log_marginals_[group]; }
  const Statistic* to_group(int group) const { return to_groups_[group]; }

  /// Calls `visit(neighbour, statistic)` for each edge of `node`.
  template <class Visit>
  void for_each_edge(int node, const Visit& visit) const {
    const auto neighbours = network_.neighbours(node);
    const auto weights = network_.weights(node);
    for (std::size_t i = 0; i < neighbours.size(); ++i) {
      visit(neighbours[i],
            model_.statistic(Model::domain == WeightDomain::binary ? 1 : weights[i]));
    }
  }

  /// `groups` counts `from` and `to`. O(degree + groups).
  void move(int node, int from, int to, int groups) {
    for (int k = 0; k < groups; ++k) {
      const Statistic edges = to_groups_[k][node];
      statistics_[k][from] = statistics_[from][k] -= edges;
      statistics_[k][to] = statistics_[to][k] += edges;
    }
    --sizes_[from];
    ++sizes_[to];
    Statistic* const lost = to_groups_[from];
    Statistic* const gained = to_groups_[to];
    for_each_edge(node, [&](int neighbour, Statistic statistic) {
      lost[neighbour] -= statistic;
      gained[neighbour] += statistic;
    });
    refresh(from, groups);
    refresh(to, groups);
    ++moves_;
    ++version_;
  }

  /// The `last` group takes the number of the empty `group`.
  void drop_group(int group, int last) {
    ++version_;
    if (group == last) return;
    std::swap(sizes_[group], sizes_[last]);
    std::swap_ranges(to_groups_[group], to_groups_[group] + network_.size(), to_groups_[last]);
    swap_groups(statistics_, group, last);
    swap_groups(log_marginals_, group, last);
  }

  /// log p(Y | z), less the edges' constants.
  double log_likelihood(int groups) const {
    double sum = 0;
    for (int h = 0; h < groups; ++h) {
      double row = 0;
      for (int k = 0; k <= h; ++k) row += on_summing_grid(log_marginals_[h][k]);
      sum += row;
    }
    return sum;
  }

 private:
  void refresh(int group, int groups) {
    for (int k = 0; k < groups; ++k) {
      const Dyads dyads = dyads_between(sizes_[group], sizes_[k], k == group);
      log_marginals_[k][group] = log_marginals_[group][k] =
          model_.log_marginal(dyads, statistics_[group][k]);
    }
  }

  template <class T>
  static void swap_groups(Grid<T>& table, int group, int last) {
    std::swap_ranges(table[group], table[group] + last + 1, table[last]);
    for (int k = 0; k <= last; ++k) std::swap(table[k][group], table[k][last]);
  }

  const Model& model_;
  const Network& network_;
  std::vector<Dyads> sizes_;
  Grid<Statistic> statistics_;
  Grid<double> log_marginals_;
  Grid<Statistic> to_groups_;
  double power_ = 1;
  std::uint64_t version_ = 0;
  std::uint64_t moves_ = 0;
};

}  // namespace pexsbm
