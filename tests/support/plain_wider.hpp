#pragma once

// The wider models written straight from their formulas. The blocks' parameters are integrated in
// closed form, and all other continuous variables over a Sobol sequence.

#include <map>

#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {

/// The posterior of a small network. The settings must leave nothing to the data.
struct PlainWiderPosterior {
  PlainWiderPosterior(const PriorSettings& prior, const LikelihoodSettings& edges,
                      const Network& network, int points = 1 << 15);

  std::vector<Configured> states;
  double evidence = 0;  ///< p(Y), times a constant that only the settings decide.
  /// Of each learnt value, or of its logarithm if it is positive, and as "propensity" of the log
  /// propensity of the first node in the first channel.
  std::map<std::string, double> means;
};

/// Each law of the weights, and each alone and together with a learnt prior and corrected degrees.
std::vector<LikelihoodSettings> every_wider_likelihood();
std::string describe(const LikelihoodSettings& edges);

/// As `random_dataset`, with weights that these settings take.
Dataset random_wider_dataset(const Shape& shape, const std::vector<int>& layers,
                             const LikelihoodSettings& edges, Random& random);

}  // namespace pexsbm::testing
