#include "analysis/figures/layout.hpp"

#include "core/graph/igraph_calls.hpp"
#include "core/numeric/special.hpp"
#include "tests/experiments/baselines/networks.hpp"
#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("betweenness shares tied paths and ignores weights") {
  const Network kite(std::vector<int>(6), {{0, 1, 7}, {0, 2}, {1, 3, -2}, {2, 3}, {3, 4}});
  CHECK(betweenness(kite) == std::vector<double>{0.5, 1, 1, 3.5, 0, 0});
}

TEST_CASE("a layout keeps nodes apart and groups together") {
  const auto [groups, inside, between] = GENERATE(table<int, double, double>(
      {{5, 0.8, 0.1}, {5, 0.0, 0.9}, {5, 0.0, 0.0}, {1, 1.0, 1.0}, {60, 0.0, 0.2}}));
  const NetworkWithTruth data = planted_network(60, groups, 1, inside, between);
  Random random(1);
  Random same(1);
  const auto positions = lay_out(data.network, data.truth, random);
  CHECK(positions == lay_out(data.network, data.truth, same));
  double nearest_stranger = infinity;
  std::vector<double> nearest_mate(60, infinity);
  for (int i = 0; i < 60; ++i) {
    for (const double x : positions[i]) REQUIRE((x >= 0 && x <= 1));
    for (int j = 0; j < 60; ++j) {
      double& nearest = data.truth[i] == data.truth[j] ? nearest_mate[i] : nearest_stranger;
      const double distance =
          std::hypot(positions[i][0] - positions[j][0], positions[i][1] - positions[j][1]);
      if (i != j) nearest = std::min(nearest, distance);
    }
  }
  // A square grid of 60 nodes has a spacing of 0.14.
  const double spacing = *std::min_element(nearest_mate.begin(), nearest_mate.end());
  CHECK(std::min(spacing, nearest_stranger) > 0.03);
  if (groups < 60) CHECK(nearest_stranger > 1.8 * spacing);
}

TEST_CASE("a layout centres a lone node and needs a group for each") {
  Random random(1);
  const Network lone({0}, {});
  CHECK(lay_out(lone, {7}, random).at(0) == std::array{0.5, 0.5});
  CHECK_THROWS_WITH(lay_out(lone, {}, random), ContainsSubstring("one group for each node"));
}

}  // namespace pexsbm::testing
