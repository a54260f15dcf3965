// A whole summary, as its Monitor sees it.

#include <atomic>

#include "analysis/summary/fit_summary.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/drawn_fit.hpp"

namespace pexsbm::testing {

TEST_CASE("a summary's progress adds up to one, and it stops at whichever question is answered") {
  Random random(13);
  for (const LikelihoodSettings& edges : every_likelihood()) {
    const Network network = random_network(std::vector<int>(14, 0), edges, random);
    const auto likelihood = edges.make(network);
    const Trace trace = trace_of(wandering_draws(network.size(), 40, random), 2);
    const DrawLikelihoods likelihoods(*likelihood);
    const SummaryRequest request{
        .trace = trace, .network = &network, .likelihoods = &likelihoods, .threads = 2};
    std::atomic<int> asked = 0;
    std::atomic<double> done = 0;
    summarise(request, {[&] { return ++asked < 0; }, [&](double share) { done += share; }});
    CHECK(done == Approx(1));
    for (int patience = asked - 1; patience > 0; patience /= 3) {
      asked = 0;
      CHECK_THROWS_AS(summarise(request, {[&] { return ++asked > patience; }, {}}), Stopped);
    }
  }
}

}  // namespace pexsbm::testing
