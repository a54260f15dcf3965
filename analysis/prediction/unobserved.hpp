#pragma once

// What the draws say of the pairs that a fit has not seen.

#include <vector>

#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/trace.hpp"
#include "core/control/monitor.hpp"

namespace pexsbm {

/// The posterior predictive of each of these sorted pairs.
std::vector<PairPrediction> predict_pairs(const Trace& trace, const Network& network,
                                          const DrawLikelihoods& likelihoods,
                                          std::span<const Edge> pairs, const Monitor& monitor = {});

/// The log of each one's predictive probability, or density, at its weight.
std::vector<double> log_scores(const Trace& trace, const Network& network,
                               const DrawLikelihoods& likelihoods, std::span<const Edge> pairs,
                               const Monitor& monitor = {});

/// How well the predictions tell the pairs with a weight above 0 from the rest.
double auc_of(std::span<const Edge> pairs, std::span<const PairPrediction> predictions);

}  // namespace pexsbm
