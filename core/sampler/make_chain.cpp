#include <stdexcept>

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/edge_models.hpp"
#include "core/sampler/model_chain.hpp"

namespace pexsbm {
namespace {

template <EdgeModel Model, EdgeModel... Others>
std::unique_ptr<Chain> chain_for(const Likelihood& likelihood, const ChainSetup& setup,
                                 ModelList<Model, Others...> /*list*/) {
  if (const auto* adapter = dynamic_cast<const LikelihoodAdapter<Model>*>(&likelihood)) {
    return std::make_unique<ModelChain<Model>>(adapter->model(), setup);
  }
  if constexpr (sizeof...(Others) > 0) return chain_for(likelihood, setup, ModelList<Others...>{});
  throw std::logic_error("the likelihood is not one of EdgeModels");
}

}  // namespace

std::unique_ptr<Chain> make_chain(const Likelihood& likelihood, const ChainSetup& setup) {
  return chain_for(likelihood, setup, EdgeModels{});
}

}  // namespace pexsbm
