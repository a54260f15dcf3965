// The wider models under every move, against the enumerated posterior.

#include "analysis/summary/statistics.hpp"
#include "core/sampler/ensemble.hpp"
#include "core/sampler/model_chain.hpp"
#include "core/sampler/starts/start.hpp"
#include "core/sampler/wider/wider_sweep.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/enumeration.hpp"
#include "tests/support/plain_wider.hpp"

namespace pexsbm::testing {
namespace {

struct SmallWiderModel {
  SmallWiderModel(const Shape& shape, PriorSettings prior_settings,
                  const LikelihoodSettings& settings, Random& random)
      : SmallWiderModel(
            std::move(prior_settings), settings,
            random_wider_dataset(shape, layers_for(shape), settings, random).network()) {
    name += ", " + shape.name;
  }
  SmallWiderModel(PriorSettings prior_settings, LikelihoodSettings settings, Network own)
      : name(describe(prior_settings) + ", " + describe(settings)),
        prior(std::move(prior_settings)),
        edges(std::move(settings)),
        network(std::move(own)),
        likelihood(edges.make(network)),
        exact(prior, edges, network) {}

  static std::vector<int> layers_for(const Shape& shape) {
    // With more propensities than these have, the reference's own error would show.
    if (Structure{shape.relations}.channel_count() > 2) return {0, 1, 0};
    return shape.has_two_modes ? std::vector{0, 1, 0, 2, 1, 1} : std::vector{0, 1, 0, 1};
  }

  ChainState start_among(const std::vector<Configured>& states) const {
    return state_at(network, prior, states.front());
  }

  double error_of(const Moves& moves, const std::vector<Configured>& reachable) const {
    const auto chain =
        make_chain(*likelihood, {network, prior, start_among(reachable), moves, 100});
    return worst_error(reachable, steps_of(*chain), 200);
  }

  /// All that a move can reach if it opens and closes no group.
  std::vector<Configured> with_two_groups_a_mode() const {
    std::vector<Configured> kept = exact.states;
    std::erase_if(kept, [&](const Configured& state) {
      const std::vector<int> modes = modes_of_groups(network, state.groups);
      return std::ranges::count(modes, 0) != 2 || count_of(modes) != 2 * network.mode_count();
    });
    return kept;
  }

  double error_of_ensemble(Random& random) const {
    Ensemble ensemble(network, *likelihood, {prior, edges, {}},
                      {.burn_in = 150, .rungs = 2, .jumps = true}, 0,
                      {.chain = start_among(exact.states), .random = random.state()});
    const Step step = [&] {
      ensemble.sweep();
      return point_of(ensemble.chain());
    };
    return worst_error(exact.states, step, 100);
  }

  /// In standard errors from the means of 100 batches, over the hyperparameters and a propensity.
  /// With a `hotter` rung the draws have passed through it.
  double error_of_means(bool hotter, Random& random) const {
    constexpr int batches = 100;
    constexpr int length = 300;
    std::vector<std::unique_ptr<Chain>> rungs;
    for (int rung = 0; rung < (hotter ? 2 : 1); ++rung) {
      ChainState start = start_among(exact.states);
      start.random = Random(random()).state();
      rungs.push_back(make_chain(*likelihood, {network, prior, start, Moves{}}));
    }
    Ladder ladder(std::move(rungs), std::vector(hotter ? 1 : 0, 0.7));
    std::map<std::string, std::vector<double>> means;
    for (int sweep = -200; sweep < batches * length; ++sweep) {
      ladder.sweep(/*adapts=*/false, random);
      const auto add = [&](const std::string& quantity, double value) {
        means.try_emplace(quantity, batches).first->second[sweep / length] += value / length;
      };
      if (sweep < 0) continue;
      const Chain& chain = ladder.rung(0);
      for (std::size_t i = 0; i < likelihood->learnt().size(); ++i) {
        const double value = chain.learnt_values()[i];
        add(likelihood->learnt()[i].name,
            likelihood->learnt()[i].lower < 0 ? value : std::log(value));
      }
      if (likelihood->corrects_degrees())
        add("propensity", chain.state().latents.log_propensities[0]);
    }
    double worst = 0;
    for (const auto& [quantity, of_batches] : means) {
      const MeanWithError seen = mean_with_error(of_batches);
      worst = std::max(worst, std::abs(seen.mean - exact.means.at(quantity)) / seen.error);
    }
    return worst;
  }

  void check_each_move(Random& random) const {
    INFO(name);
    CHECK(error_of({.given_blocks = false}, exact.states) < tolerated_errors);
    CHECK(error_of({.gibbs = false}, with_two_groups_a_mode()) < tolerated_errors);
    CHECK(error_of(only(Move::split_merge), exact.states) < tolerated_errors);
    CHECK(error_of(only(Move::guided_split_merge), exact.states) < tolerated_errors);
    CHECK(error_of(only(Move::resplit), with_two_groups_a_mode()) < tolerated_errors);
    CHECK(worst_error_of_jumps(network, prior, exact.states, [&](const ChainSetup& setup) {
            return make_chain(*likelihood, setup);
          }) < tolerated_errors);
    CHECK(error_of_ensemble(random) < tolerated_errors);
    CHECK(error_of_means(/*hotter=*/false, random) < tolerated_errors);
    CHECK(error_of_means(/*hotter=*/true, random) < tolerated_errors);
  }

  std::string name;
  PriorSettings prior;
  LikelihoodSettings edges;
  Network network;
  std::unique_ptr<Likelihood> likelihood;
  PlainWiderPosterior exact;
};

}  // namespace

TEST_CASE("each wider model matches enumeration under each move alone", "[slow][wider]") {
  Random random(31);
  std::size_t turn = 0;
  for (const LikelihoodSettings& edges : every_wider_likelihood())
    SmallWiderModel({"undirected"}, every_prior()[turn++ % every_prior().size()], edges, random)
        .check_each_move(random);
}

TEST_CASE("each structure under wider models matches enumeration", "[slow][wider]") {
  Random random(32);
  const std::vector<LikelihoodSettings> all = every_wider_likelihood();
  std::size_t turn = 0;
  for (const Shape& shape : every_shape()) {
    // Degree correction has the most to do with a structure, so each gets it.
    const PriorSettings prior = every_prior()[turn % every_prior().size()];
    SmallWiderModel(shape, prior, all[1], random).check_each_move(random);
    const SmallWiderModel other(shape, prior, all[(3 * turn + 2) % all.size()], random);
    INFO(other.name);
    CHECK(other.error_of(Moves::of(SamplerKind::automatic), other.exact.states) < tolerated_errors);
    ++turn;
  }
}

TEST_CASE("complete blocks, whose rates get a move of their own, match enumeration",
          "[slow][wider]") {
  Random random(33);
  const LikelihoodSettings edges{
      "binary", {{"b", parse_value("gamma:2,10")}}, BlockPrior::learnt, Degrees::corrected};
  SmallWiderModel(every_prior().front(), edges.completed(),
                  {{0, 1, 0, 1}, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {1, 3}}})
      .check_each_move(random);
}

TEST_CASE("tied weights, whose blocks get moves of their own, match enumeration", "[slow][wider]") {
  Random random(34);
  const LikelihoodSettings edges{"counts",
                                 {{"b", parse_value("gamma:3,3")}, {"mean", 0.5}},
                                 BlockPrior::learnt,
                                 Degrees::equal,
                                 Weights::lognormal};
  for (const double tied : {1.0, 2.0}) {
    const SmallWiderModel model(
        every_prior().front(), edges.completed(),
        {{0, 1, 0, 1}, {{0, 1, tied}, {0, 2, tied}, {1, 3, tied}, {2, 3, 4}}});
    REQUIRE(as_wider(*model.likelihood)->value_of_ties());
    CHECK(model.error_of({}, model.exact.states) < tolerated_errors);
    CHECK(model.error_of_means(/*hotter=*/false, random) < tolerated_errors);
  }
}

TEST_CASE("under a wider model the comparison notices a dropped term", "[slow][wider]") {
  const Network star({0, 0, 0, 0, 0}, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 2}});
  const SmallWiderModel model(every_prior().front(), every_wider_likelihood()[1], star);
  for (const Moves& moves : {Moves{.given_blocks = false}, only(Move::split_merge)}) {
    for (double PathWeight::*term : std::initializer_list<double PathWeight::*>{
             &PathWeight::likelihood, &PathWeight::prior, &PathWeight::proposal, nullptr}) {
      RatioWithoutATerm::dropped = term;
      ModelChain<WiderSbm, RatioWithoutATerm> chain(
          {*as_wider(*model.likelihood), star},
          {star, model.prior, model.start_among(model.exact.states), moves, 100});
      CHECK((worst_error(model.exact.states, steps_of(chain), 200) < tolerated_errors) ==
            (term == nullptr));
    }
  }
  // Without the propensities, and with each edge taken for a count of 1.
  for (const LikelihoodSettings& other :
       {LikelihoodSettings{"binary", model.edges.parameters},
        LikelihoodSettings{"counts", model.edges.parameters, BlockPrior::fixed,
                           Degrees::corrected}}) {
    const auto likelihood = other.make(star);
    const auto chain =
        make_chain(*likelihood, {star, model.prior, model.start_among(model.exact.states), {}});
    CHECK(worst_error(model.exact.states, steps_of(*chain), 200) > tolerated_errors);
  }
}

}  // namespace pexsbm::testing
