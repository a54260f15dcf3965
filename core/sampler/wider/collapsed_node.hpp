#pragma once

#include "core/sampler/moves/path_weight.hpp"
#include "core/sampler/wider/propensities.hpp"

namespace pexsbm {

/// The likelihood of one node in any group, with the blocks' parameters integrated out. Each group
/// has its own scale of propensities, so a node that moves gets new ones. They are mostly proposed
/// from a gamma law that fits its degree in that group, and otherwise from their prior.
class CollapsedNode {
 public:
  explicit CollapsedNode(Blocks<WiderSbm>& blocks);

  /// Call it whenever the edges' counts or the power may have changed.
  void begin_sweep();
  /// Chooses the node that the functions below refer to.
  void focus(int node, int own, int groups);

  /// The log-likelihood with the node less that without it, and the prior and the proposal density
  /// of its propensities.
  PathWeight as_it_is();
  /// The same in a `group` that may be new, with propensities that it draws.
  PathWeight proposed_in(int group, Random& random);
  /// Gives the node those, while it is still in its own group.
  void take_proposed_propensities();

 private:
  /// A block of the group without the node, and what the node adds to it at a propensity of 1.
  struct Cell {
    double pairs = 0;
    WiderSums sums;
    double node_pairs = 0;
    WiderSums node_sums;
  };

  void list_cells(int group);
  double expected_degree(int channel, int group) const;
  PathWeight weigh(int group, Random* random);
  double gain_of_blocks(int group);

  Blocks<WiderSbm>& blocks_;
  WiderSbm& sbm_;
  int node_ = 0;
  int own_ = 0;
  int groups_ = 0;
  std::vector<double> mean_degrees_;
  Grid<WiderSums> to_groups_;  ///< By channel, at the node's present propensities.
  Grid<Cell> cells_;          ///< By channel and group. Both channels of arcs list the inner block.
  std::vector<double> logs_;  ///< The propensities that were last weighed, by channel.
  std::vector<double> propensities_;
  MarginalRow<WiderSbm> row_;
};

}  // namespace pexsbm
