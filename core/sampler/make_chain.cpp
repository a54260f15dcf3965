#include "core/likelihood/edge_models.hpp"
#include "core/likelihood/wider/wider_likelihood.hpp"
#include "core/sampler/model_chain.hpp"
#include "core/sampler/state/structured_sbm.hpp"

namespace pexsbm {
namespace {

template <class Sbm>
std::unique_ptr<Chain> chain_of(Sbm sbm, const ChainSetup& setup) {
  return std::make_unique<ModelChain<Sbm>>(std::move(sbm), setup);
}

}  // namespace

std::unique_ptr<Chain> make_chain(const Likelihood& likelihood, const ChainSetup& setup) {
  if (const WiderLikelihood* wider = as_wider(likelihood)) return make_wider_chain(*wider, setup);
  if (!setup.network.is_plain() || !likelihood.learnt().empty())
    return make_structured_chain(likelihood, setup);
  return with_adapter(likelihood, [&](const auto& adapter) {
    return chain_of(PlainSbm(adapter.model(), setup.network), setup);
  });
}

std::unique_ptr<Chain> make_structured_chain(const Likelihood& likelihood,
                                             const ChainSetup& setup) {
  return with_adapter(likelihood, [&](const auto& adapter) {
    return chain_of(StructuredSbm(adapter, setup.network), setup);
  });
}

}  // namespace pexsbm
