#pragma once

#include <utility>
#include <vector>

#include "core/sampler/blocks.hpp"

namespace pexsbm {

/// When a node joins group h, the change in block (h, k) depends on the node only through its edges
/// r to k, as long as it comes from neither group. So where r is a small integer, the row over h is
/// computed once for each (k, r) and shared by all nodes until one of them moves.
template <EdgeModel Model>
class JoinRows {
 public:
  explicit JoinRows(const Blocks<Model>& blocks) : blocks_(blocks) {
    if constexpr (std::integral<Statistic>) {
      for (int node = 0; node < blocks.network().size(); ++node) {
        Dyads strength = 0;
        blocks.for_each_edge(node, [&](int /*neighbour*/, Statistic statistic) {
          strength += statistic;
          largest_edge_ = std::max<Dyads>(largest_edge_, statistic);
        });
        largest_strength_ = std::max(largest_strength_, strength);
      }
    }
    const Dyads room = blocks.reserved_capacity();
    const Dyads rows =
        std::min(most_cells / widest_vector, largest_edge_ * blocks.network().size() + room);
    cells_.reserve(std::max(std::min(most_cells, rows * room), room * room));
    versions_.reserve(rows);
    first_rows_.reserve(room);
  }

  /// Points `chosen` at the node's row for each group but its own.
  template <class Marginal>
  void choose(const Marginal& marginal, int node, int own, int groups, const double** chosen) {
    if (version_ != blocks_.version()) lay_out(groups);
    for (int k = 0; k < groups; ++k) {
      if (k == own) continue;
      const Statistic edges = blocks_.to_group(k)[node];
      std::ptrdiff_t index = k;
      if constexpr (std::integral<Statistic>) index = shared_ ? first_rows_[k] + edges : k;
      double* const row = cells_.data() + index * blocks_.capacity();
      if (!shared_ || std::exchange(versions_[index], version_) != version_)
        fill(marginal, k, edges, groups, row);
      *chosen++ = row;
    }
  }

 private:
  using Statistic = typename Model::Statistic;
  static constexpr Dyads most_cells = 1 << 20;

  void lay_out(int groups) {
    version_ = blocks_.version();
    const Dyads width = blocks_.capacity();
    first_rows_.resize(groups);
    Dyads rows = 0;
    for (int k = 0; k < groups; ++k) {
      first_rows_[k] = rows;
      rows += std::min(largest_strength_, largest_edge_ * blocks_.sizes()[k]) + 1;
    }
    shared_ = std::integral<Statistic> && rows * width <= most_cells;
    const auto cells = static_cast<std::size_t>((shared_ ? rows : groups) * width);
    if (cells_.size() < cells) cells_.resize(cells);
    if (shared_ && std::ssize(versions_) < rows) versions_.resize(rows);
  }

  template <class Marginal>
  [[gnu::noinline]] void fill(const Marginal& marginal, int k, const Statistic edges,
                              std::ptrdiff_t groups, double* __restrict row) const {
    const Dyads* const sizes = blocks_.sizes();
    const Statistic* const statistics = blocks_.statistics(k);
    const double* const before = blocks_.log_marginals(k);
    const Dyads size = sizes[k];
    for (std::ptrdiff_t h = 0; h <= groups; ++h) {
      row[h] = marginal.log_marginal((sizes[h] + 1) * size, statistics[h] + edges) - before[h];
    }
    row[k] = marginal.log_marginal(size * (size + 1) / 2, statistics[k] + edges) - before[k];
  }

  const Blocks<Model>& blocks_;
  Dyads largest_edge_ = 0;
  Dyads largest_strength_ = 0;
  bool shared_ = false;
  AlignedVector<double> cells_;
  std::vector<std::uint64_t> versions_;  ///< Of the counts that each shared row was computed from.
  std::vector<Dyads> first_rows_;
  std::uint64_t version_ = 0;
};

}  // namespace pexsbm
