#include "core/model/network.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "core/model/errors.hpp"
#include "core/model/partition.hpp"

namespace pexsbm {
namespace {

[[noreturn]] void refuse_edge(const Edge& edge, const char* cause) {
  throw InputError("the edge between nodes " + std::to_string(edge.source) + " and " +
                   std::to_string(edge.target) + " " + cause);
}

}  // namespace

Network::Network(std::vector<int> layers, std::vector<Edge> edges)
    : layers_(std::move(layers)), edges_(std::move(edges)) {
  if (layers_.empty() || layers_.size() > max_nodes) {
    throw InputError("a network needs 1 to " + std::to_string(max_nodes) + " nodes");
  }
  for (const int layer : layers_) {
    if (layer < 0 || layer >= max_nodes) throw InputError("layers are numbered from 0");
  }
  members_.resize(group_count(layers_));
  for (int node = 0; node < size(); ++node) members_[layers_[node]].push_back(node);

  std::erase_if(edges_, [](const Edge& edge) { return edge.weight == 0; });
  offsets_.assign(size() + 1, 0);
  for (Edge& edge : edges_) {
    if (edge.source > edge.target) std::swap(edge.source, edge.target);
    if (edge.source < 0 || edge.target >= size()) refuse_edge(edge, "ends outside the network");
    if (edge.source == edge.target) refuse_edge(edge, "is a self-loop");
    ++offsets_[edge.source + 1];
    ++offsets_[edge.target + 1];
  }
  const auto before = [](const Edge& a, const Edge& b) {
    return a.source != b.source ? a.source < b.source : a.target < b.target;
  };
  if (!std::is_sorted(edges_.begin(), edges_.end(), before)) {
    std::sort(edges_.begin(), edges_.end(), before);
  }
  for (std::size_t i = 1; i < edges_.size(); ++i) {
    if (!before(edges_[i - 1], edges_[i])) refuse_edge(edges_[i], "is listed twice");
  }

  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  neighbours_.resize(offsets_.back());
  weights_.resize(offsets_.back());
  std::vector<std::size_t> next(offsets_);
  for (const Edge& edge : edges_) {
    neighbours_[next[edge.source]] = edge.target;
    weights_[next[edge.source]++] = edge.weight;
    neighbours_[next[edge.target]] = edge.source;
    weights_[next[edge.target]++] = edge.weight;
  }
}

double Network::weight(int node, int other) const {
  const auto list = neighbours(node);
  const auto found = std::lower_bound(list.begin(), list.end(), other);
  return found != list.end() && *found == other ? weights(node)[found - list.begin()] : 0.0;
}

}  // namespace pexsbm
