#include "core/model/model_method.hpp"

#include <algorithm>

namespace pexsbm {
namespace {

constexpr std::array<OptionName, 4> options_with_auto{"model", "block_prior", "degrees", "weights"};

bool is_auto(const Options& given, OptionName name) {
  return given.get<std::string>(name) == "auto";
}

/// Without defaults, and with the paper's choice for `auto`.
LikelihoodSettings stated_likelihood(Options given) {
  for (const OptionName name : options_with_auto) {
    if (is_auto(given, name)) given.erase(name);
  }
  LikelihoodSettings settings{edges_of(given).value_or(given.value("edges")),
                              given.parameters_of(likelihood_kinds())};
  given.add_parameters({{"scale", {}}}, settings.parameters);
  given.copy_into(settings);
  return settings;
}

/// A parameter that is given keeps the meaning that it has under the paper's model. So it settles
/// the law of the weights, and `a` or `b` also the prior of the blocks.
OpenParts open_parts(const Options& given, const LikelihoodSettings& stated) {
  const auto is_left = [&](OptionName name) {
    return is_auto(given, given.has(name) ? name : "model");
  };
  const WeightDomain domain = stated.kind().domain;
  OpenParts open{is_left("block_prior") && !stated.parameters.contains("a") &&
                     !stated.parameters.contains("b"),
                 is_left("degrees"),
                 is_left("weights") && domain != WeightDomain::binary && stated.parameters.empty()};
  const bool is_normal =
      domain == WeightDomain::real && stated.weights.value_or(Weights::normal) == Weights::normal;
  if (is_normal && !open.weights) open.degrees = false;
  return open;
}

}  // namespace

PriorSettings prior_of(const Options& given) {
  return PriorSettings{given.value("prior"), given.parameters_of(prior_kinds())}.completed();
}

std::optional<std::string> edges_of(const Options& given) {
  if (given.has("edges") || !given.has("weights") || is_auto(given, "weights"))
    return given.get<std::string>("edges");
  return edges_named_for(usual_domain(given.value<Weights>("weights")));
}

LikelihoodSettings likelihood_of(const Options& given) {
  for (const OptionName name : options_with_auto) {
    if (is_auto(given, name))
      throw InputError(option(name, "auto") + " is for a fit; state the model here");
  }
  return stated_likelihood(given).completed();
}

ModelMethod ModelMethod::from(const Options& given, const Options& overrides) {
  const PriorSettings prior = prior_of(given);
  LikelihoodSettings edges = stated_likelihood(given);
  const OpenParts open = open_parts(given, edges);
  // While the law is open there is nothing to check: no parameter is given, and some law will do.
  if (!open.weights) {
    const LikelihoodSettings complete = edges.completed();
    edges.weights = complete.weights;
    if (!open.any()) edges = complete;
  }
  return {prior, edges, SamplerSettings::from(given, overrides), open};
}

Options ModelMethod::options_of_open_model() const {
  if (!open.any()) return {};
  Options options = Options::of(edges);
  options.set("model", std::string("auto"));
  if (open.block_prior) options.erase("block_prior");
  if (open.degrees) options.erase("degrees");
  const WeightDomain domain = edges.kind().domain;
  if (!open.weights && !edges.weights && domain != WeightDomain::binary)
    options.set("weights",
                name_of(domain == WeightDomain::counts ? Weights::poisson : Weights::normal));
  return options;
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
