#pragma once

#include "core/sampler/wider/block_draws.hpp"

namespace pexsbm {

/// Evaluates all blocks of a chain under other hyperparameters or another power, with the blocks'
/// parameters integrated out.
class BlockPriorUpdate {
 public:
  /// One step of slice sampling for a hyperparameter of the counts, and one for a hyperparameter of
  /// the values. `turn` says which, and goes through them all as it rises.
  void operator()(Blocks<WiderSbm>& blocks, int groups, int turn, Random& random);

  double log_likelihood(const Blocks<WiderSbm>& blocks, int groups, double power);

 private:
  void list(const Blocks<WiderSbm>& blocks, int groups, ModelPart part);
  double log_marginal(const WiderSbm& sbm, const Hyperparameters& values, ModelPart part,
                      std::optional<BlockClass> only, double power) const;
  void resample(WiderSbm& sbm, int index, Random& random) const;

  std::vector<std::array<BlockRow, 2>> rows_;  ///< By relation and class.
  std::array<double, 2> with_edges_{};         ///< The blocks of each class that have any.
  std::vector<std::array<int, 3>> cells_;
};

}  // namespace pexsbm
