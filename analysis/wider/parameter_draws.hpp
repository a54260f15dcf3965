// Summaries of a wider model. They are Monte Carlo averages over draws of all its parameters, which
// a ConditionalChain adds to evenly spaced stored draws.
#pragma once

#include <functional>

#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/trace.hpp"
#include "core/control/monitor.hpp"
#include "core/sampler/wider/conditional_chain.hpp"

namespace pexsbm {

/// It depends on the draws alone, so that they give the same summaries wherever they come from, and
/// the Monte Carlo errors of different fits are independent.
Random stream_for(const DrawLikelihoods& likelihoods, std::string_view purpose);

/// How many of so many stored draws are used.
int parameter_draw_count(int draws);

/// Takes a ConditionalChain through stored draws, in rising order.
class ParameterDraws {
 public:
  ParameterDraws(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                 Random random);
  const ConditionalChain& at(int draw, Partition partition);

 private:
  const DrawLikelihoods& likelihoods_;
  ConditionalChain chain_;
  int draws_per_chain_;
  int last_chain_ = -1;
};

/// Calls `visit(index of the stored draw, chain)`.
void for_each_parameter_draw(const Trace& trace, const Network& network,
                             const DrawLikelihoods& likelihoods, const Monitor& monitor,
                             const std::function<void(int, const ConditionalChain&)>& visit);

/// For each observed pair, its index among the network's edges, which means nothing if it is none.
std::vector<int> edge_indices(const Network& network, std::span<const Edge> pairs);

/// Of the density of each observed pair's weight. `also` sees each draw once.
std::vector<DyadMoments> monte_carlo_moments(
    const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
    std::span<const Edge> pairs, const Monitor& monitor,
    const std::function<void(const ConditionalChain&)>& also = {});

/// As `log_scores`. The blocks' parameters are integrated out in each draw.
std::vector<double> monte_carlo_log_scores(const Trace& trace, const Network& network,
                                           const DrawLikelihoods& likelihoods,
                                           std::span<const Edge> pairs, const Monitor& monitor);

std::vector<PairPrediction> monte_carlo_predictions(const Trace& trace, const Network& network,
                                                    const DrawLikelihoods& likelihoods,
                                                    std::span<const Edge> pairs,
                                                    const Monitor& monitor);

}  // namespace pexsbm
