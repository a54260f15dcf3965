#pragma once

#include "core/sampler/state/blocks.hpp"
#include "core/sampler/wider/wider_sbm.hpp"

namespace pexsbm {

/// The parameters of every block, while a chain holds them instead of integrating them out. They
/// are 0 where two groups have no block.
class BlockDraws {
 public:
  /// From their posterior, given the block sums.
  void draw(const Blocks<WiderSbm>& blocks, int groups, Random& random);
  void set_typical(const Blocks<WiderSbm>& blocks, int groups);

  int groups() const { return parameters_.columns(); }
  /// From group h along the channel to each group. Both channels of arcs have the block inside h.
  const BlockParameters* row(int channel, int h) const {
    return parameters_[channel * groups() + h];
  }
  void set(const NetworkLayout& layout, int channel, int h, int k, const BlockParameters& block) {
    parameters_[layout.channel(channel).mirror * groups() + k][h] =
        parameters_[channel * groups() + h][k] = block;
  }
  void set_rate(const NetworkLayout& layout, int channel, int h, int k, double rate) {
    set(layout, channel, h, k, {rate, row(channel, h)[k].location, row(channel, h)[k].precision});
  }

 private:
  void fill(const Blocks<WiderSbm>& blocks, int groups, const auto& parameters_of);

  Grid<BlockParameters> parameters_;
};

/// Calls `visit(channel, h, k)` once for each block among the first `groups` groups, even if it has
/// no pair yet.
template <class Visit>
void for_each_block(const SumsOf<WiderSbm>& sums, int groups, const Visit& visit) {
  for (int channel = 0; channel < sums.layout().channels(); ++channel) {
    for (int h = 0; h < groups; ++h) {
      for (int k = 0; k < h; ++k) {
        if (sums.meet(h, k)) visit(channel, h, k);
      }
      if (sums.layout().channel(channel).inner_pairs > 0) visit(channel, h, h);
    }
  }
}

}  // namespace pexsbm
