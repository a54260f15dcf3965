// The likelihoods that options can name, and which of them go together.
#include <algorithm>
#include <cmath>

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/edge_models.hpp"
#include "core/likelihood/wider/wider_likelihood.hpp"
#include "core/options/message.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

template <EdgeModel Model>
std::unique_ptr<Likelihood> make_adapted(const Parameters& values, const Network& network) {
  return std::make_unique<LikelihoodAdapter<Model>>(values, network);
}

template <EdgeModel... Models>
std::vector<LikelihoodKind> kinds_of(ModelList<Models...> /*list*/) {
  return {
      LikelihoodKind{Models::name, Models::domain, Models::parameters(), make_adapted<Models>}...};
}

[[noreturn]] void refuse_weight(const Edge& edge, const std::string& need) {
  throw InputError("the edge between the nodes at positions " + std::to_string(edge.source + 1) +
                   " and " + std::to_string(edge.target + 1) + " has weight " +
                   to_text(edge.weight) + ", but " + need);
}

void check_combination(const LikelihoodSettings& settings) {
  const WeightDomain domain = settings.kind().domain;
  if (const std::optional<Weights> law = settings.weights; law && !takes(*law, domain)) {
    throw InputError(option("weights", name_of(*law)) + " needs " +
                     (law == Weights::lognormal ? option("edges", "counts") + " or " : "") +
                     option("edges", edges_named_for(usual_domain(*law))) + ", not " +
                     settings.name);
  }
  const bool is_normal =
      domain == WeightDomain::real && (!settings.weights || settings.weights == Weights::normal);
  if (is_normal && settings.degrees == Degrees::corrected) {
    throw InputError(
        option("degrees", "corrected") +
        " has no meaning for normal weights, under which every pair has an edge; use " +
        option("weights", "sparse-normal") + " or " + option("weights", "lognormal"));
  }
  if (settings.block_prior == BlockPrior::learnt && given_number(settings.parameters, "b")) {
    throw InputError(option("block_prior", "learnt") + " learns " + option_called("b") +
                     ", so that cannot be given a number too");
  }
}

}  // namespace

const std::vector<LikelihoodKind>& likelihood_kinds() {
  static const std::vector kinds = kinds_of(EdgeModels{});
  return kinds;
}

const std::string& edges_named_for(WeightDomain domain) {
  return std::ranges::find(likelihood_kinds(), domain, &LikelihoodKind::domain)->name;
}

std::string name_of(Weights law) { return choices_of("weights")[static_cast<int>(law)]; }

const LikelihoodKind& LikelihoodSettings::kind() const {
  return find_named(likelihood_kinds(), name, "kind of edges");
}

std::vector<Parameter> LikelihoodSettings::declared() const {
  std::vector<Parameter> all = weights ? BetaBernoulli::parameters() : kind().parameters;
  const bool is_normal = !weights && kind().domain == WeightDomain::real;
  if (block_prior == BlockPrior::learnt) {
    const auto b = std::ranges::find(all, "b", &Parameter::name);
    b->fallback = Automatic{};
    if (is_normal) all.erase(b);
  }
  if (weights) {
    all.push_back({.name = "mean",
                   .fallback = Automatic{},
                   .lower = weights == Weights::negative_binomial ? 1 : -max_weight,
                   .upper = weights == Weights::negative_binomial ? max_count : max_weight});
  }
  if (weights == Weights::sparse_normal || (is_normal && !is_paper()))
    all.push_back({.name = "scale", .fallback = Automatic{}, .lower = 1e-100, .upper = 1e100});
  return all;
}

LikelihoodSettings LikelihoodSettings::completed() const {
  check_combination(*this);
  LikelihoodSettings all = *this;
  if (weights == Weights::poisson || weights == Weights::normal) all.weights.reset();
  all.parameters = complete_parameters(
      all.declared(), parameters, all.weights ? name_of(*weights) + " weights" : name + " edges");
  return all;
}

std::vector<LearntParameter> LikelihoodSettings::learnt(int mode_count) const {
  const LikelihoodSettings all = completed();
  if (all.is_paper()) return learnt_among(kind().parameters, all.parameters);
  return parameters_in(learnt_roles(all, mode_count));
}

std::unique_ptr<Likelihood> LikelihoodSettings::make(const Network& network) const {
  check(network.edges());
  const LikelihoodSettings all = completed();
  if (all.is_paper()) return kind().make(all.parameters, network);
  return std::make_unique<WiderLikelihood>(all, network);
}

void LikelihoodSettings::check(const std::vector<Edge>& edges) const {
  check_weights(edges, kind().domain);
  if (weights != Weights::lognormal) return;
  const auto negative =
      std::ranges::find_if(edges, [](const Edge& edge) { return edge.weight < 0; });
  if (negative == edges.end()) return;
  refuse_weight(*negative,
                "lognormal weights are above 0; use " + option("weights", "sparse-normal"));
}

void check_weights(const std::vector<Edge>& edges, WeightDomain domain) {
  for (const Edge& edge : edges) {
    const double y = edge.weight;
    const char* need = nullptr;
    if (domain == WeightDomain::binary && y != 1) {
      need = "binary edges are 0 or 1";
    } else if (domain == WeightDomain::counts && domain_of(y) > domain) {
      need = "counts are whole numbers from 0 to 1e8";
    } else if (!(std::abs(y) <= max_weight)) {
      need = "weights must be finite and at most 1e100 in size";
    }
    if (need != nullptr) refuse_weight(edge, need);
  }
}

}  // namespace pexsbm
