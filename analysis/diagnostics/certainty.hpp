#pragma once

// How certain the estimate's groups are, over all draws and within each chain. A draw's groups are
// matched to the estimate's, largest overlap first. One that is left over counts as `no_group`.

#include "analysis/draws/trace.hpp"

namespace pexsbm {

/// Two chains agree on a probability if they differ by no more than this.
inline constexpr double largest_gap = 0.2;
/// Stands for a group that the estimate does not have.
inline constexpr int no_group = -1;

struct NodeCertainty {
  double probability = 1;  ///< Of lying in its group of the estimate.
  /// Its likeliest other place, which may be `no_group`; its own group if it never leaves it.
  int runner_up = 0;
  double chain_gap = 0;  ///< The range of `probability` over the chains.
};

/// The largest way in which some chains depart from a group of the estimate.
struct Disagreement {
  int from = 0;  ///< Nodes of this group of the estimate lie in group `to`. One is the group meant.
  int to = 0;    ///< Or `no_group`.
  int chains = 0;
  std::vector<int> nodes = {};  ///< Those that do so most of the time in most of those chains.
};

struct GroupCertainty {
  double probability = 0;  ///< The mean of its nodes'.
  /// The chains that agree on the group with the one that is nearest to the estimate. Two chains
  /// disagree if the nodes' probabilities of lying in it differ, in all, by more than `largest_gap`
  /// times its size and by more than Monte Carlo error explains.
  int chains = 0;
  std::vector<Disagreement> disagreements = {};  ///< Of the other chains, the commonest first.
};

struct Certainty {
  std::vector<NodeCertainty> nodes;
  std::vector<GroupCertainty> groups;
  int chains = 0;

  bool is_uncertain(int group) const { return groups[group].chains < chains; }
  /// The share of nodes whose `chain_gap` is at most `largest_gap`.
  double share_agreed() const;
};

Certainty certainty_of(const Trace& trace, const Partition& estimate, const Monitor& monitor = {});

/// About 2,000 nodes among which the chains' similarities are likeliest to differ: those with the
/// widest gaps, the surest of each group, and an even spread of the rest.
std::vector<int> nodes_to_compare(const Certainty& certainty, const Partition& estimate);

}  // namespace pexsbm
