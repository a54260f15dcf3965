#pragma once

#include <cstdint>
#include <vector>

#include "core/likelihood/bernoulli.hpp"
#include "core/likelihood/wider/wider_likelihood.hpp"

namespace pexsbm {

/// The blocks of a partition into many groups, for the agglomerative search. It keeps the change in
/// each group's log marginals if a node without edges joins or leaves, so that a score needs only
/// the groups that the node has edges to. No sampler may use it: its sums accumulate rounding
/// errors, and it treats an unobserved pair as one without an edge.
///
/// A move updates the terms of all groups. So in a large network a group is refreshed lazily, only
/// after a few percent of its nodes have changed, and scores are slightly off in between.
class SearchBlocks {
 public:
  /// `partition` numbers its groups from 0, and none is empty.
  SearchBlocks(const Network& network, const Likelihood& likelihood, Partition partition);

  const Partition& partition() const { return partition_; }
  /// Includes groups that have become empty.
  int groups() const { return sums_.capacity(); }
  int size(int group) const { return static_cast<int>(sums_.masses()[group]); }
  /// Its side of a two-mode (bipartite) network.
  int mode(int group) const { return sums_.modes()[group]; }
  /// Only before any move, and without the edges' constants.
  double log_likelihood() const;
  /// The change in the log-likelihood. Only before any move.
  double merge_gain(int group, int other) const;

  /// Chooses the node that the three functions below refer to.
  void focus(int node);
  /// Its own group, and then those that it has an edge to.
  const std::vector<int>& near_groups() const { return near_; }
  /// The log-likelihood with the node in a `group` of its mode, less that without the node.
  double score(int group) const;
  void move_to(int group);

 private:
  struct Cell {
    double log_marginal = 0;
    double if_grown = 0;   ///< The change when the row's group gains a node without edges.
    double if_shrunk = 0;  ///< The same when it loses one.
  };

  /// The far end of a block: a group, along a channel.
  struct Target {
    int channel;
    int group;
  };

  int column(Target target) const { return target.channel * groups() + target.group; }
  Target reverse(Target target, int from) const {
    return {network_.channels()[target.channel].mirror, from};
  }
  const PairSums& sums(int h, Target target) const {
    return sums_.row(target.channel, h)[target.group];
  }
  /// Between group h, if it had this size, and the target.
  Dyads pairs(int h, Dyads size, Target target) const;
  /// Of a block from group h to the target.
  [[gnu::always_inline]] double log_marginal(int h, Target target, Dyads pairs,
                                             const PairSums& sums) const {
    if (bernoulli_ != nullptr) return bernoulli_->log_marginal(pairs, sums.edges);
    const Block block{static_cast<double>(pairs), sums.stats,
                      sums_.layout().channel(target.channel).relation, sums.edges,
                      class_of(h, target.group)};
    return wider_ != nullptr ? wider_->log_marginal(block) : likelihood_.log_marginal(block);
  }
  /// What the node adds to block (h, target) as a member of h.
  PairSums from_node(int h, Target target) const;

  /// The log marginal of block (h, target) if nodes without edges brought h to this size.
  double resized(int h, int size, Target target) const;
  /// The same for a change of one node, from what is kept unless that may be out of date.
  double if_changed(int h, int change, Target target) const;

  /// The groups' own terms under degree correction. With the node `added` to the group 1 or -1
  /// times.
  double group_term(int group, int added = 0) const;
  double score_of_blocks(int group) const;
  double score_of_staying() const;
  /// The loop of `score` over the near groups, if `has_fast_loop_`.
  double plus_near_blocks(double sum, int group) const;
  void refresh(int group);
  void refresh_changes(int h, Target target);

  const Network& network_;
  const Likelihood& likelihood_;
  bool is_binary_;
  const BetaBernoulli* bernoulli_;  ///< Null for any other model. This one is called inline.
  const WiderLikelihood* wider_;    ///< Likewise.
  Partition partition_;
  BlockSums<PairSums> sums_;
  int channels_;
  Grid<Cell> cells_;              ///< By group, and then by target.
  std::vector<double> if_grown_;  ///< Summed over each row.
  std::vector<double> if_shrunk_;
  bool is_lazy_;
  bool has_fast_loop_;  ///< Binary, of one channel and one mode, and not lazy.
  std::vector<int> moves_since_refresh_;
  Grid<PairSums> ends_;  ///< Of the edges of each group by channel, if degrees are corrected.
  std::vector<PairSums> ends_of_node_;
  int node_ = 0;
  std::vector<int> near_;
  std::vector<PairSums> to_group_;
  std::vector<std::uint8_t> is_near_;
};

}  // namespace pexsbm
