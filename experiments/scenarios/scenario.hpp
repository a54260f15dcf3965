#pragma once

#include <string>
#include <vector>

#include "core/model/dataset.hpp"
#include "core/random/random.hpp"

namespace pexsbm {

/// A recipe for networks with planted groups.
struct Scenario {
  std::string name;       ///< Empty for a user's own.
  Grid<double> blocks;    ///< As a Dataset's `true_blocks`.
  Grid<int> composition;  ///< The nodes of each layer (row) in each group (column).
  WeightDomain domain = WeightDomain::binary;
  double sd = 1;  ///< Of real weights.
  std::vector<Relation> relations{Relation{}};
  /// With two modes, so many of the first layers and groups are the first mode's; otherwise 0.
  int first_mode_layers = 0;
  int first_mode_groups = 0;

  int groups() const { return blocks.columns(); }
  bool has_two_modes() const { return first_mode_groups > 0; }
  int mode_of_group(int group) const {
    return has_two_modes() && group >= first_mode_groups ? 1 : 0;
  }
  /// One relation's means as a study gives them: with two modes, from the first to the second.
  Grid<double> blocks_of(int relation) const;
  /// Likewise the composition of one mode.
  Grid<int> composition_of(int mode) const;

  int natural_size() const;

  bool operator==(const Scenario&) const = default;
};

/// A relation's table of means, and the name by which messages call it.
struct PlantedRelation {
  Relation relation;
  Grid<double> means;
  std::string key;

  /// Throws InputError. It has a row for each of so many groups, and a column for each of so many.
  void check(int rows, int columns, bool has_two_modes, WeightDomain domain) const;
};

/// From checked relations, and a composition for each mode.
Scenario own_scenario(const std::vector<PlantedRelation>& relations,
                      const std::vector<Grid<int>>& compositions, WeightDomain domain);

const std::vector<Scenario>& built_in_scenarios();

/// The paper's own table at its sizes, and else the composition scaled by largest remainders.
Grid<int> composition_at(const Scenario& scenario, int size);

/// Nodes are ordered by mode, layer and group.
Dataset simulate(const Scenario& scenario, int size, Random& random);

/// Roughly how many edges `simulate` gives.
double expected_edges(const Scenario& scenario, int size);

}  // namespace pexsbm
