#pragma once

#include "core/likelihood/likelihood.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

/// The kind of edges that is given, or that the law of the weights implies.
std::optional<std::string> edges_of(const Options& given);

/// These two fill in the defaults, and throw InputError.
PriorSettings prior_of(const Options& given);
LikelihoodSettings likelihood_of(const Options& given);

/// A block model, and how to sample it.
struct ModelMethod {
  PriorSettings prior;
  LikelihoodSettings edges;
  SamplerSettings sampler;

  /// With every default filled in. See SamplerSettings::from.
  static ModelMethod from(const Options& given, const Options& overrides = {});

  struct DrawnParameter {
    std::string name;
    bool is_sampled = false;  ///< It has a hyperprior.
  };
  /// What each draw records, in the order of `Chain::parameters`.
  std::vector<DrawnParameter> drawn_parameters(int mode_count) const;
};

}  // namespace pexsbm
