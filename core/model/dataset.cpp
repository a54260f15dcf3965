#include "core/model/dataset.hpp"

#include <algorithm>
#include <numeric>

namespace pexsbm {

void NodeTable::add(std::string name, const std::string& layer) {
  const auto found = std::find(layer_names.begin(), layer_names.end(), layer);
  layers.push_back(static_cast<int>(found - layer_names.begin()));
  if (found == layer_names.end()) layer_names.push_back(layer);
  names.push_back(std::move(name));
}

Dataset select_nodes(const Dataset& data, const std::vector<int>& nodes) {
  Dataset result{.nodes = {}, .edges = {}, .true_blocks = data.true_blocks};
  std::vector<int> position(data.nodes.size(), -1);
  for (const int node : nodes) {
    position[node] = result.nodes.size();
    result.nodes.add(data.nodes.names[node], data.nodes.layer_names[data.nodes.layers[node]]);
    if (!data.nodes.truth.empty()) result.nodes.truth.push_back(data.nodes.truth[node]);
  }
  for (const Edge& edge : data.edges) {
    const auto [low, high] = std::minmax(position[edge.source], position[edge.target]);
    if (low >= 0) result.edges.push_back({low, high, edge.weight});
  }
  if (!std::is_sorted(nodes.begin(), nodes.end())) {
    std::sort(result.edges.begin(), result.edges.end());
  }
  return result;
}

Dataset first_nodes(const Dataset& data, int count) {
  std::vector<int> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  return select_nodes(data, nodes);
}

Dataset Instance::fitted() const { return held_out() > 0 ? first_nodes(all, fitted_nodes) : all; }

NodeTable numbered_nodes(const std::vector<int>& layers) {
  NodeTable table;
  for (const int layer : layers) {
    table.add(std::to_string(table.size() + 1), std::to_string(layer + 1));
  }
  return table;
}

}  // namespace pexsbm
