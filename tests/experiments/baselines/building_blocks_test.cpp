#include "experiments/baselines/casc.hpp"
#include "experiments/baselines/icl/local_search.hpp"
#include "experiments/baselines/spectral/k_means.hpp"
#include "tests/experiments/baselines/networks.hpp"
#include "tests/support/files.hpp"

namespace pexsbm::testing {
namespace {

/// The highest ICL that one allowed merge reaches, by full evaluations.
double best_merged_icl(const IclState& state, const std::vector<Lineage>& lineages) {
  double best = -infinity;
  for (const int a : state.groups()) {
    for (const int b : state.groups()) {
      if (a >= b || !lineages[a].meets(lineages[b])) continue;
      Partition labels = state.labels();
      std::replace(labels.begin(), labels.end(), b, a);
      best = std::max(best, IclState(state.model(), labels).icl());
    }
  }
  return best;
}

double plain_within_squares(const Grid<double>& coordinates, const Partition& groups) {
  const std::vector<int> sizes = group_sizes(groups);
  double total = 0;
  for (int i = 0; i < count_of(groups); ++i) {
    for (int j = 0; j < i; ++j) {
      for (int axis = 0; axis < coordinates.rows() && groups[i] == groups[j]; ++axis) {
        total += std::pow(coordinates[axis][i] - coordinates[axis][j], 2) / sizes[groups[i]];
      }
    }
  }
  return total;
}

/// The largest difference between the projections onto two sets of orthonormal rows.
double projection_gap(const Grid<double>& a, const Grid<double>& b) {
  double worst = 0;
  for (int i = 0; i < a.columns(); ++i) {
    for (int j = 0; j <= i; ++j) {
      double gap = 0;
      for (int k = 0; k < a.rows(); ++k) gap += a[k][i] * a[k][j] - b[k][i] * b[k][j];
      worst = std::isnan(gap) ? infinity : std::max(worst, std::abs(gap));
    }
  }
  return worst;
}

/// Compares the two solvers along CASC's grid, and returns how often the fast one fell back.
int check_path_against_dense(const Network& network, int groups, int grid_points) {
  const CascProblem problem = casc_problem(network, groups, grid_points);
  EigenPath path(problem.family, groups);
  for (const double h : problem.grid) {
    const Grid<double> dense = dense_leading_vectors(problem.family, h, groups);
    REQUIRE(projection_gap(path.leading_vectors(h), dense) < 1e-7);
  }
  return path.dense_solves();
}

}  // namespace

TEST_CASE("the ICL of a path of three nodes equals its value by hand", "[baselines]") {
  const Network network({0, 0, 0}, {{0, 1}, {1, 2}});
  const IclModel model(network);
  // Blocks B(1, 2) B(3, 1) = 1/6, and labels 1! 2! 1! / 4! = 1/12.
  CHECK(IclState(model, {0, 1, 0}).icl() == Approx(-std::log(72.0)));
  CHECK(model.log_factorial(1000) == Approx(5912.128178488));
}

TEST_CASE("a move's gain is the difference of two full ICLs", "[baselines]") {
  const NetworkWithTruth data = planted_network(14, 6, 1, 0.7, 0.3);
  const IclModel model(data.network);
  IclState state(model, data.truth);
  Random random(1);
  std::vector<int> links;
  while (state.groups().size() > 1) {
    const int node = random.below(14);
    const int to = state.labels()[random.below(14)];
    if (to == state.labels()[node]) continue;
    state.count_links(node, links);
    const double expected = state.icl() + state.move_gain(node, to, links);
    state.move(node, to, links);
    REQUIRE(std::abs(IclState(model, state.labels()).icl() - expected) < 1e-9);
    REQUIRE(std::abs(state.icl() - expected) < 1e-9);
  }
}

TEST_CASE("greedy merges take the pair that full evaluation prefers", "[baselines]") {
  const NetworkWithTruth data = planted_network(40, 12, 1, 0.6, 0.3);
  const IclModel model(data.network);
  std::vector<Lineage> lineages(12);
  if (GENERATE(false, true)) {
    for (int k = 0; k < 12; ++k) lineages[k] = {k / 4, k % 4};
  }
  GreedyMerges merges(IclState(model, data.truth), lineages);
  for (double best = best_merged_icl(merges.state(), lineages); best > -infinity;
       best = best_merged_icl(merges.state(), lineages)) {
    REQUIRE(merges.advance());
    CHECK(std::abs(merges.icl() - best) < 1e-9);
    CHECK(std::abs(merges.state().icl() - best) < 1e-9);
  }
  CHECK_FALSE(merges.advance());
}

TEST_CASE("a climb moves nodes only between related groups", "[baselines]") {
  const NetworkWithTruth data = planted_network(20, 2, 1, 1, 0);
  const IclModel model(data.network);
  Partition start = data.truth;
  start[0] = 1;
  IclState state(model, start);
  Random random(1);
  climb_icl(state, {{0, 0}, {1, 1}}, random);
  CHECK(state.labels() == start);
  climb_icl(state, {{0, 0}, {1, 0}}, random);
  CHECK(state.labels() == data.truth);
}

TEST_CASE("k-means ends where no single move lowers the sum of squares", "[baselines]") {
  const int groups = GENERATE(1, 3, 8, 11);
  Random random(1);
  Grid<double> coordinates(3, 30);
  for (double& x : coordinates.cells()) x = random.normal();
  const KMeansFit fit = k_means(coordinates, groups, 2, random);
  CHECK(group_count(canonical(fit.groups)) == groups);
  CHECK(fit.within_squares == Approx(plain_within_squares(coordinates, fit.groups)));
  for (int point = 0; point < 30; ++point) {
    Partition moved = fit.groups;
    for (int to = 0; to < groups; ++to) {
      moved[point] = to;
      REQUIRE(plain_within_squares(coordinates, moved) > fit.within_squares - 1e-9);
    }
  }
  CHECK(group_count(canonical(k_means(Grid<double>(2, 11, 0.1), groups, 2, random).groups)) ==
        groups);
}

TEST_CASE("the eigenvector path agrees with the dense solver", "[baselines]") {
  const int layers = GENERATE(1, 3, 6);
  CHECK(check_path_against_dense(planted_network(24, 4, layers, 0.6, 0.2).network, 4, 20) <= 3);
  // Cliques repeat their eigenvalues, which leaves the path to the dense solver.
  CHECK(check_path_against_dense(planted_network(24, 4, layers, 1, 0).network, 12, 4) == 4);
}

TEST_CASE("the eigenvector path agrees on the paper's networks", "[baselines][slow]") {
  const auto folder = paper_data("table1");
  if (!folder) return;
  const int scenario = GENERATE(1, 2);
  const int replicate = GENERATE(1, 2, 3);
  CHECK(check_path_against_dense(paper_network(*folder, scenario, replicate).network, 8, 100) <= 3);
}

}  // namespace pexsbm::testing
