#pragma once

// Whether the scores can be trusted, by the rules of Vehtari, Gelman and Gabry (2017).

#include <string>

#include "analysis/scores/scores.hpp"

namespace pexsbm {

inline constexpr double largest_reliable_shape = 0.7;

/// The shape k of a generalised Pareto law for the largest importance ratios (Vehtari and others,
/// 2024). Not a number if fewer than five stand above the rest.
double pareto_shape(std::vector<double> log_ratios);

/// The numbers of dyads whose terms are unreliable.
struct Reliability {
  double of_waic = 0;
  double of_loo = 0;
};

/// Only the influential pairs get a Pareto shape. The ratios of the others hardly vary.
Reliability reliability_of(const PredictiveScores& scores, const Trace& trace,
                           const Network& network, const DrawLikelihoods& likelihoods,
                           const Monitor& monitor = {});

/// Empty if both scores are reliable.
std::string reliability_text(const Reliability& reliability);

}  // namespace pexsbm
