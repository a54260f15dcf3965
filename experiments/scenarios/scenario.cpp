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

void check_block(const Scenario& scenario, int h, int k) {
  const double mean = scenario.blocks[h][k];
  const auto refuse = [&](const char* need) {
    throw InputError(
        fmt::format("blocks has {} in row {}, column {}, but {}", mean, h + 1, k + 1, need));
  };
  if (scenario.domain == WeightDomain::binary && !(mean >= 0 && mean <= 1)) {
    refuse(R"(a probability lies from 0 to 1; for weights set edges = "counts" or "real")");
  }
  if (scenario.domain == WeightDomain::counts && !(mean >= 0 && mean <= 1e7)) {
    refuse("a mean count lies from 0 to 1e7");
  }
  if (!(std::abs(mean) <= 1e50)) refuse("it must be finite");
  if (mean != scenario.blocks[k][h]) refuse("it must be symmetric");
}

}  // namespace

int Scenario::natural_size() const {
  return std::accumulate(composition.cells().begin(), composition.cells().end(), 0);
}

void Scenario::check() const {
  if (blocks.rows() != blocks.columns()) {
    throw InputError(
        fmt::format("blocks must be square, not {} by {}", blocks.rows(), blocks.columns()));
  }
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = 0; k < blocks.rows(); ++k) check_block(*this, h, k);
  }
  if (composition.columns() != blocks.rows()) {
    throw InputError(
        fmt::format("composition needs a row for each layer and a column for each of the {} "
                    "groups, not {} columns",
                    blocks.rows(), composition.columns()));
  }
  if (natural_size() < 1) throw InputError("composition has no node");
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
  Dataset data{.nodes = {}, .edges = {}, .true_blocks = scenario.blocks};
  const Grid<int> composition = composition_at(scenario, size);
  for (int layer = 0; layer < composition.rows(); ++layer) {
    for (int group = 0; group < composition.columns(); ++group) {
      for (int i = 0; i < composition[layer][group]; ++i) {
        data.nodes.add(std::to_string(data.nodes.size() + 1), std::to_string(layer + 1));
        data.nodes.truth.push_back(group);
      }
    }
  }
  for (int source = 0; source < size; ++source) {
    const double* const means = scenario.blocks[data.nodes.truth[source]];
    for (int target = source + 1; target < size; ++target) {
      const double weight = draw_weight(scenario, means[data.nodes.truth[target]], random);
      if (weight != 0) data.edges.push_back({source, target, weight});
    }
  }
  return data;
}

double expected_edges(const Scenario& scenario, int size) {
  std::vector<double> sizes(scenario.blocks.rows());
  const Grid<int> composition = composition_at(scenario, size);
  for (int layer = 0; layer < composition.rows(); ++layer) {
    for (int group = 0; group < composition.columns(); ++group)
      sizes[group] += composition[layer][group];
  }
  double edges = 0;
  for (int h = 0; h < count_of(sizes); ++h) {
    for (int k = 0; k < count_of(sizes); ++k) {
      const double share =
          scenario.domain == WeightDomain::real ? 1 : std::min(scenario.blocks[h][k], 1.0);
      edges += sizes[h] * sizes[k] * share / 2;
    }
  }
  return edges;
}

}  // namespace pexsbm
