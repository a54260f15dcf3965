#include "core/sampler/model_chain.hpp"
#include "core/sampler/wider/wider_sweep.hpp"

namespace pexsbm {

std::unique_ptr<Chain> make_wider_chain(const WiderLikelihood& likelihood,
                                        const ChainSetup& setup) {
  return std::make_unique<ModelChain<WiderSbm>>(WiderSbm(likelihood, setup.network), setup);
}

}  // namespace pexsbm
