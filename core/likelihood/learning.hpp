#pragma once

// The parameters of the blocks' prior that have hyperpriors, given a partition.

#include "core/likelihood/likelihood.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// Where a chain's values of `likelihood.learnt()` start.
std::vector<double> starting_values(const Likelihood& likelihood);

double log_hyperprior(const Likelihood& likelihood, std::span<const double> values);

/// One step of slice sampling for each value x. The target is hyperprior(x) p(Y | z, x)^power.
void resample_learnt(const Likelihood& likelihood, std::span<const Block> blocks, double power,
                     std::vector<double>& values, Random& random);

}  // namespace pexsbm
