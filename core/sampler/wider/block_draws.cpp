#include "core/sampler/wider/block_draws.hpp"

namespace pexsbm {

void BlockDraws::fill(const Blocks<WiderSbm>& blocks, int groups, const auto& parameters_of) {
  const SumsOf<WiderSbm>& sums = blocks.sums();
  parameters_.assign(sums.layout().channels() * groups, groups);
  for_each_block(sums, groups, [&](int channel, int h, int k) {
    const BlockLaw& law = blocks.sbm().law(channel, class_of(h, k));
    parameters_[sums.mirror(channel) * groups + k][h] = parameters_[channel * groups + h][k] =
        parameters_of(law, law.posterior(sums.pairs(channel, h, k), sums.row(channel, h)[k]));
  });
}

void BlockDraws::draw(const Blocks<WiderSbm>& blocks, int groups, Random& random) {
  fill(blocks, groups, [&](const BlockLaw& law, const BlockPosterior& posterior) {
    return law.draw(posterior, random);
  });
}

void BlockDraws::set_typical(const Blocks<WiderSbm>& blocks, int groups) {
  fill(blocks, groups, std::mem_fn(&BlockLaw::typical));
}

}  // namespace pexsbm
