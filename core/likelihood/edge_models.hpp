#pragma once

#include "core/likelihood/bernoulli.hpp"
#include "core/likelihood/gaussian.hpp"
#include "core/likelihood/poisson.hpp"

namespace pexsbm {

template <EdgeModel... Models>
struct ModelList {};

/// Every likelihood. Each becomes a choice of `edges`, and gets a sampler compiled for it.
using EdgeModels = ModelList<BetaBernoulli, GammaPoisson, NormalInverseGamma>;

}  // namespace pexsbm
