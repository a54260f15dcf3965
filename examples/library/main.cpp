// Fits two cliques of six nodes that cut across two layers.

#include <iomanip>
#include <iostream>
#include <pexsbm/pexsbm.hpp>

int main() try {
  pexsbm::LayeredNetwork network;
  for (int node = 0; node < 12; ++node) {
    network.layers.push_back(node % 2);
    for (int other = node / 6 * 6; other < node; ++other) network.edges.push_back({other, node});
  }
  const pexsbm::FitResult result = pexsbm::fit(network, {.seed = 7});
  for (const int group : result.groups) std::cout << group;
  std::cout << ' ' << std::setprecision(12) << result.measures.at("waic") << '\n' << result.warning;
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
