#include "runner/engine/cost.hpp"

#include <algorithm>
#include <cmath>

namespace pexsbm {
namespace {

// CPU seconds, from timings.csv, for the paper's scenarios and for public networks of 20 to 8,000
// nodes.
constexpr double for_a_sweep = 1e-6;
constexpr double for_a_node_update = 8e-8;
constexpr double for_moves_by_node = 3e-8;
constexpr double for_moves_by_early_node = 7e-7;  // The moves' fixed budget fills up by 100 nodes.
constexpr double real_against_binary_sweeps = 3;
// An observed network has about as many groups as the root of its size, and many more if weighted.
constexpr double for_a_node_and_a_binary_group = 1.5e-8;
constexpr double for_a_node_and_a_weighted_group = 2e-6;

// Learnt values of a and b give more groups, and spoil every kept score in each sweep.
constexpr double learnt_against_fixed = 3;

constexpr double for_a_draw = 1e-6;
constexpr double for_a_node_of_a_draw = 4e-8;
constexpr double for_a_binary_pair_of_a_draw = 1e-10;
constexpr double for_an_observed_binary_pair_of_a_draw = 7e-10;
constexpr double for_a_weighted_pair_of_a_draw = 3e-9;
constexpr double for_predicting_from_a_draw = 1e-5;

}  // namespace

FitCost cost_of(const ModelMethod& model, const Round& round, NetworkExtent extent,
                NetworkOrigin origin, int held_out) {
  const int nodes = extent.nodes;
  const WeightDomain domain = model.edges.kind().domain;
  const bool is_binary = domain == WeightDomain::binary;
  const bool is_observed = origin == NetworkOrigin::observed;
  double sweep = for_a_sweep + nodes * for_a_node_update;
  if (model.sampler.kind != SamplerKind::gibbs)
    sweep += std::min(nodes, 100) * for_moves_by_early_node + nodes * for_moves_by_node;
  if (domain == WeightDomain::real) sweep *= real_against_binary_sweeps;
  if (is_observed) {
    sweep += nodes * std::sqrt(nodes) *
             (is_binary ? for_a_node_and_a_binary_group : for_a_node_and_a_weighted_group);
  }
  sweep *= extent.channels * (model.edges.learnt().empty() ? 1 : learnt_against_fixed);
  const double draw =
      cost_of_a_draw(model, extent, origin) + (held_out > 0 ? for_predicting_from_a_draw : 0);
  return {sweep * round.chains * round.rungs * round.sweeps, draw * round.chains * round.draws()};
}

double cost_of_a_draw(const ModelMethod& model, NetworkExtent extent, NetworkOrigin origin) {
  const double binary_pair = origin == NetworkOrigin::observed
                                 ? for_an_observed_binary_pair_of_a_draw
                                 : for_a_binary_pair_of_a_draw;
  const double pair = model.edges.kind().domain == WeightDomain::binary
                          ? binary_pair
                          : for_a_weighted_pair_of_a_draw;
  return for_a_draw +
         extent.nodes * (for_a_node_of_a_draw + pair * extent.channels * extent.nodes / 2);
}

}  // namespace pexsbm
