#pragma once

#include "core/prediction/predictor.hpp"

namespace pexsbm {

/// The logarithm of an unbiased estimate of p(new edges | Y, z, w) for one draw. `weights` is
/// shaped like a Prediction's `mean`, with not a number where there is no observed pair.
///
/// The sum over the new nodes' groups has no closed form. Drawing them from the prior, as the paper
/// does, almost never meets the groups that the edges point to. Here each is drawn given its edges,
/// and the estimate is the product of the normalising constants, as in sequential imputation (Kong,
/// Liu and Wong, 1994).
double log_joint_predictive(const DrawCounts& draw, const std::vector<int>& new_layers,
                            const Grid<double>& weights, Random& random);

/// What that gives under a wider model.
double log_wider_joint_predictive(const DrawCounts& draw, const std::vector<int>& new_layers,
                                  const Grid<double>& weights, Random& random);

}  // namespace pexsbm
