#pragma once

#include <map>

#include "core/likelihood/likelihood.hpp"
#include "core/network/dataset.hpp"
#include "core/prior/prior.hpp"
#include "core/random/random.hpp"
#include "experiments/scenarios/scenario.hpp"

namespace pexsbm {

/// A model as a recipe for networks: each has hyperparameters, groups and blocks of its own, drawn
/// from the model's prior.
struct PriorScenario {
  PriorSettings prior;       ///< Projective, and complete.
  LikelihoodSettings edges;  ///< Complete, with nothing left to be worked out from the data.
  std::vector<int> layers;   ///< Their sizes, which other sizes of network scale.
  bool is_directed = false;
};

struct DrawnScenario {
  Scenario scenario;
  std::map<std::string, double> parameters;  ///< Of the prior and the likelihood, drawn or fixed.
};

/// Throws InputError for a draw that is too large to simulate. Under a wider model it has no
/// blocks.
DrawnScenario draw_scenario(const PriorScenario& model, int size, Random& random);

/// A network from a wider model. One with a weight that no network may have is drawn again, which
/// leaves the posterior of the others as it is.
Dataset simulate_wider(const PriorScenario& model, int size, Random& random);

}  // namespace pexsbm
