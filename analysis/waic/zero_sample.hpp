#pragma once

#include "analysis/draws/dyad_classes.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Estimates the WAIC's sum over the dyads of weight 0, which are most of a large network's.
///
/// A few evenly spaced draws give every such dyad a *control*: its mean term, were each of those
/// draws the only one. The controls' sum needs only the blocks. The differences from them are
/// sampled, from each block of those draws by its number of edges, since that is where they are.
class ZeroSample {
 public:
  /// With `size` pairs from each relation, some of which turn out to be edges.
  ZeroSample(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
             int size, Random random, const Monitor& monitor);

  /// Those whose terms are needed, sorted and distinct.
  const std::vector<DyadClass>& classes() const { return classes_; }

  struct Estimate {
    double sum = 0;
    double error = 0;  ///< The standard error of the sampling.
  };
  /// `terms` are in the order of `classes`.
  Estimate estimate(const std::vector<double>& terms) const;

 private:
  struct Pair {
    Edge ends;
    double control = 0;
    double expected = 0;  ///< The number of times that it is drawn.
    int of_class = 0;
  };

  std::vector<Pair> pairs_;
  std::vector<DyadClass> classes_;
  double sum_of_controls_ = 0;
  int drawn_ = 0;  ///< From each relation.
};

}  // namespace pexsbm
