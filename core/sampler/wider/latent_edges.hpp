// The latent variables of the edges, given the groups, the propensities and the blocks' parameters.
#pragma once

#include "core/sampler/wider/block_draws.hpp"

namespace pexsbm {

/// Draws the Poisson count behind each edge, which is at least 1, if the model has those. If it
/// `draws_values`, it also draws the amount behind each rounded weight.
void draw_latent_edges(WiderSbm& sbm, const BlockDraws& blocks, const Partition& group_of,
                       bool draws_values, Random& random);

/// A Metropolis step for the rate of each dense block, with the latent counts summed out. Given
/// those, a rate of which the edges say only that it is large would hardly move. The sums must be
/// up to date, the power 1, and the counts drawn again before anything else reads them.
void move_rates_of_dense_blocks(const Blocks<WiderSbm>& sums, BlockDraws& blocks,
                                const Partition& group_of, Random& random);

/// Likewise, but with a proposal that ignores the present rate. A block that had no pair without an
/// edge under other groups can have a rate that is far too high for these.
void redraw_rates_of_dense_blocks(const Blocks<WiderSbm>& sums, BlockDraws& blocks,
                                  const Partition& group_of, Random& random);

}  // namespace pexsbm
