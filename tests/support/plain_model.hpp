#pragma once

// The model written straight from its formulas, sharing no code with the tuned one.

#include <functional>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/prior/prior.hpp"

namespace pexsbm::testing {

/// Every partition of `size` items, canonical.
std::vector<Partition> all_partitions(int size);

/// A point of the sampler's space. Both are canonical partitions of the nodes.
struct Configured {
  Partition groups;
  Partition subgroups;
  double probability = 0;
};

/// Every (z, w) with its prior probability, hyperpriors integrated out on a grid. Not normalised
/// afterwards, so the sum is 1 only if the prior's is.
std::vector<Configured> enumerate_prior(const PriorSettings& prior, const std::vector<int>& layers);

/// log p(y) of one block's weights, by the chain rule of one-step predictives. Every parameter must
/// be given as a number.
double plain_block_marginal(const LikelihoodSettings& edges, const std::vector<double>& weights);
double plain_log_likelihood(const LikelihoodSettings& edges, const Network& network,
                            const Partition& groups);

/// Normalised.
std::vector<Configured> enumerate_posterior(const PriorSettings& prior,
                                            const LikelihoodSettings& edges,
                                            const Network& network);

double plain_vi_bits(const Partition& first, const Partition& second);

/// Settings that cover every prior, with and without hyperpriors, and every likelihood.
std::vector<PriorSettings> every_prior();
std::vector<LikelihoodSettings> every_likelihood();
std::string describe(const PriorSettings& prior);

/// Three planted groups, with weights of the likelihood's kind.
Network random_network(const std::vector<int>& layers, const LikelihoodSettings& edges,
                       Random& random);
std::vector<int> random_labels(int size, int kinds, Random& random);

}  // namespace pexsbm::testing
