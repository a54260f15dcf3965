#pragma once

#include <utility>

#include "core/network/network.hpp"
#include "core/network/partition.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Draws the two anchor nodes of a split or merge: one uniformly, and the other mostly among those
/// with similar neighbours, though any pair is possible. The draw ignores the chain's state, so it
/// cancels in the acceptance ratio. A re-split draws its own anchors.
class Anchors {
 public:
  /// Needs two nodes or more.
  explicit Anchors(const Network& network);
  std::pair<int, int> draw(Random& random) const;
  /// The second anchor, given the first.
  int draw_partner(int node, Random& random) const;
  /// The probability that this is in `group`, which has so many `others` beside the node.
  double chance_of_group(int node, const Partition& group_of, int group, int others) const;

 private:
  Grid<int> partners_;  ///< Each node's nearest by cosine similarity of edges, nearest first.
  std::vector<double> chances_;  ///< Of each rank among them.
};

}  // namespace pexsbm
