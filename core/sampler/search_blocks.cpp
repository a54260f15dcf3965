#include "core/sampler/search_blocks.hpp"

#include <cmath>
#include <utility>

namespace pexsbm {

SearchBlocks::SearchBlocks(const Network& network, const Likelihood& likelihood,
                           Partition partition)
    : network_(network),
      likelihood_(likelihood),
      is_binary_(likelihood.domain() == WeightDomain::binary),
      partition_(std::move(partition)),
      sizes_(group_sizes(partition_)),
      cells_(groups(), groups()),
      if_grown_(groups()),
      if_shrunk_(groups()),
      to_group_(groups()),
      is_near_(groups()) {
  const Grid<Block> blocks = count_blocks(network, likelihood, partition_);
  for (int h = 0; h < groups(); ++h) {
    for (int k = 0; k < groups(); ++k) {
      cells_[h][k] = {blocks[h][k].tally, likelihood.log_marginal(blocks[h][k])};
      refresh_changes(h, k);
    }
  }
}

void SearchBlocks::refresh_changes(int h, int k) {
  Cell& cell = cells_[h][k];
  const auto change = [&](int size) {
    const Block block{dyads_between<double>(size, sizes_[k], h == k), cell.tally};
    // A block too full to lose a gap is one that every node of the group has edges in, and `score`
    // replaces its term.
    if (size < 0 || (is_binary_ && block.tally.sum > block.dyads)) return 0.0;
    const double value = likelihood_.log_marginal(block) - cell.log_marginal;
    return std::isfinite(value) ? value : 0;
  };
  if_grown_[h] -= std::exchange(cell.if_grown, change(sizes_[h] + 1));
  if_grown_[h] += cell.if_grown;
  if_shrunk_[h] -= std::exchange(cell.if_shrunk, change(sizes_[h] - 1));
  if_shrunk_[h] += cell.if_shrunk;
}

void SearchBlocks::refresh(int group) {
  for (int k = 0; k < groups(); ++k) {
    cells_[k][group].log_marginal = cells_[group][k].log_marginal =
        log_marginal(sizes_[group], sizes_[k], k == group, cells_[group][k].tally);
    refresh_changes(group, k);
    refresh_changes(k, group);
  }
}

double SearchBlocks::log_likelihood() const {
  double sum = 0;
  for (int h = 0; h < groups(); ++h) {
    for (int k = 0; k <= h; ++k) sum += cells_[h][k].log_marginal;
  }
  return sum;
}

double SearchBlocks::merge_gain(int group, int other) const {
  const Cell* const first = cells_[group];
  const Cell* const second = cells_[other];
  const int size = sizes_[group] + sizes_[other];
  double gain = log_marginal(size, size, true,
                             first[group].tally + first[other].tally + second[other].tally) -
                first[group].log_marginal - first[other].log_marginal - second[other].log_marginal;
  for (int k = 0; k < groups(); ++k) {
    if (k == group || k == other) continue;
    gain += log_marginal(size, sizes_[k], false, first[k].tally + second[k].tally) -
            first[k].log_marginal - second[k].log_marginal;
  }
  return gain;
}

void SearchBlocks::focus(int node) {
  for (const int group : near_) {
    to_group_[group] = {};
    is_near_[group] = 0;
  }
  node_ = node;
  near_.assign(1, partition_[node]);
  is_near_[partition_[node]] = 1;
  const auto neighbours = network_.neighbours(node);
  const auto weights = network_.weights(node);
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    const int group = partition_[neighbours[i]];
    if (std::exchange(is_near_[group], 1) == 0) near_.push_back(group);
    if (is_binary_) {
      ++to_group_[group].sum;
    } else {
      to_group_[group] += likelihood_.tally(weights[i]);
    }
  }
}

double SearchBlocks::score(int group) const {
  const int own = partition_[node_];
  const Cell* const row = cells_[group];
  const int rest = sizes_[own] - 1;
  if (group == own) {
    double sum = -if_shrunk_[own];
    for (const int k : near_) {
      sum += row[k].log_marginal + row[k].if_shrunk -
             log_marginal(rest, sizes_[k], k == own, row[k].tally - to_group_[k]);
    }
    return sum;
  }
  const int grown = sizes_[group] + 1;
  const Tally across = row[own].tally - to_group_[group];
  double sum = if_grown_[group] - row[own].if_grown +
               log_marginal(grown, rest, false, across + to_group_[own]) -
               log_marginal(grown - 1, rest, false, across);
  for (const int k : std::span(near_).subspan(1)) {
    sum += log_marginal(grown, sizes_[k], k == group, row[k].tally + to_group_[k]) -
           row[k].log_marginal - row[k].if_grown;
  }
  return sum;
}

void SearchBlocks::move_to(int group) {
  const int from = std::exchange(partition_[node_], group);
  for (const int k : near_) {
    cells_[k][from].tally = cells_[from][k].tally -= to_group_[k];
    cells_[k][group].tally = cells_[group][k].tally += to_group_[k];
  }
  --sizes_[from];
  ++sizes_[group];
  refresh(from);
  refresh(group);
}

}  // namespace pexsbm
