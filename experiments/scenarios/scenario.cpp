#include "experiments/scenarios/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/model/errors.hpp"
#include "experiments/scenarios/paper_scenarios.hpp"

namespace pexsbm {
namespace {

double draw_weight(const Scenario& scenario, double mean, Random& random) {
  switch (scenario.domain) {
    case WeightDomain::binary:
      return random.uniform() < mean ? 1 : 0;
    case WeightDomain::counts:
      return random.poisson(mean);
    default:
      return mean + scenario.sd * random.normal();
  }
}

/// What a mean must be that it is not, or null.
const char* fault_of_mean(double mean, WeightDomain domain) {
  if (domain == WeightDomain::binary && !(mean >= 0 && mean <= 1))
    return R"(a probability lies from 0 to 1; for weights set edges = "counts" or "real")";
  if (domain == WeightDomain::counts && !(mean >= 0 && mean <= 1e7))
    return "a mean count lies from 0 to 1e7";
  return std::abs(mean) <= 1e50 ? nullptr : "it must be finite";
}

template <class T>
Grid<T> part_of(const Grid<T>& whole, int top, int left, int rows, int columns) {
  Grid<T> part(rows, columns);
  for (int row = 0; row < rows; ++row) std::copy_n(whole[top + row] + left, columns, part[row]);
  return part;
}

}  // namespace

Grid<double> Scenario::blocks_of(int relation) const {
  return part_of(blocks, relation * groups(), first_mode_groups,
                 has_two_modes() ? first_mode_groups : groups(), groups() - first_mode_groups);
}

Grid<int> Scenario::composition_of(int mode) const {
  if (!has_two_modes()) return composition;
  return mode == 0 ? part_of(composition, 0, 0, first_mode_layers, first_mode_groups)
                   : part_of(composition, first_mode_layers, first_mode_groups,
                             composition.rows() - first_mode_layers, groups() - first_mode_groups);
}

int Scenario::natural_size() const {
  return std::accumulate(composition.cells().begin(), composition.cells().end(), 0);
}

void PlantedRelation::check(int rows, int columns, bool has_two_modes, WeightDomain domain) const {
  if (!has_two_modes && means.rows() != means.columns())
    throw InputError(
        fmt::format(R"({} must be square, not {} by {}, unless structure = "bipartite")", key,
                    means.rows(), means.columns()));
  if (means.rows() != rows || means.columns() != columns) {
    throw InputError(
        fmt::format("{} is {} by {}, but must be {} by {}: a composition has a row for each layer "
                    "and a column for each group",
                    key, means.rows(), means.columns(), rows, columns));
  }
  for (int h = 0; h < rows; ++h) {
    for (int k = 0; k < columns; ++k) {
      const char* fault = fault_of_mean(means[h][k], domain);
      if (fault == nullptr && !has_two_modes && !relation.is_directed && means[h][k] != means[k][h])
        fault = R"(it must be symmetric, or directed by structure = "directed")";
      if (fault != nullptr)
        throw InputError(fmt::format("{} has {} in row {}, column {}, but {}", key, means[h][k],
                                     h + 1, k + 1, fault));
    }
  }
}

Scenario own_scenario(const std::vector<PlantedRelation>& relations,
                      const std::vector<Grid<int>>& compositions, WeightDomain domain) {
  Scenario scenario{"", {}, {}, domain};
  if (compositions.size() == 2) {
    scenario.first_mode_layers = compositions[0].rows();
    scenario.first_mode_groups = compositions[0].columns();
  }
  const int shift = scenario.first_mode_groups;
  const int groups = shift + compositions.back().columns();
  scenario.composition.assign(scenario.first_mode_layers + compositions.back().rows(), groups);
  for (int mode = 0; mode < count_of(compositions); ++mode) {
    for (int layer = 0; layer < compositions[mode].rows(); ++layer)
      std::copy_n(compositions[mode][layer], compositions[mode].columns(),
                  scenario.composition[mode * scenario.first_mode_layers + layer] + mode * shift);
  }
  scenario.blocks.assign(count_of(relations) * groups, groups);
  scenario.relations.clear();
  for (const auto& [relation, means, key] : relations) {
    const int top = count_of(scenario.relations) * groups;
    for (int h = 0; h < means.rows(); ++h) {
      for (int k = 0; k < means.columns(); ++k) {
        scenario.blocks[top + h][shift + k] = means[h][k];
        if (shift > 0) scenario.blocks[top + shift + k][h] = means[h][k];
      }
    }
    scenario.relations.push_back(relation);
  }
  return scenario;
}

Grid<int> composition_at(const Scenario& scenario, int size) {
  if (const auto tabled = paper_composition(size); tabled && !scenario.name.empty()) return *tabled;
  Grid<int> scaled = scenario.composition;
  const std::int64_t total = scenario.natural_size();
  std::vector<std::pair<std::int64_t, int>> remainders;
  int missing = size;
  for (int& count : scaled.cells()) {
    const std::int64_t share = std::int64_t{count} * size;
    remainders.emplace_back(-(share % total), count_of(remainders));
    missing -= count = static_cast<int>(share / total);
  }
  std::sort(remainders.begin(), remainders.end());
  for (int i = 0; i < missing; ++i) ++scaled.cells()[remainders[i].second];
  return scaled;
}

Dataset simulate(const Scenario& scenario, int size, Random& random) {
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
  for (int relation = 0; relation < data.relation_count(); ++relation) {
    for (int source = 0; source < size; ++source) {
      const double* const means =
          scenario.blocks[relation * scenario.groups() + data.nodes.truth[source]];
      for (int target = scenario.relations[relation].is_directed ? 0 : source + 1; target < size;
           ++target) {
        if (scenario.has_two_modes() ? data.nodes.modes[source] == data.nodes.modes[target]
                                     : source == target)
          continue;
        const double weight = draw_weight(scenario, means[data.nodes.truth[target]], random);
        if (weight != 0) data.edges.push_back({source, target, weight, relation});
      }
    }
  }
  return data;
}

double expected_edges(const Scenario& scenario, int size) {
  std::vector<double> sizes(scenario.groups());
  const Grid<int> composition = composition_at(scenario, size);
  for (int layer = 0; layer < composition.rows(); ++layer) {
    for (int group = 0; group < composition.columns(); ++group)
      sizes[group] += composition[layer][group];
  }
  double edges = 0;
  for (int row = 0; row < scenario.blocks.rows(); ++row) {
    const int h = row % scenario.groups();
    const bool is_directed = scenario.relations[row / scenario.groups()].is_directed;
    for (int k = 0; k < count_of(sizes); ++k) {
      if (scenario.has_two_modes() && scenario.mode_of_group(h) == scenario.mode_of_group(k))
        continue;
      const double share =
          scenario.domain == WeightDomain::real ? 1 : std::min(scenario.blocks[row][k], 1.0);
      edges += sizes[h] * sizes[k] * share / (is_directed ? 1 : 2);
    }
  }
  return edges;
}

}  // namespace pexsbm
