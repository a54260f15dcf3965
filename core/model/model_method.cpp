#include "core/model/model_method.hpp"

namespace pexsbm {

PriorSettings prior_of(const Options& given) {
  return PriorSettings{given.value("prior"), given.parameters_of(prior_kinds())}.completed();
}

std::optional<std::string> edges_of(const Options& given) {
  const std::optional<Weights> law = given.get<Weights>("weights");
  if (given.has("edges") || !law) return given.get<std::string>("edges");
  return edges_named_for(usual_domain(*law));
}

LikelihoodSettings likelihood_of(const Options& given) {
  LikelihoodSettings settings{edges_of(given).value_or(given.value("edges")),
                              given.parameters_of(likelihood_kinds())};
  given.add_parameters({{"scale", {}}}, settings.parameters);
  given.copy_into(settings);
  return settings.completed();
}

ModelMethod ModelMethod::from(const Options& given, const Options& overrides) {
  return {prior_of(given), likelihood_of(given), SamplerSettings::from(given, overrides)};
}

std::vector<ModelMethod::DrawnParameter> ModelMethod::drawn_parameters(int mode_count) const {
  std::vector<DrawnParameter> drawn;
  const Parameters values = prior.completed().parameters;
  for (int mode = 0; mode < mode_count; ++mode) {
    for (const Parameter& parameter : prior.kind().parameters) {
      drawn.push_back({parameter.name + (mode == 0 ? "" : "_mode2"),
                       std::holds_alternative<Hyperprior>(values.at(parameter.name))});
    }
  }
  for (const LearntParameter& parameter : edges.learnt(mode_count))
    drawn.push_back({parameter.name, true});
  return drawn;
}

}  // namespace pexsbm
