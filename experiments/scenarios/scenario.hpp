#pragma once

#include <string>
#include <vector>

#include "core/model/dataset.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// A recipe for networks with planted groups.
struct Scenario {
  std::string name;       ///< Empty for a user's own.
  Grid<double> blocks;    ///< The mean weight between two groups.
  Grid<int> composition;  ///< The nodes of each layer (row) in each group (column).
  WeightDomain domain = WeightDomain::binary;
  double sd = 1;  ///< Of real weights.

  int natural_size() const;
  /// Throws InputError, naming the matrix at fault.
  void check() const;
  bool operator==(const Scenario&) const = default;
};

const std::vector<Scenario>& built_in_scenarios();

/// The paper's own table at its sizes, and else the composition scaled by largest remainders.
Grid<int> composition_at(const Scenario& scenario, int size);

/// Nodes are ordered by layer, then group.
Dataset simulate(const Scenario& scenario, int size, Random& random);

/// Roughly how many edges `simulate` gives.
double expected_edges(const Scenario& scenario, int size);

}  // namespace pexsbm
