// A sample of the dyads of weight 0, which are most of a large network's. Their terms of the scores
// vary most in blocks with many edges, so each of a few evenly spaced draws gives pairs from its
// blocks in proportion to their edges.
#pragma once

#include "analysis/scores/scores.hpp"

namespace pexsbm {

struct SampledPair {
  Edge ends;
  double expected = 0;  ///< The number of times that it is drawn.
};

struct SampledSum {
  double value = 0;
  double error = 0;
};

struct ZeroSample {
  std::vector<SampledPair> pairs = {};  ///< Sorted by their DyadClass.
  int drawn = 0;                        ///< From each relation, with the pairs that were no zeros.

  /// The sum of some number over all dyads of weight 0, from its `values` for the pairs. The error
  /// is that of independent pairs, each from a draw chosen at random. Taking as many from each draw
  /// can only lower it.
  SampledSum total(std::span<const double> values) const;
  /// Adds all dyads of weight 0, from the pairs' moments and a control variate whose sum is known.
  void add_to(PredictiveScores& scores, std::span<const DyadMoments> moments,
              std::span<const double> controls, double sum_of_controls) const;
};

/// For each relation. It costs about as much as the edges do.
int usual_sample_size(const Network& network);
/// It is fixed, so that the same draws give the same result wherever they come from.
inline Random stream_of_samples() { return StreamKey{}.stream("waic"); }

/// The draws that choose the pairs.
int draws_to_sample_zeros(const Trace& trace);

ZeroSample sample_zeros(const Trace& trace, const Network& network, int size, Random random,
                        const Monitor& monitor);

}  // namespace pexsbm
