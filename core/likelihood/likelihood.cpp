#include "core/likelihood/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "core/numeric/log_rising_table.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {

std::vector<LearntParameter> learnt_among(const std::vector<Parameter>& declared,
                                          const Parameters& values) {
  std::vector<LearntParameter> learnt;
  for (const Parameter& parameter : declared) {
    if (const auto* prior = std::get_if<Hyperprior>(&values.at(parameter.name)))
      learnt.push_back({parameter.name, *prior, parameter.lower, parameter.upper});
  }
  return learnt;
}

std::unique_ptr<Likelihood> Likelihood::tabled_at(std::span<const double> values, int nodes) const {
  return with_learnt(values, std::clamp<int>(12 * nodes, 64, LogRisingTable::largest_size));
}

std::vector<int> modes_of_groups(const Network& network, const Partition& partition) {
  std::vector<int> modes(group_count(partition));
  for (int node = 0; node < count_of(network.modes()); ++node)
    modes[partition[node]] = network.modes()[node];
  return modes;
}

BlockSums<PairSums> sum_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition, const NetworkLayout& layout) {
  const int groups = group_count(partition);
  BlockSums<PairSums> sums(layout, groups);
  for (int node = 0; node < network.size(); ++node)
    sums.enter(partition[node], network.mode_of(node), one_node);
  sums.add_all(groups, [&](const auto& cell) {
    for (int channel = 0; channel < layout.channels(); channel = sums.mirror(channel) + 1) {
      const int relation = layout.channel(channel).relation;
      for (const Edge& edge : network.edges(relation))
        cell(channel, partition[edge.source], partition[edge.target]) +=
            likelihood.sums(edge.weight, relation);
      for (const Edge& pair : network.unobserved(relation))
        cell(channel, partition[pair.source], partition[pair.target]) += PairSums{.unobserved = 1};
    }
  });
  return sums;
}

Grid<Block> count_blocks(const Network& network, const Likelihood& likelihood,
                         const Partition& partition, int relation) {
  const auto sums = sum_blocks(network, likelihood, partition, {network, relation});
  Grid<Block> blocks(sums.capacity(), sums.capacity());
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = 0; k < blocks.rows(); ++k) blocks[h][k] = block_of(sums, 0, h, k);
  }
  return blocks;
}

std::vector<Block> list_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition) {
  std::vector<Block> list;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const Grid<Block> blocks = count_blocks(network, likelihood, partition, relation);
    const bool is_directed = network.relations()[relation].is_directed;
    for (int h = 0; h < blocks.rows(); ++h) {
      for (int k = 0; k < (is_directed ? blocks.rows() : h + 1); ++k) {
        if (blocks[h][k].dyads > 0) list.push_back(blocks[h][k]);
      }
    }
  }
  return list;
}

double log_left_out(const Likelihood& likelihood, Block block, double weight) {
  block.dyads -= 1;
  if (weight != 0) block.stats -= likelihood.stats(weight, block.relation);
  return likelihood.closed_forms()->log_predictive(block, weight);
}

double log_constant(const Network& network, const Likelihood& likelihood) {
  double sum = 0;
  for (const Edge& edge : network.edges())
    sum += likelihood.closed_forms()->log_constant(edge.weight);
  return sum;
}

double log_likelihood(const Network& network, const Likelihood& likelihood,
                      const Partition& partition) {
  double sum = 0;
  for (const Block& block : list_blocks(network, likelihood, partition))
    sum += on_summing_grid(likelihood.log_marginal(block));
  return sum + log_constant(network, likelihood);
}

}  // namespace pexsbm
