// The parts of the wider models, each against its formula.

#include <cmath>

#include "analysis/summary/statistics.hpp"
#include "core/likelihood/learning.hpp"
#include "core/likelihood/wider/pair_law.hpp"
#include "core/random/variates.hpp"
#include "core/sampler/moves/trial_blocks.hpp"
#include "core/sampler/starts/search_blocks.hpp"
#include "core/sampler/starts/start.hpp"
#include "core/sampler/wider/collapsed_node.hpp"
#include "core/sampler/wider/wider_sbm.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_wider.hpp"

namespace pexsbm::testing {
namespace {

/// In standard errors of the mean of 40,000 values.
double error_of_mean(double exact, const std::function<double()>& draw) {
  std::vector<double> values(40'000);
  std::ranges::generate(values, draw);
  const MeanWithError seen = mean_with_error(values);
  return std::abs(seen.mean - exact) / seen.error;
}

Network with_weights(const std::vector<double>& weights) {
  std::vector<Edge> edges;
  edges.reserve(weights.size());
  for (const double weight : weights) edges.push_back({0, count_of(edges) + 1, weight});
  return {std::vector<int>(weights.size() + 1), edges};
}

std::vector<Partition> draws_of(const Network& network, const LikelihoodSettings& edges) {
  const auto likelihood = edges.make(network);
  const auto chain = make_chain(*likelihood, {network,
                                              {},
                                              starting_state(network, {}, Start::random, {}, 0),
                                              Moves::of(SamplerKind::automatic)});
  std::vector<Partition> draws;
  for (int sweep = 0; sweep < 30; ++sweep) {
    chain->sweep();
    draws.push_back(chain->partition().group_of());
  }
  return draws;
}

}  // namespace

TEST_CASE("the functions for vectors agree with the C library's", "[wider]") {
  for (int i = -200; i <= 300; ++i) {
    const double x = std::exp(0.1 * i);
    CHECK(inline_exp(2.0 * i) == Approx(std::exp(2.0 * i)).epsilon(1e-13));
    CHECK(inline_log_gamma(x) == Approx(std::lgamma(x)).epsilon(1e-13).margin(1e-10));
    CHECK(inline_log_beta(x, 2.5) == Approx(log_beta(x, 2.5)).margin(1e-10 + 1e-13 * x));
  }
  CHECK(log_normal_mass(-1, 1) == Approx(std::log(0.682689492137)));
  CHECK(log_normal_mass(40, infinity) == Approx(-804.608442).margin(1e-3));
  CHECK(log_normal_mass(1, 1 + 1e-9) == Approx(std::log(1e-9 * 0.241970724519)));
}

TEST_CASE("gamma and truncated normal variates have their moments", "[wider]") {
  Random random(41);
  for (const double shape : {0.2, 1.0, 1.5, 40.0}) {
    CHECK(error_of_mean(shape, [&] { return draw_gamma(shape, random); }) < 4.5);
    CHECK(error_of_mean(digamma(shape), [&] { return std::log(draw_gamma(shape, random)); }) < 4.5);
  }
  const auto density = [](double z) {
    return std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
  };
  for (const auto& bounds : {std::pair(-0.5, 1.0),
                             {3.0, 3.2},
                             {-1.0, infinity},
                             {0.2, 5.0},
                             {-infinity, -2.0},
                             {1.0, 2.5}}) {
    const double mean = (density(bounds.first) - density(bounds.second)) /
                        std::exp(log_normal_mass(bounds.first, bounds.second));
    CHECK(error_of_mean(mean, [&] {
            return draw_truncated_normal(bounds.first, bounds.second, random);
          }) < 4.5);
  }
}

TEST_CASE("the law of the log propensities has mean 0 and its stated spread", "[wider]") {
  for (const double skew : {-0.9, 0.0, 0.5}) {
    const PropensityLaw law(0.7, skew);
    std::array<double, 3> moments{};
    for (int i = -10'000; i < 10'000; ++i) {
      for (int power = 0; power < 3; ++power)
        moments[power] += 1e-3 * std::pow(1e-3 * i, power) * std::exp(law.log_density(1e-3 * i));
    }
    CHECK(moments[0] == Approx(1));
    CHECK(moments[1] == Approx(0).margin(1e-6));
    CHECK(moments[2] == Approx(0.49));
    CHECK(law.to_normal(law.from_normal(-1.3)) == Approx(-1.3));
  }
}

TEST_CASE("a pair's law adds up to 1, and has the mean that it states and draws", "[wider]") {
  Random random(42);
  for (const LikelihoodSettings& edges : every_wider_likelihood()) {
    INFO(describe(edges));
    const auto made = edges.make(with_weights({1}));
    const WiderLikelihood& likelihood = *as_wider(*made);
    const BlockLaw prior =
        likelihood.law(likelihood.hyperparameters(starting_values(likelihood)), 0, {});
    const PairLaw law(likelihood, 0, prior, {0.8, 0.9, 2});
    const double exposure = likelihood.corrects_degrees() ? 1.7 : 1;
    const bool is_real = edges.name == "real";
    const double step = is_real ? 0.002 : 1;
    const double lowest = is_real && edges.weights != Weights::lognormal ? -20 : 0;
    double total =
        likelihood.count_law() == CountLaw::none ? 0 : std::exp(law.log_density(0, exposure));
    double mean = 0;
    for (int i = 1; i <= (edges.name == "binary" ? 1 : 80 / step); ++i) {
      const double weight = lowest + step * (is_real ? i - 0.5 : i);
      const double chance = step * std::exp(law.log_density(weight, exposure));
      total += chance;
      mean += chance * weight;
    }
    CHECK(total == Approx(1).margin(1e-4));
    CHECK(mean == Approx(law.mean(exposure)).epsilon(2e-3));
    CHECK(error_of_mean(mean, [&] { return law.draw(exposure, random); }) < 4.5);
  }
}

TEST_CASE("a pair's forecast is its law averaged over the posterior", "[wider]") {
  Random random(46);
  for (const LikelihoodSettings& edges : every_wider_likelihood()) {
    INFO(describe(edges));
    const auto made = edges.make(with_weights({1}));
    const WiderLikelihood& likelihood = *as_wider(*made);
    const BlockLaw prior =
        likelihood.law(likelihood.hyperparameters(starting_values(likelihood)), 0, {});
    const BlockPosterior posterior = prior.posterior(6, {3, 3, 2, 2.5});
    const double exposure = likelihood.corrects_degrees() ? 1.7 : 1;
    for (const double weight : {0.0, 1.0, edges.name == "binary" ? 1.0 : 4.0}) {
      const double exact =
          PairForecast(likelihood, 0, prior, posterior).log_density(weight, exposure);
      CHECK(error_of_mean(std::exp(exact), [&] {
              return std::exp(PairLaw(likelihood, 0, prior, prior.draw(posterior, random))
                                  .log_density(weight, exposure));
            }) < 4.5);
    }
  }
}

TEST_CASE("a far outlier has the paper's predictive density under a wider model too", "[wider]") {
  const Network network = with_weights({1});
  const auto made =
      LikelihoodSettings{"real", {{"mean", 0.0}, {"scale", 1.0}}, BlockPrior::learnt}.make(network);
  const WiderLikelihood& likelihood = *as_wider(*made);
  const BlockLaw prior = likelihood.law(likelihood.hyperparameters(std::array{1.0, 1.0}), 0, {});
  const LikelihoodSettings paper{"real", {{"a", 1.0}, {"b", 1.0}, {"mean", 0.0}, {"kappa", 0.5}}};
  const double value = likelihood.scale(0).value(1);
  const BlockPosterior posterior = prior.posterior(1, {1, 1, value, value * value});
  CHECK(PairForecast(likelihood, 0, prior, posterior).log_density(1e6, 1) ==
        Approx(plain_block_marginal(paper, {1, 1e6}) - plain_block_marginal(paper, {1})));
}

TEST_CASE("weights on a lattice are taken as rounded, in any unit", "[wider]") {
  const auto scale_of = [](const std::vector<double>& weights, Weights law = Weights::lognormal) {
    const Network network = with_weights(weights);
    return WeightScale(LikelihoodSettings{"real", {}, {}, {}, law}.completed(), network.edges(), 0);
  };
  const WeightScale counts = scale_of({2, 3, 3, 7, 1000});
  const WeightScale tenths = scale_of({0.74, 1.11, 1.11, 2.59, 370});
  REQUIRE((counts.is_rounded() && tenths.is_rounded()));
  CHECK(tenths.interval(2.59).first == Approx(counts.interval(7).first));
  CHECK(counts.interval(7).second - counts.interval(7).first == Approx(std::log(7.0 / 6)));
  CHECK(counts.interval(1).first == -infinity);
  CHECK_FALSE(scale_of({2, 3, 7}).is_rounded());
  CHECK_FALSE(scale_of({1500.01, 1500.01, 2733.37}).is_rounded());
  CHECK(scale_of({1, 1, 1, 1, 1, std::numbers::pi, std::numbers::e}).is_rounded());
  const WeightScale signs = scale_of({-1, 1, 1}, Weights::sparse_normal);
  CHECK(signs.interval(-1).second == signs.interval(1).first);
  CHECK(signs.weight(signs.value(-1)) == -1);
}

TEST_CASE("the draws do not depend on the unit of the weights", "[wider]") {
  Random random(43);
  for (LikelihoodSettings edges : every_wider_likelihood()) {
    if (!edges.weights && edges.name != "real") continue;
    INFO(describe(edges));
    edges.parameters = {};
    Dataset data = random_wider_dataset({"undirected"}, std::vector<int>(18), edges, random);
    const std::vector<Partition> before = draws_of(data.network(), edges);
    for (Edge& edge : data.edges) edge.weight *= edges.name == "counts" ? 60 : 3.7e-9;
    CHECK(draws_of(data.network(), edges) == before);
  }
}

TEST_CASE("a chain of a wider model goes on from its state with the same draws", "[wider]") {
  Random random(44);
  for (const LikelihoodSettings& edges : every_wider_likelihood()) {
    const Shape shape = random_shape(random);
    INFO(describe(edges) << ", " << shape.name);
    const Network network =
        random_wider_dataset(shape, random_labels(16, 3, random), edges, random).network();
    const auto likelihood = edges.make(network);
    const auto chain_at = [&](const ChainState& state) {
      return make_chain(*likelihood, {network, {}, state, Moves::of(SamplerKind::automatic), 10});
    };
    const auto whole = chain_at(starting_state(network, {}, Start::spread, {}, 0));
    auto resumed = chain_at(whole->state());
    for (int sweep = 0; sweep < 20; ++sweep) {
      whole->sweep();
      resumed->sweep();
      resumed = chain_at(resumed->state());
      REQUIRE(resumed->log_likelihood() == whole->log_likelihood());
    }
    CHECK(resumed->parameters() == whole->parameters());
    CHECK(resumed->state().subgroups == whole->state().subgroups);
  }
}

TEST_CASE("each change of a wider model's blocks is a difference of whole likelihoods", "[wider]") {
  Random random(45);
  for (const LikelihoodSettings& edges : every_wider_likelihood()) {
    const Shape shape = random_shape(random);
    INFO(describe(edges) << ", " << shape.name);
    const Network network =
        random_wider_dataset(shape, std::vector<int>(20), edges, random).network();
    const auto likelihood = edges.make(network);
    Partition groups = within_modes(random_labels(20, 3, random), network.modes());
    const int count = group_count(groups);
    Blocks<WiderSbm> blocks({*as_wider(*likelihood), network});
    blocks.sbm().set_latents({}, groups);
    const auto afresh = [&](const Partition& partition) {
      Blocks<WiderSbm> own(blocks.sbm());
      own.recount(partition, count);
      return own.log_likelihood(count) + own.sbm().log_constant(1);
    };
    blocks.recount(groups, count);
    TrialBlocks trial(blocks);
    CollapsedNode collapsed(blocks);
    collapsed.begin_sweep();
    SearchBlocks search(network, *likelihood, groups);
    for (int step = 0; step < 20; ++step) {
      const int node = random.below(network.size());
      const int from = groups[node];
      const int to = groups[random.below(network.size())];
      if (to == from || blocks.mode(to) != blocks.mode(from) || search.size(from) == 1) continue;
      const double before = afresh(groups);
      const double searched = SearchBlocks(network, *likelihood, groups).log_likelihood();
      Partition merged = groups;
      std::ranges::replace(merged, from, to);
      trial.focus(from, to, count);
      const double now = trial.log_likelihood_now();
      CHECK(trial.log_likelihood_merged() - now == Approx(afresh(merged) - before).margin(1e-6));
      CHECK(
          search.merge_gain(from, to) ==
          Approx(SearchBlocks(network, *likelihood, canonical(merged)).log_likelihood() - searched)
              .margin(1e-6));
      collapsed.focus(node, from, count);
      const double in_own = collapsed.as_it_is().likelihood;
      const double gain = collapsed.proposed_in(to, random).likelihood - in_own;
      collapsed.take_proposed_propensities();
      search.focus(node);
      const double gain_in_search = search.score(to) - search.score(from);
      groups[node] = to;
      blocks.move(node, from, to, count);
      search.move_to(to);
      CHECK(gain == Approx(afresh(groups) - before).margin(1e-6));
      CHECK(blocks.log_likelihood(count) + blocks.sbm().log_constant(1) ==
            Approx(afresh(groups)).margin(1e-6));
      CHECK(gain_in_search ==
            Approx(SearchBlocks(network, *likelihood, groups).log_likelihood() - searched)
                .margin(1e-6));
    }
  }
}

TEST_CASE("with no spread, degree correction gives the paper's model back", "[wider]") {
  // Under either model one more pair of a block without edges has an edge with this probability.
  const Network network = with_weights({1, 1});
  const auto paper = LikelihoodSettings{}.make(network);
  const auto made = LikelihoodSettings{"binary", {}, {}, Degrees::corrected}.make(network);
  const WiderLikelihood& corrected = *as_wider(*made);
  const BlockLaw law = corrected.law(corrected.hyperparameters(std::array{1e-3, 0.0}), 0, {});
  for (const double pairs : {0.0, 1.0, 50.0}) {
    CHECK(PairForecast(corrected, 0, law, law.posterior(pairs, {})).at(1).probability ==
          Approx(paper->closed_forms()->probability({pairs, {}})));
    CHECK(law.log_marginal(pairs, {}) == Approx(paper->log_marginal({pairs, {}})).margin(1e-9));
  }
}

}  // namespace pexsbm::testing
