// The installed library on its own.

#include <algorithm>
#include <future>
#include <thread>

#include "tests/support/catch.hpp"
#include "tests/support/layered_network.hpp"

namespace pexsbm::testing {

TEST_CASE("the library refuses a structure that does not fit its pairs") {
  const auto refusal = [](const LayeredNetwork& network, const std::string& cause) {
    CHECK_THROWS_WITH(fit(network, {.sweeps = 10}), ContainsSubstring(cause));
  };
  const std::vector layers{0, 0, 0};
  refusal({layers, {{0, 1}}, "mixed"}, "mixed");
  refusal({layers, {{0, 1}, {1, 0}}}, "listed twice");
  refusal({layers, {{0, 1}}, "bipartite"}, "modes must be");
  refusal({layers, {{0, 1}}, "bipartite", {1, 1, 2}}, "within one mode");
  refusal({.layers = layers, .edges = {{0, 1}}, .relations = 2}, "edge_relations");
  refusal({.layers = layers, .edges = {{0, 1}}, .relations = 2, .edge_relations = {2}},
          "relation that the network lacks");
  refusal({.layers = layers, .edges = {{0, 1}}, .unobserved = {{1, 0}}},
          "also listed as unobserved");
}

TEST_CASE("block means are the posterior means given the estimate") {
  const LayeredNetwork network = layered_network("counts", 12);
  const FitResult result = fit(
      network, {.edges = "counts", .edge_parameters = {{"a", "2"}, {"b", "0.1"}}, .sweeps = 20});
  const int groups = *std::max_element(result.groups.begin(), result.groups.end());
  REQUIRE(count_of(result.block_means) == groups * groups);
  Grid<double> sums(groups, groups);
  for (const auto& [source, target, weight] : network.edges)
    sums[result.groups[source] - 1][result.groups[target] - 1] += weight;
  for (int h = 0; h < groups; ++h) {
    for (int k = 0; k < groups; ++k) {
      const auto size_of = [&](int group) {
        return static_cast<double>(
            std::count(result.groups.begin(), result.groups.end(), group + 1));
      };
      const double pairs = h == k ? size_of(h) * (size_of(h) - 1) / 2 : size_of(h) * size_of(k);
      const double sum = h == k ? sums[h][h] : sums[h][k] + sums[k][h];
      CHECK(result.block_means[h * groups + k] == Approx((2 + sum) / (0.1 + pairs)));
    }
  }
}

TEST_CASE("the library keeps only what was asked for and can be afforded") {
  const LayeredNetwork network = layered_network("binary", 8);
  constexpr std::size_t bytes = sizeof(double) * 8 * 8;
  const FitResult plain = fit(network, {.sweeps = 10, .max_similarity_bytes = bytes});
  CHECK(plain.similarity.size() == 64);
  CHECK((plain.draws.empty() && plain.traces.empty() && plain.hyperparameters.empty()));
  CHECK_THROWS_WITH(predict(plain, {10}), ContainsSubstring("keep_posterior"));
  const FitResult lean = fit(network, {.sweeps = 10, .max_similarity_bytes = bytes - 1});
  CHECK((lean.similarity.empty() && lean.measures == plain.measures));
  REQUIRE_FALSE(lean.notes.empty());
  CHECK_THAT(lean.notes.back(), ContainsSubstring("max_similarity_bytes"));
}

TEST_CASE("the library stops when asked, and calls back on the caller's thread alone") {
  const LayeredNetwork network = layered_network("binary", 8);
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<double> shares;
  bool elsewhere = false;
  FitOptions options{.sweeps = 1'000'000'000, .thin = 1000, .threads = 3};
  options.progress = [&](double share) {
    elsewhere = elsewhere || std::this_thread::get_id() != caller;
    shares.push_back(share);
  };
  options.should_stop = [&] { return !shares.empty() && shares.back() > 0; };
  CHECK_THROWS_AS(fit(network, options), FitStopped);
  CHECK(shares.back() < 1);

  options.should_stop = [&]() -> bool {
    return shares.size() > 2 ? throw std::domain_error("mine") : false;
  };
  shares.clear();
  CHECK_THROWS_WITH(fit(network, options), "mine");

  options = {.sweeps = 200, .threads = 3, .keep_posterior = true, .progress = options.progress};
  shares.clear();
  const FitResult watched = fit(network, options);
  CHECK(watched.measures == fit(network, {.sweeps = 200}).measures);
  CHECK((std::is_sorted(shares.begin(), shares.end()) && shares.back() == 1));
  CHECK_FALSE(elsewhere);
  CHECK_THROWS_AS(predict(watched, {10}, {.should_stop = [] { return true; }}), FitStopped);
}

TEST_CASE("calls from several threads at once give what each gives alone") {
  const auto outcome_of = [](int call) {
    const std::string edges = every_likelihood()[call % 3].name;
    const FitResult result =
        fit(layered_network(edges, 9), {.prior = call < 3 ? "hdp" : "hpy",
                                        .edges = edges,
                                        .chains = 2,
                                        .sweeps = 30,
                                        .threads = 1 + call % 2,
                                        .keep_draws = true,
                                        .keep_posterior = true,
                                        .model = edges == "binary" ? "auto" : "paper"});
    return std::tuple(result.draws, result.groups, result.measures, predict(result, {20}).mean);
  };
  std::vector<std::future<decltype(outcome_of(0))>> together(6);
  for (int call = 0; call < 6; ++call)
    together[call] = std::async(std::launch::async, outcome_of, call);
  for (int call = 0; call < 6; ++call) CHECK((together[call].get() == outcome_of(call)));
}

}  // namespace pexsbm::testing
