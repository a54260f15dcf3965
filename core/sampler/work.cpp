#include "core/sampler/work.hpp"

#include "core/likelihood/wider/wider_likelihood.hpp"

#include <cmath>

namespace pexsbm {
namespace {

// CPU seconds, from timings.csv, for the paper's scenarios and for public networks of 20 to 8,000
// nodes.
constexpr double for_a_sweep = 1e-6;
constexpr double for_a_node_update = 8e-8;
constexpr double for_moves_by_node = 3e-8;
constexpr double for_moves_by_early_node = 7e-7;  // For each of the first 100 nodes.
constexpr double real_against_binary_sweeps = 3;
// An observed network has about as many groups as the root of its size, and many more if weighted.
constexpr double for_a_node_and_a_binary_group = 1.5e-8;
constexpr double for_a_node_and_a_weighted_group = 2e-6;

// Learnt values of a and b give more groups, and invalidate every cached score in each sweep.
constexpr double learnt_against_fixed = 3;

constexpr double usual_edges_of_a_node = 16;
constexpr double for_a_draw = 1e-6;
constexpr double for_a_node_of_a_draw = 4e-8;
constexpr double for_a_node_of_a_wider_draw = 4e-7;
constexpr double for_a_binary_pair_of_a_draw = 1e-10;
constexpr double for_an_observed_binary_pair_of_a_draw = 7e-10;
constexpr double for_a_weighted_pair_of_a_draw = 3e-9;
constexpr double for_predicting_from_a_draw = 1e-5;

}  // namespace

CostFeatures CostFeatures::of(const ModelMethod& model, NetworkExtent extent,
                              NetworkOrigin origin) {
  const LikelihoodSettings& edges = model.edges;
  CostFeatures features{edges.kind().domain,     1.0 * extent.nodes,
                        1.0 * extent.channels,   0,
                        !edges.learnt().empty(), origin,
                        !edges.is_paper()};
  features.has_values = edges.weights || features.domain == WeightDomain::real;
  features.corrects_degrees = edges.degrees == Degrees::corrected;
  features.edges =
      features.nodes * features.channels * std::min(features.nodes / 4, usual_edges_of_a_node);
  if (edges.weights == Weights::lognormal) features.rounded_edges = features.edges;
  return features;
}

CostFeatures CostFeatures::of(const Network& network, const WiderLikelihood& likelihood) {
  CostFeatures features = of(network, likelihood.domain(), /*learns=*/true);
  features.is_wider = true;
  features.has_values = likelihood.value_law() != ValueLaw::none;
  features.corrects_degrees = likelihood.corrects_degrees();
  features.edges = count_of(network.edges());
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    if (likelihood.scale(relation).is_rounded())
      features.rounded_edges += count_of(network.edges(relation));
  }
  return features;
}

double work_of_wider_sweep(const CostFeatures& features, double groups, double allocated) {
  const double ends = features.nodes * features.channels;
  const double block = features.has_values ? 3 : 1;
  const double unobserved = features.unobserved_share * features.nodes * ends / 2;
  const double nanoseconds =
      5000 + ends * (80 + 2 * block * groups + (features.corrects_degrees ? 80 : 0)) +
      (features.edges + unobserved) * (5 + 2 * block + (features.corrects_degrees ? 8 : 0)) +
      25 * features.rounded_edges + 20 * block * features.channels * groups * groups +
      allocated * (200 * block + features.channels * (4 + 4 * block) * groups +
                   4 * (features.edges + unobserved) / features.nodes);
  return nanoseconds * 1e-9;
}

FitCost predicted_cost(const CostFeatures& features, SamplerKind sampler, const Round& round,
                       int held_out) {
  const double nodes = features.nodes;
  double sweep = for_a_sweep + nodes * for_a_node_update;
  if (sampler != SamplerKind::gibbs)
    sweep += std::min(nodes, 100.0) * for_moves_by_early_node + nodes * for_moves_by_node;
  if (features.domain == WeightDomain::real) sweep *= real_against_binary_sweeps;
  if (features.origin == NetworkOrigin::observed) {
    sweep += nodes * std::sqrt(nodes) *
             (features.domain == WeightDomain::binary ? for_a_node_and_a_binary_group
                                                      : for_a_node_and_a_weighted_group);
  }
  sweep *= features.channels * (features.learns ? learnt_against_fixed : 1);
  if (features.is_wider) {
    const double groups = features.origin == NetworkOrigin::observed ? 1.5 * std::sqrt(nodes) : 6;
    sweep =
        work_of_wider_sweep(features, groups, sampler == SamplerKind::gibbs ? 0 : 200 + nodes / 8);
  }
  const double draw = work_of_draw(features) + (held_out > 0 ? for_predicting_from_a_draw : 0);
  return {sweep * round.chains * round.rungs * round.sweeps, draw * round.chains * round.draws()};
}

double work_of_draw(const CostFeatures& features) {
  // The WAIC of a wider model takes a bounded number of draws.
  if (features.is_wider) return for_a_draw + features.nodes * for_a_node_of_a_wider_draw;
  double pair = for_a_binary_pair_of_a_draw;
  if (features.origin == NetworkOrigin::observed) pair = for_an_observed_binary_pair_of_a_draw;
  if (features.domain != WeightDomain::binary) pair = for_a_weighted_pair_of_a_draw;
  return for_a_draw +
         features.nodes * (for_a_node_of_a_draw + pair * features.channels * features.nodes / 2);
}

}  // namespace pexsbm
