#pragma once

#include "core/model/model_choice.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

/// The kind of edges that is given, or that the law of the weights implies.
std::optional<std::string> edges_of(const Options& given);

/// These two fill in the defaults, and throw InputError. `auto` is refused.
PriorSettings prior_of(const Options& given);
LikelihoodSettings likelihood_of(const Options& given);

/// A block model, and how to sample it.
struct ModelMethod {
  PriorSettings prior;
  /// While any part is open, that part is the paper's, and only the given parameters are here.
  LikelihoodSettings edges;
  SamplerSettings sampler;
  OpenParts open = {};

  /// With every default filled in. Without `model`, it is the paper's. See SamplerSettings::from.
  static ModelMethod from(const Options& given, const Options& overrides = {});

  /// These three have no open part. An empty choice changes nothing.
  ModelMethod with(const Widening& widening) const {
    return {prior, widening.applied_to(edges), sampler};
  }
  ModelMethod as_chosen(const ModelChoice& choice) const {
    return choice.empty() ? *this : with(chosen_in(choice).model);
  }
  ModelMethod simplest() const {
    return open.any() ? with(widenings_of(edges, open).front()) : *this;
  }
  /// The options that say what is open, and state the rest. None if nothing is.
  Options options_of_open_model() const;

  struct DrawnParameter {
    std::string name;
    bool is_sampled = false;  ///< It has a hyperprior.
  };
  /// What each draw records, in the order of `Chain::parameters`.
  std::vector<DrawnParameter> drawn_parameters(int mode_count) const;
};

}  // namespace pexsbm
