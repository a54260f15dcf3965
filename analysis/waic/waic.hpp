#pragma once

// WAIC = -2 sum over dyads of [log E p(y | psi) - Var log p(y | psi)]. The block parameter psi is
// integrated out within each draw, and draws are combined by the law of total variance.

#include <functional>

#include "analysis/draws/dyad_classes.hpp"
#include "analysis/draws/similarity.hpp"
#include "core/numeric/special.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Each of the `dyads` observed dyads of one class adds `term` to the WAIC.
struct WaicTerm {
  DyadClass of;
  double dyads = 0;
  double term = 0;
};
using WaicVisitor = std::function<void(const WaicTerm&)>;

/// The sorted classes of weight 0 to visit beside the edges, each as one dyad. Null visits them
/// all.
using SampledZeros = const std::vector<DyadClass>*;

/// For binary edges under a beta prior: updates a pair's sums only when one of its ends shifts.
void binary_waic_terms(const Trace& trace, const Network& network,
                       const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                       SampledZeros zeros = {}, const Monitor& monitor = {},
                       std::size_t chunk_bytes = default_chunk_bytes);

/// For any likelihood: evaluates a dyad again whenever its block changes.
void general_waic_terms(const Trace& trace, const Network& network,
                        const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                        SampledZeros zeros = {}, int threads = 1, const Monitor& monitor = {});

/// Whichever of the two suits the likelihood.
void visit_waic_terms(const Trace& trace, const Network& network,
                      const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                      SampledZeros zeros, int threads, const Monitor& monitor);

struct Waic {
  double value = not_a_number;
  double error = not_a_number;  ///< The standard error from sampling; 0 if the sum is exact.
};

/// With more supernodes, the dyads of weight 0 are sampled.
inline constexpr int max_supernodes_for_exact_waic = 1000;

Waic waic(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
          int threads = 1, const Monitor& monitor = {});
/// The same from `size` pairs of each relation, some of them edges, whatever the supernodes.
Waic sampled_waic(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                  int size, Random random, int threads = 1, const Monitor& monitor = {});

/// Each dyad's term, for comparing two fits of one network, in the order of `for_each_observed`.
std::vector<double> pointwise_waic(const Trace& trace, const Network& network,
                                   const DrawLikelihoods& likelihoods);

/// Under a wider model no two dyads share their terms. With more, those of weight 0 are sampled.
inline constexpr double max_pairs_for_exact_wider_waic = 1 << 19;

/// What `pointwise_waic` and `sampled_waic` are for the paper's models.
std::vector<double> pointwise_wider_waic(const Trace& trace, const Network& network,
                                         const DrawLikelihoods& likelihoods,
                                         const Monitor& monitor = {});
Waic sampled_wider_waic(const Trace& trace, const Network& network,
                        const DrawLikelihoods& likelihoods, int size, Random random,
                        const Monitor& monitor = {});

/// The standard error of the difference between two fits' WAIC, from its spread over dyads.
double waic_difference_error(const std::vector<double>& first, const std::vector<double>& second);

}  // namespace pexsbm
