#pragma once

// Networks from the posterior predictive: on the same nodes, with the groups of one draw and new
// edges. One costs about as much as its edges, plus the nodes times the groups.

#include <optional>

#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {

class Replicates {
 public:
  /// The first three must outlive it.
  Replicates(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
             Random random);

  /// The edges among all pairs, observed or not, in no order. Draws must come in rising order.
  std::vector<Edge> at(int draw, const Partition& groups);

 private:
  const Network& network_;
  const DrawLikelihoods& likelihoods_;
  Random random_;
  std::optional<ParameterDraws> parameters_;  ///< For a wider model.
};

}  // namespace pexsbm
