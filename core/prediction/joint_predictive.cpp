#include "core/prediction/joint_predictive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pexsbm {
namespace {

Block joined(const Block& a, const Block& b) { return {a.dyads + b.dyads, a.tally + b.tally}; }

/// A draw's counts, to which new nodes are added.
class GrowingNetwork {
 public:
  GrowingNetwork(const DrawCounts& draw, int new_nodes)
      : draw_(draw),
        group_of_(draw.seating().group_of()),
        groups_(draw.seating().groups()),
        blocks_(groups_ + new_nodes, groups_ + new_nodes),
        cells_(draw.seating().layer_count(), groups_ + new_nodes) {
    for (int h = 0; h < groups_; ++h) std::copy_n(draw.blocks()[h], groups_, blocks_[h]);
    for (int layer = 0; layer < cells_.rows(); ++layer) {
      crowds_.push_back(draw.seating().crowd(layer));
      for (int h = 0; h < groups_; ++h) cells_[layer][h] = draw.seating().cell(layer, h);
    }
  }

  /// Seats a node given its weights to the nodes so far, and returns their log probability.
  double add(int layer, std::span<const double> weights, Random& random) {
    const Likelihood& likelihood = draw_.likelihood();
    std::vector<Block> edges(groups_);
    double constant = 0;
    for (int node = 0; node < count_of(group_of_); ++node) {
      Block& to_group = edges[group_of_[node]];
      to_group = joined(to_group, {1, likelihood.tally(weights[node])});
      if (weights[node] != 0) constant += likelihood.log_constant(weights[node]);
    }
    std::vector<double> chances(groups_ + 1);
    for (int h = 0; h <= groups_; ++h) {
      chances[h] = std::log(draw_.prior().seat(crowds_[layer], cells_[layer][h]).total());
      for (int k = 0; k < groups_; ++k) {
        chances[h] += likelihood.log_marginal(joined(blocks_[h][k], edges[k])) -
                      likelihood.log_marginal(blocks_[h][k]);
      }
    }
    const double largest = *std::max_element(chances.begin(), chances.end());
    for (double& chance : chances) chance = std::exp(chance - largest);

    const int group = random.choose(chances);
    for (int k = 0; k < groups_; ++k) {
      blocks_[k][group] = blocks_[group][k] = joined(blocks_[group][k], edges[k]);
    }
    const SeatWeights seat = draw_.prior().seat(crowds_[layer], cells_[layer][group]);
    seat_node(layer, group, random.uniform() * seat.total() >= seat.join ? 1 : 0);
    return constant + largest + std::log(std::accumulate(chances.begin(), chances.end(), 0.0));
  }

 private:
  void seat_node(int layer, int group, int opened) {
    group_of_.push_back(group);
    groups_ = std::max(groups_, group + 1);
    for (int each = 0; each < cells_.rows(); ++each) {
      crowds_[each].subgroups += opened;
      crowds_[each].groups = groups_;
      ++cells_[each][group].group_nodes;
      cells_[each][group].group_subgroups += opened;
    }
    ++crowds_[layer].layer_nodes;
    crowds_[layer].layer_subgroups += opened;
    ++cells_[layer][group].nodes;
    cells_[layer][group].subgroups += opened;
  }

  const DrawCounts& draw_;
  Partition group_of_;
  int groups_;
  Grid<Block> blocks_;
  Grid<Cell> cells_;
  std::vector<Crowd> crowds_;
};

}  // namespace

double log_joint_predictive(const DrawCounts& draw, const std::vector<int>& new_layers,
                            const Grid<double>& weights, Random& random) {
  GrowingNetwork network(draw, count_of(new_layers));
  double sum = 0;
  for (int node = 0; node < count_of(new_layers); ++node) {
    sum += network.add(new_layers[node], weights.row(node), random);
  }
  return sum;
}

}  // namespace pexsbm
