#pragma once

// The parameters of the blocks' prior that have hyperpriors, given a partition.

#include "core/likelihood/likelihood.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Where a chain's values of `likelihood.learnt()` start.
std::vector<double> starting_values(const Likelihood& likelihood);

double log_hyperprior(const Likelihood& likelihood, std::span<const double> values);

/// One slice step for each value, on the scale of its logarithm. The target is the hyperprior times
/// the blocks' likelihood to this `power`.
void resample_learnt(const Likelihood& likelihood, std::span<const Block> blocks, double power,
                     std::vector<double>& values, Random& random);

}  // namespace pexsbm
