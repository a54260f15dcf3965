#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/fit_checks/fit_checks.hpp"
#include "core/options/message.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

std::string noun_for(Feature feature) {
  constexpr std::array nouns{"the spread of the degrees",  "the share of closed triangles",
                             "the share of returned arcs", "the share of zeros",
                             "the spread of the weights",  "the tail of the weights"};
  return nouns[static_cast<int>(feature)];
}

std::string advice_on_weights(const Network& network, const LikelihoodSettings& edges) {
  const bool has_negative =
      std::ranges::any_of(network.edges(), [](const Edge& edge) { return edge.weight < 0; });
  const bool are_counts = edges.kind().domain == WeightDomain::counts;
  Weights law = has_negative ? Weights::sparse_normal : Weights::lognormal;
  if (edges.weights == Weights::lognormal)
    law = are_counts ? Weights::negative_binomial : Weights::sparse_normal;
  if (edges.weights == law) return "No option addresses such weights, but a transformation may.";
  return fmt::format("Try {}, {}.", option("weights", name_of(law)),
                     edges.weights
                         ? "another law of the weights"
                         : "under which only an edge has a weight, with a spread of its own");
}

/// Empty if no option addresses it.
std::string advice_on(const FitCheck& check, const Network& network,
                      const LikelihoodSettings& edges) {
  const Feature feature = check.feature;
  const bool is_too_high = check.band.observed > check.band.upper;
  if (feature == Feature::degrees && is_too_high && edges.degrees == Degrees::equal)
    return "Try " + option("degrees", "corrected") + ", which gives each node its own propensity.";
  if (feature == Feature::transitivity && is_too_high && edges.block_prior == BlockPrior::fixed)
    return "Try " + option("block_prior", "learnt") + ", which allows many small, dense groups.";
  if (feature == Feature::reciprocity) {
    return "A block model takes a pair's two arcs as independent, so it is too sure of its groups. "
           "With " +
           option("symmetrize") + " each pair counts once.";
  }
  if (feature == Feature::degrees || feature == Feature::transitivity) return "";
  return advice_on_weights(network, edges);
}

}  // namespace

std::string misfit_text(const FitChecks& checks, const Network& network,
                        const LikelihoodSettings& edges) {
  std::vector<Feature> features;
  std::vector<std::string> misses;
  std::vector<std::string> advice;
  for (const FitCheck& check : checks.statistics) {
    if (!check.is_misfit() || std::ranges::count(features, check.feature) > 0) continue;
    features.push_back(check.feature);
    const std::string relation = network.relation_count() > 1
                                     ? " in '" + network.relations()[check.relation].name + "'"
                                     : "";
    misses.push_back(fmt::format("{}{} ({:.3g} observed, {:.3g} to {:.3g} predicted)",
                                 noun_for(check.feature), relation, check.band.observed,
                                 check.band.lower, check.band.upper));
    const std::string sentence = advice_on(check, network, edges);
    if (!sentence.empty() && !contains(advice, sentence)) advice.push_back(sentence);
  }
  if (misses.empty()) return "";
  // One miss can cause the others, so this is not said beside any advice.
  if (advice.empty())
    advice.emplace_back(
        "No option addresses this, so the groups describe only a part of its structure.");
  return fmt::format("the model does not describe this network well. It misses {}. {}",
                     fmt::join(misses, "; "), fmt::join(advice, " "));
}

}  // namespace pexsbm
