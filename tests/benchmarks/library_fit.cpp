// Prints the seconds that the C++ library takes for one fit, for packages.py.
// Usage: library_fit NETWORK NODES SWEEPS THREADS

#include <fmt/format.h>

#include "core/control/clock.hpp"
#include "experiments/readers/readers.hpp"
#include "pexsbm/pexsbm.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int count, char** words) {
  using namespace pexsbm;
  if (count != 5) return 2;
  const NamedNodeTable nodes = read_node_table(words[2], {});
  const Dataset data = read_network(words[1], &nodes, {}).data;
  LayeredNetwork network{data.nodes.layers, {}};
  for (const Edge& edge : data.edges) network.edges.push_back({edge.source, edge.target});
  const Stopwatch watch;
  const FitResult result = fit(
      network, {.sweeps = std::stoi(words[3]), .threads = std::stoi(words[4]), .model = "paper"});
  fmt::print("{} {}\n", watch.seconds(), result.measures.at("waic"));
}
