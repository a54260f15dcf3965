// Which models are candidates, and which of them is chosen.

#include "analysis/scores/choice_rule.hpp"
#include "analysis/scores/paired_scores.hpp"
#include "experiments/study/load_study.hpp"
#include "experiments/study/write_study.hpp"
#include "tests/support/catch.hpp"

namespace pexsbm::testing {
namespace {

/// The names of the candidates under `model = auto` and these settings, which must read back.
std::string candidates_under(const std::string& settings) {
  const Method method = parse_method_settings("prior = 'hdp'\nmodel = 'auto'\n" + settings, "");
  const Method stored = parse_method_settings(method_settings(method), "");
  const ModelMethod& model = *method.model();
  CHECK((stored.model()->open == model.open && stored.model()->edges == model.edges));
  std::string names;
  for (const Widening& each : widenings_of(model.edges, model.open)) {
    CHECK(Widening::of(model.with(each).edges).name() == each.name());
    names += (names.empty() ? "" : " ") + each.name();
  }
  return names;
}

/// The standard error of every difference is 5.
std::string choice_of(const ModelChoice& candidates) {
  return candidates[choose_among(candidates, [](int, int) { return 5.0; })].model.name();
}

CandidateModel scored(const std::string& name, double score, double groups = 10,
                      double disagreement = 0) {
  return {Widening::named(name), false, groups, score, 5, disagreement};
}

}  // namespace

TEST_CASE("whatever is stated is kept among the candidates") {
  CHECK(candidates_under("") == "paper learnt learnt+corrected");
  CHECK(candidates_under("degrees = 'corrected'") == "corrected learnt+corrected");
  CHECK(candidates_under("degrees = 'equal'") == "paper learnt");
  CHECK(candidates_under("a = 2") == "paper corrected");
  CHECK(candidates_under("block_prior = 'learnt'\na = 'gamma:1,1'") == "learnt learnt+corrected");
  CHECK(candidates_under("edges = 'counts'\nb = 2\ndegrees = 'equal'") == "paper");
  CHECK(candidates_under("weights = 'poisson'") == "paper learnt learnt+corrected");
  CHECK(candidates_under("weights = 'normal'") == "paper learnt");
  CHECK(candidates_under("edges = 'real'\nkappa = 2") == "paper learnt");
  CHECK(candidates_under("edges = 'counts'\nblock_prior = 'fixed'\ndegrees = 'equal'") ==
        "paper negative-binomial lognormal");
  CHECK(candidates_under("edges = 'real'\nblock_prior = 'fixed'\ndegrees = 'corrected'") ==
        "corrected+lognormal corrected+sparse-normal");
}

TEST_CASE("the simplest model stays unless a wider one clears its bar") {
  const CandidateModel paper = scored("paper", 0);
  CHECK(choice_of({paper, scored("learnt", 14)}) == "paper");
  CHECK(choice_of({paper, scored("learnt", 16), scored("learnt+corrected", 30)}) == "learnt");
  CHECK(choice_of({paper, scored("learnt", 14), scored("learnt+corrected", 16)}) ==
        "learnt+corrected");
  CHECK(choice_of({paper, scored("learnt", 16), scored("negative-binomial", 18),
                   scored("lognormal", 17)}) == "negative-binomial");
  CHECK(choice_of({paper, scored("learnt", 99, 10, 0.3)}) == "paper");
  CHECK(choice_of({paper, scored("learnt", 101, 10, 0.3)}) == "learnt");
  CHECK(choice_of({paper, scored("corrected", 1, 5, 0.3)}) == "corrected");
  CHECK(choice_of({paper, scored("corrected", -1, 1)}) == "paper");
  CHECK(choice_of({scored("lognormal", 0), scored("sparse-normal", 1)}) == "sparse-normal");
  CHECK(choose_among({paper, scored("learnt", 9)}, [](int, int) { return 1.0; }) == 0);
}

TEST_CASE("a stored choice reads back exactly") {
  ModelChoice choice{{Widening()}, scored("learnt+corrected+sparse-normal", -1.0 / 3)};
  CHECK_THROWS(parse_choice(to_stored_text(choice)));
  choice[1].is_chosen = true;
  const ModelChoice read = parse_choice(to_stored_text(choice));
  CHECK((std::isnan(read[0].score) && read[1].score == -1.0 / 3));
  CHECK(to_stored_text(read) == to_stored_text(choice));
}

TEST_CASE("zeros and repeated weights both count as ties") {
  const auto has_ties = [](int zeros, int repeats) {
    std::vector<Edge> edges;
    for (int u = 0, pair = 0; u < 40; ++u) {
      for (int v = 0; v < u; ++v) {
        if (++pair > zeros) edges.push_back({v, u, pair <= zeros + repeats ? 0.5 : 1.0 * pair});
      }
    }
    return has_many_ties(Network(std::vector<int>(40), edges));
  };
  // A twentieth of the 780 pairs is 39.
  CHECK((!has_ties(38, 38) && has_ties(40, 0) && has_ties(0, 40)));
}

}  // namespace pexsbm::testing
