#pragma once

#include "core/prior/partition_state.hpp"
#include "core/sampler/scoring/node_scores.hpp"
#include "core/sampler/wider/propensities.hpp"

namespace pexsbm {

/// As NodeScores, but given a draw of the blocks' parameters. The log-likelihood of a block is then
/// linear in its sums. So a node's log scores are a vector for its pairs, plus a row for each group
/// that it has edges to, and need no log-gamma. No group can open or close under these scores.
///
/// With degree correction, a node's propensity is integrated out under a GammaApproximation. A node
/// that moves keeps the quantile of its propensity under that law, and a Metropolis-Hastings step
/// corrects for the approximation.
class ScoresGivenBlocks {
 public:
  ScoresGivenBlocks(Blocks<WiderSbm>& sums, ExponentiateSums kernel)
      : sums_(sums), sbm_(sums.sbm()), kernel_(kernel) {}

  /// Call it while the sums are up to date. The partition may then change through `accepts` only.
  void use(const BlockDraws& blocks, const PartitionState& partition);
  void begin_sweep() { sums_.suspend(); }

  bool are_all_below(int node, const Partition& /*group_of*/, int /*groups*/,
                     const auto& threshold) {
    if (partition_->group_size(partition_->group_of()[node]) == 1) return true;
    score(node);
    return inline_exp(largest_other_ - own_) < threshold();
  }
  /// For the node that was last scored.
  Scores quick(int node, const Partition& group_of, int groups);
  Scores approximate(int node, const Partition& group_of, int groups) {
    return quick(node, group_of, groups);
  }
  Scores exact(int node, int /*own*/, int groups) {
    score(node);
    return quick(node, partition_->group_of(), groups);
  }
  /// Whether the node that was last scored goes to the group that was drawn for it.
  bool accepts(int node, int group, Random& random);

 private:
  /// What one unit of each sum adds to a block's log-likelihood.
  enum Term { per_pair, per_count, per_edge, per_sum, per_square, term_count };
  struct ScaledRow {
    const double* row;
    double times;
  };

  /// For the blocks from each group along the channel to group k.
  double* row(int channel, int k, Term term) {
    return terms_[(channel * groups_ + k) * terms_in_use_ + term];
  }
  void tabulate(const BlockDraws& blocks, int channel, int k);
  void list_rows_of_edges(int node, int channel);
  void find_pairs(int node, int channel);
  void score(int node);
  GammaApproximation gamma_for(int node, int channel) const {
    return {sbm_.hyperparameters()(HyperRole::spread), degree(node, channel),
            mean_degrees_[channel]};
  }
  double degree(int node, int channel) const {
    return sbm_.power() * sbm_.degrees()[channel][node];
  }

  Blocks<WiderSbm>& sums_;
  WiderSbm& sbm_;
  ExponentiateSums kernel_;
  const PartitionState* partition_ = nullptr;
  int groups_ = 0;
  int width_ = 0;
  int terms_in_use_ = 0;
  bool corrects_ = false;
  Grid<double> terms_;
  Grid<double> of_all_pairs_;   ///< By channel: the terms of a node's pairs to every node.
  Grid<double> of_node_pairs_;  ///< The same for the last node's own observed pairs.
  Grid<double> allowed_;        ///< By mode: 0 for a group that its nodes may enter.
  std::vector<double> mean_degrees_;
  std::vector<WiderSums> to_groups_;
  std::vector<int> reached_;
  std::vector<ScaledRow> rows_;
  int row_count_ = 0;
  AlignedVector<double> logs_;
  AlignedVector<double> scores_;
  double own_ = 0;
  double largest_other_ = 0;
  std::vector<std::pair<double, double>> moved_propensities_;
};

}  // namespace pexsbm
