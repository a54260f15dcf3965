#pragma once

#include "core/likelihood/likelihood.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

/// A block model, and how to sample it.
struct ModelMethod {
  PriorSettings prior;
  LikelihoodSettings edges;
  SamplerSettings sampler;
};

}  // namespace pexsbm
