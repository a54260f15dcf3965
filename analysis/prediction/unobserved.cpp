#include "analysis/prediction/unobserved.hpp"

#include <algorithm>

#include "analysis/draws/block_replay.hpp"
#include "analysis/draws/dyad_classes.hpp"
#include "analysis/summary/statistics.hpp"
#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {
namespace {

/// Calls `evaluate` on the distinct classes of each relation's pairs, and gives each pair the
/// result of its class.
template <class Result, class Evaluate>
std::vector<Result> by_class(const Trace& trace, const Network& network,
                             const DrawLikelihoods& likelihoods, std::span<const Edge> pairs,
                             const Monitor& monitor, const Evaluate& evaluate) {
  std::vector<Result> results;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const std::span<const Edge> own = in_relation(pairs, relation);
    if (own.empty()) continue;
    std::vector<DyadClass> classes;
    for (const Edge& pair : own) classes.push_back(DyadClass::of(pair, trace, network));
    std::sort(classes.begin(), classes.end());
    classes.erase(std::unique(classes.begin(), classes.end()), classes.end());
    const std::vector<Result> found =
        evaluate(trace, SupernodeNetwork(trace, network, likelihoods.common(), relation),
                 likelihoods, classes, monitor.part(1.0 * count_of(own) / count_of(pairs)));
    for (const Edge& pair : own) {
      results.push_back(found[std::lower_bound(classes.begin(), classes.end(),
                                               DyadClass::of(pair, trace, network)) -
                              classes.begin()]);
    }
  }
  return results;
}

std::vector<PairPrediction> predict_classes(const Trace& trace, const SupernodeNetwork& supernodes,
                                            const DrawLikelihoods& likelihoods,
                                            const std::vector<DyadClass>& classes,
                                            const Monitor& monitor) {
  std::vector<PairPrediction> sums(classes.size());
  Grid<PairPrediction> of_blocks(trace.slots(), trace.slots());
  Grid<int> evaluated_at(trace.slots(), trace.slots(), -1);
  BlockReplay replay(trace, supernodes);
  Steps steps(monitor, trace.draws());
  for_each_segment(
      trace, likelihoods, steps, [&](const Shift& shift) { replay.apply(shift); },
      [&](const Segment& segment) {
        const double share = 1.0 * segment.draws / trace.draws();
        for (std::size_t i = 0; i < classes.size(); ++i) {
          const int h = replay.slots()[classes[i].a];
          const int k = replay.slots()[classes[i].b];
          PairPrediction& term = of_blocks[h][k];
          if (std::exchange(evaluated_at[h][k], segment.first) != segment.first) {
            const Block block = replay.block(h, k);
            term = {share * segment.likelihood.closed_forms()->probability(block),
                    share * segment.likelihood.closed_forms()->mean(block)};
          }
          sums[i] = {sums[i].probability + term.probability, sums[i].mean + term.mean};
        }
      });
  return sums;
}

}  // namespace

std::vector<PairPrediction> predict_pairs(const Trace& trace, const Network& network,
                                          const DrawLikelihoods& likelihoods,
                                          std::span<const Edge> pairs, const Monitor& monitor) {
  if (likelihoods.common().closed_forms() == nullptr)
    return monte_carlo_predictions(trace, network, likelihoods, pairs, monitor);
  return by_class<PairPrediction>(trace, network, likelihoods, pairs, monitor, predict_classes);
}

std::vector<double> log_scores(const Trace& trace, const Network& network,
                               const DrawLikelihoods& likelihoods, std::span<const Edge> pairs,
                               const Monitor& monitor) {
  if (likelihoods.common().closed_forms() == nullptr)
    return monte_carlo_log_scores(trace, network, likelihoods, pairs, monitor);
  const auto moments_of = [](const auto&... arguments) {
    return posterior_moments(arguments..., /*are_observed=*/false);
  };
  std::vector<double> scores;
  for (const DyadMoments& moments :
       by_class<DyadMoments>(trace, network, likelihoods, pairs, monitor, moments_of))
    scores.push_back(moments.log_mean);
  return scores;
}

double auc_of(std::span<const Edge> pairs, std::span<const PairPrediction> predictions) {
  std::vector<double> edges;
  std::vector<double> non_edges;
  for (std::size_t i = 0; i < pairs.size(); ++i)
    (pairs[i].weight > 0 ? edges : non_edges).push_back(predictions[i].probability);
  return area_under_curve(edges, std::move(non_edges));
}

}  // namespace pexsbm
