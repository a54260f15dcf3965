#include <algorithm>
#include <map>

#include "analysis/tables/fit_tables.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {
namespace {

/// Each node's place in one draw, straight from the definition.
std::vector<int> plain_places(const Partition& draw, const Partition& estimate) {
  std::vector<int> places(draw.size(), no_group);
  while (true) {
    int best = -1;
    int most = 0;
    for (int node = 0; node < count_of(draw); ++node) {
      if (places[node] != no_group || std::count(places.begin(), places.end(), estimate[node]) > 0)
        continue;
      int overlap = 0;
      for (int other = 0; other < count_of(draw); ++other)
        overlap += draw[other] == draw[node] && estimate[other] == estimate[node] ? 1 : 0;
      if (overlap > most) std::tie(best, most) = std::pair(node, overlap);
    }
    if (best < 0) return places;
    for (int node = 0; node < count_of(draw); ++node) {
      if (draw[node] == draw[best]) places[node] = estimate[best];
    }
  }
}

}  // namespace

TEST_CASE("each node's certainty equals a count over the draws") {
  Random random(41);
  for (int trial = 0; trial < 20; ++trial) {
    const int size = 3 + random.below(12);
    const int chains = 1 + random.below(4);
    constexpr int length = 8;
    const Partition estimate = canonical(random_labels(size, 4, random));
    std::vector<Partition> draws;
    for (Partition draw = random_labels(size, 3, random); count_of(draws) < chains * length;) {
      for (int change = random.below(3); change > 0; --change)
        draw[random.below(size)] = random.below(5);
      draws.push_back(canonical(draw));
    }
    const Certainty found = certainty_of(trace_of(draws, chains), estimate);
    for (int node = 0; node < size; ++node) {
      std::map<int, double> shares;
      std::vector<double> by_chain(chains);
      for (int draw = 0; draw < count_of(draws); ++draw) {
        const int place = plain_places(draws[draw], estimate)[node];
        shares[place] += 1.0 / count_of(draws);
        by_chain[draw / length] += place == estimate[node] ? 1.0 / length : 0;
      }
      const auto [least, most] = std::minmax_element(by_chain.begin(), by_chain.end());
      CHECK(found.nodes[node].probability == Approx(shares[estimate[node]]).margin(1e-12));
      CHECK(found.nodes[node].chain_gap == Approx(*most - *least).margin(1e-12));
      shares[estimate[node]] = 0;
      const double of_runner_up = shares[found.nodes[node].runner_up];
      for (const auto& [place, share] : shares) CHECK(share <= of_runner_up + 1e-12);
    }
  }
}

TEST_CASE("groups that a chain splits or merges are in doubt, with what it has instead") {
  const Partition estimate{0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 3};
  const Partition split{0, 0, 0, 4, 4, 1, 1, 1, 2, 2, 3, 3};
  const Partition merged{0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 3, 3};
  const Certainty found = certainty_of(
      trace_of({canonical(split), estimate, canonical(merged), canonical(split)}, 4), estimate);
  CHECK(found.share_agreed() == Approx(8.0 / 12));
  CHECK(agreement_text(found) ==
        "All 4 chains agree on 1 group (4). In doubt: 3 groups (1, 2, 3).");
  const NodeTable nodes = numbered_nodes(std::vector<int>(12));
  CHECK(disagreements_table(nodes, estimate, found).rows ==
        std::vector<std::vector<std::string>>{
            {"1", "2 of 4", "2 of its 5 nodes form a group that the estimate lacks", "4, 5"},
            {"2", "1 of 4", "all of group 3's nodes join it", "9, 10"},
            {"3", "1 of 4", "all of its nodes join group 2", "9, 10"}});
  const std::string csv = to_csv(certainty_data(nodes, estimate, found));
  CHECK_THAT(csv, ContainsSubstring("\n3,1,1,,0\n4,1,0.5,0,1\n"));
  CHECK_THAT(csv, ContainsSubstring("\n9,3,0.75,2,1\n"));
}

TEST_CASE("a group that no chain has is rare, and not in doubt") {
  const Partition one{0, 0, 0, 1, 1};
  const Partition other{0, 0, 1, 1, 1};
  const Certainty found = certainty_of(trace_of({one, other, other, one}, 2), {0, 0, 1, 2, 2});
  CHECK(!found.is_uncertain(1));
  CHECK_THAT(rare_groups_text(found), ContainsSubstring("Few draws have group 2,"));
}

TEST_CASE("chains that differ by Monte Carlo error alone leave no group in doubt") {
  const Partition apart{0, 0, 0, 1, 1};
  const Partition together(5);
  // Each chain spends so many of its 100 draws apart, in runs of `length`.
  const auto doubt_of = [&](int first_apart, int second_apart, int length) {
    std::vector<Partition> draws;
    for (const int count : {first_apart, second_apart}) {
      for (int draw = 0; draw < 100; ++draw)
        draws.push_back(draw % length < count * length / 100 ? apart : together);
    }
    return certainty_of(trace_of(draws, 2), apart).is_uncertain(1);
  };
  CHECK(!doubt_of(70, 40, 100));
  CHECK(doubt_of(70, 40, 10));
  CHECK(!doubt_of(70, 60, 10));
}

TEST_CASE("a node that every chain finds uncertain counts as agreed") {
  const Partition one{0, 0, 0, 1, 1};
  const Partition other{0, 0, 1, 1, 1};
  const Certainty found = certainty_of(trace_of({one, other, other, one}, 2), one);
  CHECK((found.share_agreed() == 1 && found.nodes[2].probability == 0.5));
  CHECK(agreement_text(found) == "All 2 chains agree on every group.");
}

}  // namespace pexsbm::testing
