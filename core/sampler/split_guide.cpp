#include "core/sampler/split_guide.hpp"

#include <algorithm>
#include <cmath>

namespace pexsbm {

SplitGuide::SplitGuide(const Network& network)
    : network_(network), values_(network.size()), next_(network.size()) {}

// Power iteration on the centred adjacency matrix of the set, from the difference of the anchors.
// An even number of steps keeps the signs right for sides that avoid each other too.
void SplitGuide::prepare(std::span<const int> nodes) {
  std::fill(values_.begin(), values_.end(), 0.0);
  values_[nodes[0]] = 1;
  values_[nodes[1]] = -1;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    double mean = 0;
    double largest = 1e-300;
    for (const int node : nodes) {
      const auto neighbours = network_.neighbours(node);
      const auto weights = network_.weights(node);
      double sum = 0;
      for (std::size_t i = 0; i < neighbours.size(); ++i)
        sum += weights[i] * values_[neighbours[i]];
      next_[node] = sum;
      mean += sum / static_cast<double>(nodes.size());
      largest = std::max(largest, std::abs(sum));
    }
    for (const int node : nodes) values_[node] = (next_[node] - mean) / largest;
  }
}

}  // namespace pexsbm
