#pragma once

#include <stdexcept>

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/bernoulli.hpp"
#include "core/likelihood/gaussian.hpp"
#include "core/likelihood/poisson.hpp"

namespace pexsbm {

template <EdgeModel... Models>
struct ModelList {};

/// Every likelihood. Each becomes a choice of `edges`, and gets a sampler compiled for it.
using EdgeModels = ModelList<BetaBernoulli, GammaPoisson, NormalInverseGamma>;

template <class Action, EdgeModel Model, EdgeModel... Others>
auto with_adapter(const Likelihood& likelihood, const Action& action,
                  ModelList<Model, Others...> /*list*/) {
  if (const auto* adapter = dynamic_cast<const LikelihoodAdapter<Model>*>(&likelihood))
    return action(*adapter);
  if constexpr (sizeof...(Others) > 0)
    return with_adapter(likelihood, action, ModelList<Others...>{});
  throw std::logic_error("the likelihood is not one of EdgeModels");
}

/// Calls `action` with the LikelihoodAdapter that `likelihood` is.
template <class Action>
auto with_adapter(const Likelihood& likelihood, const Action& action) {
  return with_adapter(likelihood, action, EdgeModels{});
}

}  // namespace pexsbm
