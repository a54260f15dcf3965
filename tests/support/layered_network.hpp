#pragma once

#include "pexsbm/pexsbm.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {

/// Its layers are numbered 10, 20 and 30.
inline LayeredNetwork layered_network(const std::string& edges, int nodes = 18) {
  Random random(1);
  const Network network = random_network(random_labels(nodes, 3, random), {edges, {}}, random);
  LayeredNetwork given;
  for (const int layer : network.layers()) given.layers.push_back(10 * layer + 10);
  for (const Edge& edge : network.edges())
    given.edges.push_back({edge.target, edge.source, edge.weight});
  return given;
}

}  // namespace pexsbm::testing
