#include "experiments/baselines/spectral/dense.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace pexsbm {

Spectrum squared_adjacency_spectrum(const Network& network, const std::vector<double>& scales) {
  const int order = network.size();
  Grid<double> matrix(order, order);
  for (const Edge& edge : network.edges()) {
    matrix[edge.source][edge.target] = scales[edge.source] * scales[edge.target];
    matrix[edge.target][edge.source] = matrix[edge.source][edge.target];
  }
  const Spectrum plain = symmetric_spectrum(matrix);
  Spectrum squared{std::vector<double>(order), std::move(matrix)};
  int top = 0;
  int bottom = order - 1;
  for (int i = 0; i < order; ++i) {
    const int next =
        std::abs(plain.values[top]) >= std::abs(plain.values[bottom]) ? top++ : bottom--;
    squared.values[i] = plain.values[next] * plain.values[next];
    std::copy_n(plain.vectors[next], order, squared.vectors[i]);
  }
  return squared;
}

void require_spectral_size(const Network& network, int groups, const std::string& method) {
  const std::string nodes = std::to_string(network.size());
  if (network.size() <= groups) {
    throw std::runtime_error(method + " needs more nodes than groups, but has " + nodes +
                             " and groups = " + std::to_string(groups));
  }
  if (network.size() > max_dense_nodes) {
    throw std::runtime_error(method + " uses dense matrices and takes at most " +
                             std::to_string(max_dense_nodes) + " nodes, not " + nodes);
  }
}

}  // namespace pexsbm
