// Summaries of a wider model. They are Monte Carlo averages over draws of all its parameters, which
// a ConditionalChain adds to evenly spaced stored draws. Its stream is fixed, so the same draws
// give the same result wherever they come from. Pairs are sorted.
#pragma once

#include <functional>

#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/trace.hpp"
#include "core/control/monitor.hpp"
#include "core/sampler/wider/conditional_chain.hpp"

namespace pexsbm {

/// How many of so many stored draws are used.
int parameter_draw_count(int draws);

/// Calls `visit(index of the stored draw, chain)`.
void for_each_parameter_draw(const Trace& trace, const Network& network,
                             const DrawLikelihoods& likelihoods, const Monitor& monitor,
                             const std::function<void(int, const ConditionalChain&)>& visit);

/// Of the density of each pair's weight. `also` sees each draw once.
std::vector<DyadMoments> monte_carlo_moments(
    const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
    std::span<const Edge> pairs, const Monitor& monitor,
    const std::function<void(const ConditionalChain&)>& also = {});

std::vector<PairPrediction> monte_carlo_predictions(const Trace& trace, const Network& network,
                                                    const DrawLikelihoods& likelihoods,
                                                    std::span<const Edge> pairs,
                                                    const Monitor& monitor);

}  // namespace pexsbm
