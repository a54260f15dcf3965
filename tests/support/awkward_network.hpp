#pragma once

#include <algorithm>

#include "experiments/scenarios/simulate.hpp"

namespace pexsbm::testing {

/// Blocks are empty, complete or anything between, and the planted groups differ in size.
inline Dataset awkward_network(int size, int groups, Random& random,
                               const std::vector<Relation>& relations = {Relation{}}) {
  Scenario scenario{.name = "",
                    .blocks = {count_of(relations) * groups, groups},
                    .composition = {1, groups},
                    .relations = relations};
  const auto any_mean = [&] { return std::clamp(2 * random.uniform() - 0.5, 0.0, 1.0); };
  for (int h = 0; h < groups; ++h) {
    scenario.composition[0][h] = 1 + random.below(4) * random.below(8);
    for (int relation = 0; relation < count_of(relations); ++relation) {
      for (int k = 0; k <= h; ++k) {
        const double mean = scenario.blocks[relation * groups + h][k] = any_mean();
        scenario.blocks[relation * groups + k][h] =
            relations[relation].is_directed ? any_mean() : mean;
      }
    }
  }
  return simulate(scenario, size, random);
}

/// Sparse, with one group of half the nodes, and the others ever smaller and denser.
inline Dataset uneven_network(int size, int groups, Random& random) {
  Scenario scenario{"", Grid<double>(groups, groups), Grid<int>(1, groups)};
  for (int h = 0; h < groups; ++h) {
    scenario.composition[0][h] = h == 0 ? 3 * groups * groups / 2 : 3 * (groups - h) + 1;
    for (int k = 0; k <= h; ++k) {
      const double mean = (h == k ? 60.0 * h + 2 : 0.5 * (h + k) * random.uniform()) / size;
      scenario.blocks[h][k] = scenario.blocks[k][h] = std::min(mean, 0.95);
    }
  }
  return simulate(scenario, size, random);
}

}  // namespace pexsbm::testing
