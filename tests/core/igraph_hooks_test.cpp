#include <igraph.h>

#include "core/graph/igraph_calls.hpp"
#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("our calls to igraph neither use nor change another user's hooks and generator") {
  const Network kite({0, 0, 0, 0, 0}, {{0, 1, 1}, {1, 2, 1}, {0, 2, 1}, {2, 3, 1}, {3, 4, 1}});
  const auto results = [&] {
    Random random(3);
    const Partition groups = louvain_groups(kite, 1, random);
    return std::tuple(groups, spring_positions(kite, random), betweenness(kite));
  };
  const auto alone = results();

  // Any call through this table would crash, as python-igraph's does on a thread of ours.
  const igraph_attribute_table_t unusable{};
  const igraph_attribute_table_t* const usual = igraph_set_attribute_table(&unusable);
  igraph_rng_seed(igraph_rng_default(), 7);
  const auto expected = igraph_rng_get_integer(igraph_rng_default(), 0, 1000000000);
  igraph_rng_seed(igraph_rng_default(), 7);
  const auto beside = results();
  CHECK(igraph_set_attribute_table(usual) == &unusable);
  CHECK(igraph_rng_get_integer(igraph_rng_default(), 0, 1000000000) == expected);
  CHECK(beside == alone);
}

}  // namespace pexsbm::testing
