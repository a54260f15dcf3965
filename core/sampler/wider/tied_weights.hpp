#pragma once

#include "core/sampler/wider/block_draws.hpp"

namespace pexsbm {

/// A Metropolis step for the blocks' means and variances, with the amounts behind rounded weights
/// integrated out. Where most weights are tied, they say little more than that a block's law lies
/// within their interval, and those amounts would hold it in place. As `turn` rises, the step
/// stretches all blocks together with their prior, shifts them together, or shifts each alone.
///
/// The power must be 1, and the amounts drawn again before anything else reads them.
void move_blocks_of_tied_weights(WiderSbm& sbm, BlockDraws& blocks, const Partition& group_of,
                                 int turn, bool learns, Random& random);

}  // namespace pexsbm
