#pragma once

#include <vector>

#include "core/sampler/blocks.hpp"

namespace pexsbm {

/// The likelihood of putting a node in each group, as in Section 3.1 of the paper, without changing
/// any count. Two caches spare most of the work, since few nodes move in a sweep:
///  - A node's scores hold until some node moves.
///  - For groups h and k other than the node's own, the term of block (h, k) depends only on the
///    node's edges r to k. The row over h is kept by (k, r), and shared between nodes.
/// Every cached value is a function of the counts alone, so a resumed chain draws the same.
template <EdgeModel Model>
class NodeScores {
 public:
  NodeScores(const Blocks<Model>& blocks, ExponentiateSums kernel)
      : blocks_(blocks), kernel_(kernel), node_versions_(blocks.network().size()) {
    const int room = blocks.reserved_capacity();
    scores_.reserve(blocks.network().size(), room);
    rows_.reserve(std::max(room, widest_cached * rows_per_group), std::max(room, widest_cached));
    row_tags_.reserve(std::max(room, widest_cached * rows_per_group));
    logs_.reserve(room);
    chosen_rows_.reserve(room);
    stale_.reserve(room);
  }

  /// One score for each of `groups` groups and one for a new group, scaled so the largest is 1.
  const double* of(int node, int own, int groups) {
    if (node_versions_[node] != blocks_.version()) score(node, own, groups);
    return scores_[node];
  }

 private:
  using Statistic = typename Model::Statistic;
  static constexpr int rows_per_group = 32;
  static constexpr int widest_cached = 96;

  struct RowTag {
    std::uint64_t version = 0;
    Statistic edges{};
  };

  void reshape() {
    const int capacity = blocks_.capacity();
    row_mask_ = std::integral<Statistic> && capacity <= widest_cached ? rows_per_group - 1 : 0;
    scores_.assign(blocks_.network().size(), capacity);
    rows_.assign(capacity * (row_mask_ + 1), capacity);
    row_tags_.assign(rows_.rows(), {});
    logs_.assign(capacity, 0);
    chosen_rows_.assign(capacity, nullptr);
    stale_.assign(capacity, 0);
  }

  int row_index(int group, const Statistic& edges) const {
    if constexpr (std::integral<Statistic>) {
      return group * (row_mask_ + 1) + static_cast<int>(edges & row_mask_);
    } else {
      return group;
    }
  }

  /// The change in block (h, k), for every h, when a node with `edges` to k joins h.
  void fill_row(int k, const Statistic edges, int groups) {
    const int index = row_index(k, edges);
    row_tags_[index] = {blocks_.version(), edges};
    const Model& model = blocks_.model();
    const Dyads* const sizes = blocks_.sizes();
    const Statistic* const statistics = blocks_.statistics(k);
    const double* const before = blocks_.log_marginals(k);
    double* const row = rows_[index];
    const Dyads size = sizes[k];
    const Dyads inner = size * (size + 1) / 2;
    for (int h = 0; h <= groups; ++h) {
      const Dyads dyads = h == k ? inner : (sizes[h] + 1) * size;
      row[h] = model.log_marginal(dyads, statistics[h] + edges) - before[h];
    }
  }

  void score(int node, int own, int groups) {
    if (scores_.columns() != blocks_.capacity()) reshape();
    const std::uint64_t version = node_versions_[node] = blocks_.version();
    const Model& model = blocks_.model();
    const Dyads* const sizes = blocks_.sizes();
    const Statistic* const own_statistics = blocks_.statistics(own);
    const double* const own_marginals = blocks_.log_marginals(own);
    const Statistic to_own = blocks_.to_group(own)[node];
    const Dyads rest = sizes[own] - 1;

    double stay = own_marginals[own] -
                  model.log_marginal(rest * (rest - 1) / 2, own_statistics[own] - to_own);
    int stale_count = 0;
    for (int i = 0; i < groups - 1; ++i) {
      const int k = i + (i >= own ? 1 : 0);
      const Statistic edges = blocks_.to_group(k)[node];
      const Statistic others = own_statistics[k] - edges;
      const double without = model.log_marginal(sizes[k] * rest, others);
      logs_[k] = model.log_marginal((sizes[k] + 1) * rest, others + to_own) - without;
      stay += own_marginals[k] - without;

      const int index = row_index(k, edges);
      chosen_rows_[i] = rows_[index];
      stale_[stale_count] = k;
      stale_count += static_cast<int>(row_tags_[index].version != version) |
                     static_cast<int>(row_tags_[index].edges != edges);
    }
    for (int i = 0; i < stale_count; ++i) {
      fill_row(stale_[i], blocks_.to_group(stale_[i])[node], groups);
    }
    logs_[groups] = model.log_marginal(rest, to_own);
    std::fill(logs_.begin() + groups + 1, logs_.begin() + padded(groups + 1), no_weight);
    // The rows treat the node as a newcomer, which in its own group it is not.
    double newcomer = 0;
    for (int i = 0; i < groups - 1; ++i) newcomer += chosen_rows_[i][own];
    logs_[own] = stay - newcomer;
    kernel_(logs_.data(), chosen_rows_.data(), groups - 1, groups + 1, scores_[node]);
  }

  const Blocks<Model>& blocks_;
  ExponentiateSums kernel_;
  std::vector<std::uint64_t> node_versions_;
  Grid<double> scores_;
  Grid<double> rows_;
  std::vector<RowTag> row_tags_;
  int row_mask_ = 0;
  std::vector<double> logs_;
  std::vector<const double*> chosen_rows_;
  std::vector<int> stale_;
};

}  // namespace pexsbm
