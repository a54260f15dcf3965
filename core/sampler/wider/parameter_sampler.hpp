#pragma once

#include "core/sampler/wider/block_prior.hpp"
#include "core/sampler/wider/latent_edges.hpp"
#include "core/sampler/wider/propensities.hpp"
#include "core/sampler/wider/tied_weights.hpp"

namespace pexsbm {

/// Draws all of a wider model but its partition. A sweep calls `draw_blocks`, may then move nodes
/// given the blocks, and ends with `draw_latents`. Between sweeps the blocks are integrated out.
class ParameterSampler {
 public:
  explicit ParameterSampler(Blocks<WiderSbm>& sums)
      : sums_(sums), propensities_(sums.sbm(), blocks_) {}

  BlockDraws& blocks() { return blocks_; }
  const BlockDraws& blocks() const { return blocks_; }

  /// If it `learns`, it first moves the hyperparameters of the blocks. `turn` counts the sweeps.
  void draw_blocks(int groups, int turn, bool learns, Random& random) {
    if (learns) block_prior_(sums_, groups, turn, random);
    blocks_.draw(sums_, groups, random);
  }

  /// Ends by counting the sums afresh, so that no rounding error outlasts a sweep and a resumed
  /// chain draws the same.
  void draw_latents(const Partition& group_of, int turn, bool learns, Random& random) {
    WiderSbm& sbm = sums_.sbm();
    if (sbm.likelihood().corrects_degrees()) propensities_(group_of, turn, learns, random);
    if (sbm.likelihood().has_latent_counts() && sbm.power() == 1 &&
        turn % tuning::sweeps_between_rate_moves == 1) {
      sums_.recount(group_of, blocks_.groups());
      move_rates_of_dense_blocks(sums_, blocks_, group_of, random);
    }
    const bool draws_values =
        sbm.has_rounded_weights() && turn % tuning::sweeps_between_values == 0;
    if (draws_values && sbm.likelihood().value_of_ties() && sbm.power() == 1)
      move_blocks_of_tied_weights(sbm, blocks_, group_of, turn / tuning::sweeps_between_values,
                                  learns, random);
    draw_latent_edges(sbm, blocks_, group_of, draws_values, random);
    sums_.recount(group_of, blocks_.groups());
  }

  /// Brings latent counts that were drawn under other groups into line with these.
  void redraw_counts(const Partition& group_of, Random& random) {
    redraw_rates_of_dense_blocks(sums_, blocks_, group_of, random);
    draw_latent_edges(sums_.sbm(), blocks_, group_of, /*draws_values=*/false, random);
    sums_.recount(group_of, blocks_.groups());
  }

  double log_likelihood(int groups, double power) const {
    return block_prior_.log_likelihood(sums_, groups, power);
  }

 private:
  Blocks<WiderSbm>& sums_;
  BlockDraws blocks_;
  mutable BlockPriorUpdate block_prior_;
  PropensityUpdate propensities_;
};

}  // namespace pexsbm
