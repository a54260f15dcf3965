#include <cmath>
#include <map>

#include "core/prior/elicitation.hpp"
#include "experiments/scenarios/prior_scenario.hpp"
#include "experiments/scenarios/scenario_levels.hpp"
#include "experiments/scenarios/simulate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// Two layers of two or three groups in each mode, with means from 0.2 to 0.5.
Scenario random_scenario(Random& random) {
  const bool has_two_modes = random.below(3) == 0;
  std::vector<Grid<int>> compositions(has_two_modes ? 2 : 1);
  for (Grid<int>& composition : compositions) {
    composition.assign(2, 2 + random.below(2));
    for (int& count : composition.cells()) count = 1 + random.below(2);
  }
  std::vector<PlantedRelation> relations(1 + random.below(2));
  for (auto& [relation, means, key] : relations) {
    relation.is_directed = !has_two_modes && random.below(2) == 0;
    means.assign(compositions.front().columns(), compositions.back().columns());
    for (int h = 0; h < means.rows(); ++h) {
      for (int k = 0; k < means.columns(); ++k) {
        const bool mirrors = k < h && !has_two_modes && !relation.is_directed;
        means[h][k] = mirrors ? means[k][h] : 0.2 + 0.3 * random.uniform();
      }
    }
  }
  return own_scenario(relations, compositions,
                      random.below(2) == 0 ? WeightDomain::binary : WeightDomain::counts);
}

/// Pair by pair, as the model has them.
std::map<std::tuple<int, int, int>, double> means_of_pairs(const Dataset& data) {
  std::map<std::tuple<int, int, int>, double> means;
  for (int relation = 0; relation < data.relation_count(); ++relation) {
    for (int u = 0; u < data.nodes.size(); ++u) {
      for (int v = 0; v < data.nodes.size(); ++v) {
        if (data.structure.relations[relation].is_directed ? u == v : u >= v) continue;
        if (data.nodes.modes.empty() || data.nodes.modes[u] != data.nodes.modes[v])
          means[{relation, u, v}] = data.true_mean(relation, u, v);
      }
    }
  }
  return means;
}

}  // namespace

TEST_CASE("signal, density and mean degree move the block means as they are defined to") {
  Random random(GENERATE(range(1, 40)));
  const Scenario scenario = random_scenario(random);
  const int size = 20 + random.below(20);
  const auto means_at = [&](const Levels& levels) {
    return means_of_pairs(simulate(at_levels(scenario, size, levels), size, random));
  };
  const auto plain = means_at({});
  std::map<int, std::pair<double, double>> totals;
  for (const auto& [pair, mean] : plain) {
    totals[std::get<0>(pair)].first += mean;
    totals[std::get<0>(pair)].second += 1;
  }
  const Levels weaker = Levels().with(Factor::signal, 1.5 * random.uniform() - 0.5);
  double largest_error = 0;
  for (const auto& [pair, mean] : means_at(weaker.with(Factor::density, 0.3))) {
    const double overall = totals[std::get<0>(pair)].first / totals[std::get<0>(pair)].second;
    const double expected = 0.3 * (overall + weaker[Factor::signal] * (plain.at(pair) - overall));
    largest_error = std::max(largest_error, std::abs(mean - expected));
  }
  CHECK(largest_error < 1e-12);
  double degrees = 0;
  for (const auto& [pair, mean] : means_at(weaker.with(Factor::mean_degree, 1.5)))
    degrees += scenario.relations[std::get<0>(pair)].is_directed ? mean : 2 * mean;
  CHECK(degrees / size == Approx(1.5));
}

TEST_CASE("skipping pairs and drawing each of them both give every pair its law") {
  constexpr int networks = 3000;
  Random random(GENERATE(range(1, 13)));
  const Scenario scenario = random_scenario(random);
  const auto draw = GENERATE(&simulate, &simulate_by_skipping);
  const int size = scenario.natural_size();
  const auto means = means_of_pairs(draw(scenario, size, random));
  std::map<std::tuple<int, int, int>, std::pair<double, double>> edges_and_weights;
  bool are_sorted_pairs = true;
  for (int i = 0; i < networks; ++i) {
    const std::vector<Edge> edges = draw(scenario, size, random).edges;
    for (int e = 0; e < count_of(edges); ++e) {
      are_sorted_pairs &= means.contains(edges[e].pair()) && (e == 0 || edges[e - 1] < edges[e]);
      edges_and_weights[edges[e].pair()].first += 1.0 / networks;
      edges_and_weights[edges[e].pair()].second += edges[e].weight / networks;
    }
  }
  CHECK(are_sorted_pairs);
  double largest_z = 0;
  double sum_of_z = 0;
  for (const auto& [pair, mean] : means) {
    const bool is_binary = scenario.domain == WeightDomain::binary;
    const double chance = is_binary ? mean : 1 - std::exp(-mean);
    const auto [edges, weight] = edges_and_weights[pair];
    const double z = (weight - mean) / std::sqrt(mean * (is_binary ? 1 - mean : 1) / networks);
    sum_of_z += z;
    largest_z = std::max({largest_z, std::abs(z),
                          std::abs(edges - chance) / std::sqrt(chance * (1 - chance) / networks)});
  }
  CHECK(largest_z < 5.5);
  CHECK(std::abs(sum_of_z) / std::sqrt(count_of(means)) < 4.5);
}

TEST_CASE("skipping takes probabilities of 0 and 1, and the largest network") {
  Scenario scenario{"", Grid<double>(2, 2), Grid<int>(1, 2)};
  scenario.composition[0][0] = max_nodes - 5;
  scenario.composition[0][1] = 5;
  scenario.blocks[1][1] = 1;
  Random random(1);
  CHECK(suits_skipping(scenario, max_nodes));
  CHECK(simulate_by_skipping(scenario, max_nodes, random).edges.size() == 10);
  CHECK_FALSE(suits_skipping(built_in_scenarios()[0], 2000));
}

TEST_CASE("layer noise draws a share of the layers afresh, within each mode, and nests") {
  constexpr int size = 4000;
  NodeTable clean;
  for (int node = 0; node < size; ++node) {
    clean.add("", std::to_string(node / 1000));
    clean.modes.push_back(node / 2000);
  }
  const auto noisy = [&](double share) {
    NodeTable nodes = clean;
    add_layer_noise(nodes, share, Random(3));
    return nodes.layers;
  };
  CHECK(noisy(0) == clean.layers);
  const std::vector<int> some = noisy(0.3);
  const std::vector<int> all = noisy(1);
  int changed = 0;
  int misplaced = 0;
  for (int node = 0; node < size; ++node) {
    changed += some[node] != clean.layers[node] ? 1 : 0;
    const bool is_nested = some[node] == clean.layers[node] || some[node] == all[node];
    misplaced += is_nested && all[node] / 2 == clean.modes[node] ? 0 : 1;
  }
  CHECK(misplaced == 0);
  // Half of the 1,200 draw their own layer again.
  CHECK(std::abs(changed - 600) < 4.5 * std::sqrt(1200 * 0.25));
}

TEST_CASE("networks from a prior have the exact law of its number of groups", "[slow]") {
  constexpr int networks = 6000;
  const std::vector<int> layers{6, 4, 2};
  for (const PriorSettings& prior : every_prior()) {
    if (!prior.kind().projective) continue;
    const PriorScenario model{prior.completed(), LikelihoodSettings{}.completed(), layers};
    Random random(7);
    std::vector<double> shares(13);
    for (int i = 0; i < networks; ++i)
      shares.at(draw_scenario(model, 12, random).scenario.groups()) += 1.0 / networks;
    const std::vector<double> exact = implications_of(prior, layers).groups;
    for (int groups = 1; groups < count_of(exact); ++groups) {
      CAPTURE(prior.name, groups);
      CHECK(std::abs(shares.at(groups) - exact[groups]) <
            4.5 * std::sqrt(exact[groups] / networks) + 1.0 / networks);
    }
  }
}

}  // namespace pexsbm::testing
