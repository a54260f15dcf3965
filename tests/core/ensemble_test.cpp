#include "core/sampler/ensemble.hpp"

#include <map>

#include "core/numeric/special.hpp"
#include "core/sampler/start.hpp"
#include "experiments/scenarios/scenario.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// The share that is left after a burn-in in which the log-likelihood is an AR(1) series.
double share_after(double correlation, int regroupings, int burn_in = 2000) {
  Random random(31);
  Thrift thrift;
  double value = 0;
  for (int sweep = 0; sweep < burn_in; ++sweep) {
    value = correlation * value + random.normal();
    if (Thrift::watches(sweep, burn_in))
      thrift.watch(sweep, burn_in, regroupings-- > 0 ? 1 : 0, value - 1e6, 5);
  }
  return thrift.share;
}

}  // namespace

TEST_CASE("moves are cut only where the chain mixes, and they are accepted often or never") {
  CHECK(share_after(0, 0) == 1.0 / 16);
  CHECK(share_after(0, 100) == 1.0 / 16);
  CHECK(share_after(0, 3) == 1);
  CHECK(share_after(0.98, 100) == 1);
  CHECK(share_after(0, 0, 400) == 1);
}

TEST_CASE("where Algorithm 1 mixes, the default sampler does under 2.5 times its work", "[slow]") {
  Random random(32);
  const Network network = simulate(built_in_scenarios()[1], 160, random).network();
  const auto likelihood = LikelihoodSettings{}.make(network);
  const auto work_with = [&](SamplerKind kind) {
    const auto chain = make_chain(*likelihood, {network, {}, starting_state(network, {}, Start::spread, {}, 0), Moves::of(kind), 2000});
    for (int sweep = 0; sweep < 10000; ++sweep) chain->sweep();
    return chain->state().work;
  };
  CHECK(work_with(SamplerKind::automatic) < 2.5 * work_with(SamplerKind::gibbs));
}

TEST_CASE("the burn-in spaces a ladder to equal rates of rejection, and then leaves it", "[slow]") {
  Random random(33);
  const Network network = simulate(built_in_scenarios()[1], 80, random).network();
  const auto likelihood = LikelihoodSettings{}.make(network);
  std::vector<std::unique_ptr<Chain>> replicas(4);
  for (int rung = 0; rung < count_of(replicas); ++rung) {
    replicas[rung] = make_chain(*likelihood, {network, {}, starting_state(network, {}, Start::singletons, {}, rung), Moves::of(SamplerKind::automatic), 100});
  }
  Ladder ladder(std::move(replicas), {0.9, 0.04, 0.5});
  for (int sweep = 0; sweep < 3000; ++sweep) ladder.sweep(/*tunes=*/true, random);
  const std::vector<double> tuned = ladder.steps();
  constexpr int offers = 1500;
  std::array<double, 3> rejections{};
  for (int sweep = 0; sweep < 2 * offers; ++sweep) {
    const std::array before{&ladder.rung(0), &ladder.rung(1), &ladder.rung(2)};
    ladder.sweep(/*tunes=*/false, random);
    for (int colder = ladder.rung(0).sweeps_done() % 2; colder < 3; colder += 2)
      rejections[colder] += &ladder.rung(colder) == before[colder] ? 1.0 / offers : 0;
  }
  CHECK(ladder.steps() == tuned);
  // A step remembers its last hundred or so offers, so its rate is off by about 0.04.
  for (const double rejection : rejections) CHECK(rejection == Approx(0.35).margin(0.16));
}

TEST_CASE("a landmark's chances are those of its draws, under any numbering of the groups") {
  Random random(34);
  Grid<double> weights(5, 3);
  for (double& weight : weights.cells()) weight = random.uniform();
  const Landmark landmark({0, 1, 0, 2, 1}, weights);
  constexpr int draws = 40000;
  std::map<Partition, int> seen;
  for (int draw = 0; draw < draws; ++draw) {
    Partition partition;
    if (landmark.draw(random, partition) > -infinity) ++seen[canonical(partition)];
  }
  CHECK(seen.size() > 5);
  for (const Partition& partition : all_partitions(5)) {
    const int groups = group_count(partition);
    const double chance = std::exp(landmark.log_chance(partition, groups));
    CHECK(seen[partition] == Approx(draws * chance).margin(4.5 * std::sqrt(draws * chance)));
    Partition renumbered = partition;
    for (int& group : renumbered) group = groups - 1 - group;
    CHECK(landmark.log_chance(renumbered, groups) == landmark.log_chance(partition, groups));
  }
}

}  // namespace pexsbm::testing
