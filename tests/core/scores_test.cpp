// The sweep's caches and its screen, against plain evaluation.

#include <cmath>

#include "core/likelihood/bernoulli_screen.hpp"
#include "core/sampler/model_chain.hpp"
#include "experiments/scenarios/scenario.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_bernoulli.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// Blocks are empty, complete or anything between, and the planted groups differ in size.
Dataset awkward_network(int size, int groups, Random& random) {
  Scenario scenario{"", Grid<double>(groups, groups), Grid<int>(1, groups)};
  for (int h = 0; h < groups; ++h) {
    scenario.composition[0][h] = 1 + random.below(4) * random.below(8);
    for (int k = 0; k <= h; ++k)
      scenario.blocks[h][k] = scenario.blocks[k][h] =
          std::clamp(2 * random.uniform() - 0.5, 0.0, 1.0);
  }
  return simulate(scenario, size, random);
}

/// The least of log (bound / exact score) over the first nodes and all other groups.
double least_slack(BernoulliScreen& screen, const Blocks<PlainBernoulli>& blocks,
                   const Partition& group_of, int groups) {
  NodeScores scores(blocks, vector_kernels().front());
  screen.refresh(blocks.sizes(), blocks.statistics(), groups);
  Grid<double> bounds(BernoulliScreen::batch, blocks.capacity());
  double least = infinity;
  for (int first = 0; first + bounds.rows() <= count_of(group_of); first += bounds.rows()) {
    screen.bound({blocks.to_group(0) + first, count_of(group_of), group_of.data() + first,
                  bounds[0], bounds.columns()});
    for (int i = 0; i < bounds.rows(); ++i) {
      const auto exact = scores.exact(first + i, group_of[first + i], groups);
      for (int h = 0; h <= groups; ++h) {
        // An infinite bound, or one that is not a number, sends the sweep to the exact scores.
        if (exact.others[h] > 0 && std::isfinite(bounds[i][h]))
          least = std::min(least, std::log(bounds[i][h] * exact.own / exact.others[h]));
      }
    }
  }
  return least;
}

}  // namespace

TEST_CASE("cached scores equal differences of whole likelihoods as nodes move") {
  const LikelihoodSettings edges = LikelihoodSettings{}.completed();
  Random random(4);

  const Network network = random_network(std::vector<int>(GENERATE(12, 110), 0), edges, random);
  const PlainBernoulli model(edges.parameters, network);
  Partition groups = random_labels(network.size(), 2, random);
  Blocks blocks(model, network);
  blocks.recount(groups, 3);
  NodeScores scores(blocks, vector_kernels().back());
  for (int round = 0; round < 12; ++round) {
    const int node = random.below(network.size());
    const auto [own, others, exact] = scores.exact(node, groups[node], 3);
    std::vector<double> found(others, others + 4);
    found[groups[node]] += own;
    std::vector<double> logs;
    Partition trial = groups;
    for (trial[node] = 0; trial[node] < 4; ++trial[node])
      logs.push_back(plain_log_likelihood(edges, network, trial));
    for (int group = 0; group < 4; ++group) {
      CHECK(std::log(found[group]) == Approx(logs[group] - logs[groups[node]]).margin(1e-8));
    }
    if (round % 3 != 2) continue;
    const int target = (groups[node] + 1) % 3;
    blocks.move(node, groups[node], target, 3);
    groups[node] = target;
  }
}

TEST_CASE("the screen's bounds never fall below the exact scores") {
  const auto [a, b] =
      GENERATE(table<double, double>({{1, 1}, {0.3, 7}, {1e-8, 1e-8}, {0.02, 0.5}, {5e8, 40}}));
  Random random(GENERATE(1, 2));
  double least = infinity;
  for (const int size : {4, 7, 12, 24, 40, 80, 300}) {
    const Dataset data = awkward_network(size, 1 + random.below(std::min(size, 20)), random);
    const Network network = data.network();
    const PlainBernoulli model({{"a", a}, {"b", b}}, network);
    const BetaTables tables{a, b, {a, 1e5}, {b, 1e5}, {a + b, 1e5}};
    BernoulliScreen screen(tables, size, /*widest=*/random.below(2) == 0);
    Blocks blocks(model, network);
    Partition groups = canonical(data.nodes.truth);
    // The screen is kept while groups come, go and swap their numbers.
    for (int round = 0; round < (size < 100 ? 8 : 2); ++round) {
      REQUIRE(screen.serves(group_count(groups)));
      blocks.recount(groups, group_count(groups));
      least = std::min(least, least_slack(screen, blocks, groups, group_count(groups)));
      for (int moves = 1 + round % 3; moves > 0; --moves)
        groups[random.below(size)] = random.below(group_count(groups) + 1);
      if (round == 5) std::replace(groups.begin(), groups.end(), 1, 0);
      groups = canonical(groups);
    }
  }
  CHECK(least >= 0);
  CHECK(least < 1);
}

TEST_CASE("tables and the screen change no draw", "[slow]") {
  Random random(3);
  const LikelihoodSettings edges{"binary", {{"a", GENERATE(1.0, 0.05)}, {"b", 1.0}}};
  for (const Dataset& data :
       {simulate(built_in_scenarios()[1], 80, random), awkward_network(50, 18, random)}) {
    const Network network = data.network();
    const PriorSettings prior;
    const ChainState start = starting_state(network, prior, Start::singletons, {}, 0);
    const ChainSetup setup{network, prior, start, Moves::of(SamplerKind::automatic), 100};
    const auto likelihood = edges.make(network);
    const auto tuned = make_chain(*likelihood, setup);
    const PlainBernoulli model(edges.parameters, network);
    ModelChain<PlainBernoulli> plain(model, setup);
    int agreed = 0;
    for (; agreed < 1500 && tuned->seating().group_of() == plain.seating().group_of(); ++agreed) {
      tuned->sweep();
      plain.sweep();
    }
    CHECK(agreed == 1500);
  }
}

}  // namespace pexsbm::testing
