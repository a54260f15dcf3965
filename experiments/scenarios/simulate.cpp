#include "experiments/scenarios/simulate.hpp"

#include "core/random/variates.hpp"

#include <algorithm>
#include <cmath>

namespace pexsbm {
namespace {

double draw_weight(const Scenario& scenario, int row, int column, Random& random) {
  const double mean = scenario.blocks[row][column];
  switch (scenario.domain) {
    case WeightDomain::binary:
      return random.uniform() < mean ? 1 : 0;
    case WeightDomain::counts:
      return random.poisson(mean);
    default:
      return mean + (scenario.block_sds.empty() ? scenario.sd : scenario.block_sds[row][column]) *
                        random.normal();
  }
}

/// Calls `visit(row, column)` for each cell of a table with probability 1 - exp(-`rate`).
template <class Visit>
void visit_at_rate(int rows, int columns, double rate, Random& random, const Visit& visit) {
  const auto skip = [&] { return std::floor(-std::log(random.uniform()) / rate); };
  const double cells = static_cast<double>(rows) * columns;
  if (cells == 0 || rate <= 0) return;
  double cell = skip();
  while (cell < cells) {
    const auto index = static_cast<std::int64_t>(cell);
    visit(static_cast<int>(index / columns), static_cast<int>(index % columns));
    cell += 1 + skip();
  }
}

}  // namespace

Dataset planted_nodes(const Scenario& scenario, int size) {
  Dataset data{
      .nodes = {}, .edges = {}, .true_blocks = scenario.blocks, .structure = {scenario.relations}};
  const Grid<int> composition = composition_at(scenario, size);
  for (int layer = 0; layer < composition.rows(); ++layer) {
    for (int group = 0; group < composition.columns(); ++group) {
      for (int i = 0; i < composition[layer][group]; ++i) {
        data.nodes.add(std::to_string(data.nodes.size() + 1), std::to_string(layer + 1));
        data.nodes.truth.push_back(group);
        if (scenario.has_two_modes()) data.nodes.modes.push_back(scenario.mode_of_group(group));
      }
    }
  }
  return data;
}

Dataset simulate(const Scenario& scenario, int size, Random& random) {
  Dataset data = planted_nodes(scenario, size);
  const Partition& truth = data.nodes.truth;
  for (int relation = 0; relation < data.relation_count(); ++relation) {
    for (int source = 0; source < size; ++source) {
      const int row = relation * scenario.groups() + truth[source];
      for (int target = scenario.relations[relation].is_directed ? 0 : source + 1; target < size;
           ++target) {
        if (source == target || !scenario.has_block(truth[source], truth[target])) continue;
        const double weight = draw_weight(scenario, row, truth[target], random);
        if (weight != 0) data.edges.push_back({source, target, weight, relation});
      }
    }
  }
  return data;
}

Dataset simulate_by_skipping(const Scenario& scenario, int size, Random& random) {
  Dataset data = planted_nodes(scenario, size);
  std::vector<std::vector<int>> members(scenario.groups());
  for (int node = 0; node < size; ++node) members[data.nodes.truth[node]].push_back(node);
  const bool is_binary = scenario.domain == WeightDomain::binary;
  for (int row = 0; row < scenario.blocks.rows(); ++row) {
    const int index = row / scenario.groups();
    const int h = row % scenario.groups();
    const Relation& relation = scenario.relations[index];
    for (int k = relation.is_directed ? 0 : h; k < scenario.groups(); ++k) {
      if (!scenario.has_block(h, k)) continue;
      const double mean = scenario.blocks[row][k];
      visit_at_rate(count_of(members[h]), count_of(members[k]),
                    is_binary ? -std::log1p(-mean) : mean, random, [&](int i, int j) {
                      if (h == k && (relation.is_directed ? i == j : i >= j)) return;
                      data.edges.push_back(relation.oriented(
                          {members[h][i], members[k][j],
                           is_binary ? 1 : draw_positive_count(mean, random), index}));
                    });
    }
  }
  std::sort(data.edges.begin(), data.edges.end());
  return data;
}

bool suits_skipping(const Scenario& scenario, int size) {
  constexpr double pairs_for_each_edge = 10;
  if (size <= most_nodes_by_pairs || scenario.domain == WeightDomain::real) return false;
  const double pairs = 0.5 * size * (size - 1) * Structure{scenario.relations}.channel_count();
  return pairs_for_each_edge * expected_edges(scenario, size) < pairs;
}

}  // namespace pexsbm
