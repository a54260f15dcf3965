#pragma once

// Seeded random draws, on which summaries meet their plain twins.

#include <array>
#include <cmath>
#include <memory>

#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {

/// A walk with repeats, small steps and jumps, in which some nodes always move as one.
inline std::vector<Partition> wandering_draws(int nodes, int count, Random& random) {
  const std::vector<int> unit_of = random_labels(nodes, nodes, random);
  std::vector<int> units = random_labels(nodes, 3, random);
  std::vector<Partition> draws;
  while (count_of(draws) < count) {
    for (int moves = random.below(12) == 0 ? nodes : random.below(3); moves > 0; --moves)
      units[random.below(nodes)] = random.below(5);
    Partition groups;
    for (const int unit : unit_of) groups.push_back(units[unit]);
    draws.push_back(canonical(groups));
  }
  return draws;
}

/// Wandering draws of a network of any shape, each with its own values of whatever is learnt.
struct DrawnFit {
  DrawnFit(const Shape& shape, const LikelihoodSettings& settings, Random& random, int count = 40)
      : network(random_dataset(shape, std::vector<int>(4 + 2 * random.below(7)), settings, random)
                    .network()),
        likelihood(settings.make(network)),
        draws(wandering_draws(network.size(), count, random)),
        values(count_of(draws), count_of(settings.learnt())),
        edges(draws.size(), settings) {
    for (int draw = 0; draw < count_of(draws); ++draw) {
      draws[draw] = within_modes(draws[draw], network.modes());
      for (int i = 0; i < values.columns(); ++i)
        edges[draw].parameters[likelihood->learnt()[i].name] = values[draw][i] =
            0.2 + 2 * random.uniform();
    }
  }

  std::vector<double> plain_waic_terms() const {
    std::vector<Edge> pairs;
    for_each_observed(network, [&](const Edge& pair) { pairs.push_back(pair); });
    std::vector<std::array<double, 3>> means(pairs.size());
    for (int draw = 0; draw < count_of(draws); ++draw) {
      const auto own = edges[draw].make(network);
      std::vector<Grid<Block>> blocks;
      blocks.reserve(network.relation_count());
      for (int relation = 0; relation < network.relation_count(); ++relation)
        blocks.push_back(count_blocks(network, *own, draws[draw], relation));
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        const auto& [source, target, weight, relation] = pairs[i];
        const DyadMoments m = own->closed_forms()->moments(
            blocks[relation][draws[draw][source]][draws[draw][target]], weight);
        means[i][0] += std::exp(m.log_mean) / count_of(draws);
        means[i][1] += m.mean_log / count_of(draws);
        means[i][2] += (m.variance_log + m.mean_log * m.mean_log) / count_of(draws);
      }
    }
    std::vector<double> terms;
    terms.reserve(means.size());
    for (const auto& [density, log, squared] : means)
      terms.push_back(-2 * (std::log(density) - (squared - log * log)));
    return terms;
  }

  /// -2 log p(y | all other pairs), from each draw's predictive of a pair that is left out.
  std::vector<double> plain_loo_terms() const {
    std::vector<double> terms;
    for_each_observed(network, [&](const Edge& pair) {
      double ratio = 0;
      for (int draw = 0; draw < count_of(draws); ++draw) {
        std::vector<double> block = plain_block_of(network, draws[draw], pair);
        const double with = plain_block_marginal(edges[draw], block);
        block.erase(std::ranges::find(block, pair.weight));
        ratio += std::exp(plain_block_marginal(edges[draw], block) - with) / count_of(draws);
      }
      terms.push_back(2 * std::log(ratio));
    });
    return terms;
  }

  Network network;
  std::unique_ptr<Likelihood> likelihood;
  std::vector<Partition> draws;
  Grid<double> values;
  std::vector<LikelihoodSettings> edges;
};

inline std::vector<LikelihoodSettings> fixed_and_learnt_likelihoods() {
  std::vector<LikelihoodSettings> all = every_likelihood();
  for (const LikelihoodSettings& edges : every_learnt_likelihood()) all.push_back(edges);
  return all;
}

}  // namespace pexsbm::testing
