#pragma once

// Two scores of how well a model predicts, each a sum over the observed dyads. With psi for a
// block's parameter, which is integrated out within each draw,
//   WAIC = -2 sum [log E p(y | psi) - Var log p(y | psi)],
//   loo  = -2 sum log p(y | all other dyads) = 2 sum log E [1 / p(y | z, all other dyads)].
// The last form is importance sampling (Gelfand, Dey and Chang, 1992).

#include <functional>

#include "analysis/draws/dyad_classes.hpp"
#include "analysis/draws/similarity.hpp"
#include "core/numeric/special.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Each of the `dyads` observed dyads of one class has these moments.
struct ScoredClass {
  DyadClass of;
  double dyads = 0;
  DyadMoments moments;
};
using ClassVisitor = std::function<void(const ScoredClass&)>;

/// The sorted classes of weight 0 to visit beside the edges, each as one dyad. Null visits them
/// all.
using SampledZeros = const std::vector<DyadClass>*;

/// For binary edges under a beta prior: updates a pair's sums only when one of its ends shifts.
void score_binary_classes(const Trace& trace, const Network& network,
                          const DrawLikelihoods& likelihoods, const ClassVisitor& visit,
                          SampledZeros zeros = {}, const Monitor& monitor = {},
                          std::size_t chunk_bytes = default_chunk_bytes);

/// For any of the paper's likelihoods: evaluates a dyad again whenever its block changes.
void score_general_classes(const Trace& trace, const Network& network,
                           const DrawLikelihoods& likelihoods, const ClassVisitor& visit,
                           SampledZeros zeros = {}, int threads = 1, const Monitor& monitor = {});

/// Whichever of the two suits the likelihood.
void score_classes(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                   const ClassVisitor& visit, SampledZeros zeros, int threads,
                   const Monitor& monitor);

/// Of some observed pairs, under any model. `are_all` says that none is left out, which is quicker.
std::vector<DyadMoments> score_pairs(const Trace& trace, const Network& network,
                                     const DrawLikelihoods& likelihoods,
                                     std::span<const Edge> pairs, bool are_all, int threads = 1,
                                     const Monitor& monitor = {});

/// A pair that changes its own prediction much. It stands for so many `dyads`.
struct InfluentialPair {
  Edge pair;
  double dyads = 0;
  double penalty = 0;  ///< log p(y | all dyads) - log p(y | all other dyads)
};

/// R's loo package distrusts the WAIC if a dyad's Var log p is above this.
inline constexpr double largest_reliable_variance = 0.4;

struct PredictiveScores {
  double waic = 0;
  double loo = 0;
  double sampling_error = 0;  ///< Of the WAIC, and nearly of `loo`. 0 if the sums are exact.
  double loo_squares = 0;     ///< The sum of the squares of its terms.
  double high_variances = 0;  ///< The dyads above `largest_reliable_variance`.
  /// The few hundred with the largest penalties, among those with more than a small one.
  std::vector<InfluentialPair> influential = {};

  /// Adds to all but the first three, for which a sample has better estimates.
  void note(const Edge& pair, double dyads, const DyadMoments& moments);
  void add(const Edge& pair, double dyads, const DyadMoments& moments);
  /// The standard error of `loo`, from its spread over all the `dyads`.
  double loo_error(double dyads) const;
};

/// With more supernodes, the dyads of weight 0 are sampled.
inline constexpr int max_supernodes_for_exact_scores = 1000;
/// Likewise with more dyads, where each is scored on its own.
inline constexpr double max_pairs_listed = 1 << 19;

PredictiveScores predictive_scores(const Trace& trace, const Network& network,
                                   const DrawLikelihoods& likelihoods, int threads = 1,
                                   const Monitor& monitor = {});

/// The same from `size` pairs of each relation, some of them edges, for the paper's models and for
/// the wider ones.
PredictiveScores sampled_scores(const Trace& trace, const Network& network,
                                const DrawLikelihoods& likelihoods, int size, Random random,
                                int threads = 1, const Monitor& monitor = {});
PredictiveScores sampled_wider_scores(const Trace& trace, const Network& network,
                                      const DrawLikelihoods& likelihoods, int size, Random random,
                                      const Monitor& monitor = {});

}  // namespace pexsbm
