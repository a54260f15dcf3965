#pragma once

// The model of cost. Its unit, work, is a CPU second of a reference machine. Work is computed from
// counts and never read from a clock, so the rounds that are planned from it, and hence the draws,
// are the same on every machine. Changing any number here or in work.cpp changes draws.
//
// A sweep has two formulas. `predicted_cost` is used before sampling, and must guess the number of
// groups from the size. `work_of_sweep` uses the groups and moves that a sweep really had. They
// were fitted separately and do not agree. The first sets the length of the first round and the
// second those of later rounds, so replacing either with the other would change draws.

#include <algorithm>

#include "core/model/model_method.hpp"
#include "core/numeric/log_rising_table.hpp"
#include "core/sampler/round.hpp"

namespace pexsbm {

class WiderLikelihood;

/// Observed networks cost more than planted ones: their groups grow in number with their size, and
/// most of their nodes are uncertain.
enum class NetworkOrigin { planted, observed };

/// What the cost of a model on a network depends on, besides the state of its chains.
struct CostFeatures {
  WeightDomain domain = WeightDomain::binary;
  double nodes = 0;
  double channels = 1;
  double unobserved_share = 0;  ///< Of the pairs.
  bool learns = false;          ///< Whether `a` or `b` is sampled.
  NetworkOrigin origin = NetworkOrigin::observed;
  bool is_wider = false;
  bool has_values = false;  ///< These four are for a wider model.
  bool corrects_degrees = false;
  double edges = 0;
  double rounded_edges = 0;

  static CostFeatures of(const Network& network, const WiderLikelihood& likelihood);
  static CostFeatures of(const Network& network, WeightDomain domain, bool learns) {
    const double nodes = network.size();
    const double channels = count_of(network.channels());
    return {domain, nodes, channels,
            2.0 * count_of(network.unobserved()) / (nodes * nodes * channels), learns};
  }
  /// For a network of which only the size is known.
  static CostFeatures of(const ModelMethod& model, NetworkExtent extent,
                         NetworkOrigin origin = NetworkOrigin::observed);
};

struct FitCost {
  double sampling = 0;
  double summary = 0;

  double total() const { return sampling + summary; }
};

/// The work of sampling `round` from the start and summarising it, with `held_out` nodes to
/// predict.
FitCost predicted_cost(const CostFeatures& features, SamplerKind sampler, const Round& round,
                       int held_out = 0);
/// The work of summarising one draw.
double work_of_draw(const CostFeatures& features);

/// The work of a WiderSweep, with other moves that allocated so many nodes.
double work_of_wider_sweep(const CostFeatures& features, double groups, double allocated);

/// The work of a sweep in which Algorithm 1 changed the group of `moved` nodes and the other moves
/// allocated `allocated` nodes. It is right to a factor of about two for 70 to 8,000 nodes if every
/// block of every node's scores takes a log marginal; a ScoreCache or JoinTerms avoid many of them.
inline double work_of_sweep(const CostFeatures& features, double groups, double moved,
                            double allocated) {
  if (features.is_wider) return work_of_wider_sweep(features, groups, allocated);
  const double nodes = features.nodes;
  const double block = features.channels * (features.domain == WeightDomain::binary   ? 1
                                            : features.domain == WeightDomain::counts ? 2.5
                                                                                      : 8);
  const double mean_dyads = nodes * nodes / (groups * groups);
  const double table = features.learns ? 12 * nodes : LogRisingTable::largest_size;
  const double beyond_tables = std::min(mean_dyads / table, 1.0);
  // A node with unobserved pairs to a group cannot use the shared rows of JoinRows.
  const double unshared = std::min(features.unobserved_share * nodes / groups, 1.0);
  // Scores are kept for as long as no node moves.
  const double scoring =
      moved > 0 || features.learns
          ? nodes * groups * (13 + (0.4 + 2.5 * unshared) * groups + 35 * beyond_tables)
          : 0;
  const double learning =
      features.learns ? 30000 + 250 * nodes + 150 * features.channels * groups * groups : 0;
  const double nanoseconds = 1000 + 40 * nodes + block * (scoring + 10 * moved * groups * groups) +
                             allocated * (130 + 5 * block * groups +
                                          features.unobserved_share * nodes * features.channels) +
                             learning;
  return nanoseconds * 1e-9;
}

}  // namespace pexsbm
