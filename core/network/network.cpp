#include "core/network/network.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "core/network/partition.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {
namespace {

[[noreturn]] void refuse_pair(const char* noun, const Edge& pair, const char* cause) {
  throw InputError(std::string("the ") + noun + " between nodes " + std::to_string(pair.source) +
                   " and " + std::to_string(pair.target) + " " + cause);
}

void check_nodes(const std::vector<int>& layers, const std::vector<int>& modes) {
  if (layers.empty() || layers.size() > max_nodes) {
    throw InputError("a network needs 1 to " + std::to_string(max_nodes) + " nodes");
  }
  for (const int layer : layers) {
    if (layer < 0 || layer >= max_nodes) throw InputError("layers are numbered from 0");
  }
  if (modes.empty()) return;
  const auto first = std::count(modes.begin(), modes.end(), 0);
  const auto second = std::count(modes.begin(), modes.end(), 1);
  if (first == 0 || second == 0 || first + second != std::ssize(layers) ||
      modes.size() != layers.size())
    throw InputError("each node needs one of the two modes, and each mode a node");
}

}  // namespace

Adjacency::Adjacency(int nodes, std::span<const Channel> channels,
                     std::span<const int> first_channels, std::span<const Edge> pairs)
    : channels_(count_of(channels)),
      offsets_(nodes * channels.size() + 1),
      ends_(2 * pairs.size()),
      weights_(2 * pairs.size()) {
  const auto for_each_end = [&](const auto& visit) {
    for (const Edge& pair : pairs) {
      const int channel = first_channels[pair.relation];
      visit(pair.source * channels.size() + channel, pair.target, pair.weight);
      visit(pair.target * channels.size() + channels[channel].mirror, pair.source, pair.weight);
    }
  };
  for_each_end([&](std::size_t list, int /*end*/, double /*weight*/) { ++offsets_[list + 1]; });
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  std::vector<std::size_t> next(offsets_);
  for_each_end([&](std::size_t list, int end, double weight) {
    ends_[next[list]] = end;
    weights_[next[list]++] = weight;
  });
}

Network::Network(std::vector<int> layers, std::vector<Edge> edges, Structure structure,
                 std::vector<int> modes)
    : layers_(std::move(layers)),
      modes_(std::move(modes)),
      relations_(std::move(structure.relations)),
      edges_(std::move(edges)),
      unobserved_(std::move(structure.unobserved)) {
  check_nodes(layers_, modes_);
  if (relations_.empty() || relation_count() > max_relations)
    throw InputError("a network needs 1 to " + std::to_string(max_relations) + " relations");
  for (int node = 0; node < count_of(modes_); ++node)
    layers_[node] = layer_within_mode(layers_[node], modes_[node]);
  members_ = group_members(layers_);

  const int couples = modes_.empty() ? 1 : 0;
  const std::vector<int> counterparts =
      structure.is_two_role ? counterparts_of(modes_) : std::vector<int>();
  for (int relation = 0; relation < relation_count(); ++relation) {
    const int first = first_channels_.emplace_back(count_of(channels_));
    if (relations_[relation].is_directed) {
      channels_.insert(channels_.end(), {{relation, first + 1, 2 * couples}, {relation, first, 0}});
    } else {
      channels_.push_back({relation, first, couples});
    }
    for (int node = 0; node < count_of(counterparts); ++node) {
      if (node < counterparts[node]) unobserved_.push_back({node, counterparts[node], 0, relation});
    }
  }

  std::erase_if(edges_, [](const Edge& edge) { return edge.weight == 0; });
  put_in_order(edges_, "edge");
  put_in_order(unobserved_, "unobserved pair");
  edges_by_node_ = {size(), channels_, first_channels_, edges_};
  unobserved_by_node_ = {size(), channels_, first_channels_, unobserved_};
  for (const Edge& pair : unobserved_) {
    if (weight(pair.source, pair.target, pair.relation) != 0)
      refuse_pair("edge", pair, "is also listed as unobserved");
  }
}

void Network::put_in_order(std::vector<Edge>& pairs, const char* noun) const {
  for (Edge& pair : pairs) {
    if (pair.relation < 0 || pair.relation >= relation_count())
      refuse_pair(noun, pair, "is of a relation that the network lacks");
    pair = relations_[pair.relation].oriented(pair);
    if (std::min(pair.source, pair.target) < 0 || std::max(pair.source, pair.target) >= size())
      refuse_pair(noun, pair, "ends outside the network");
    if (pair.source == pair.target) refuse_pair(noun, pair, "is a self-loop");
    if (!modes_.empty() && modes_[pair.source] == modes_[pair.target])
      refuse_pair(noun, pair, "lies within one mode");
  }
  if (!std::is_sorted(pairs.begin(), pairs.end())) std::sort(pairs.begin(), pairs.end());
  for (std::size_t i = 1; i < pairs.size(); ++i) {
    if (!(pairs[i - 1] < pairs[i])) refuse_pair(noun, pairs[i], "is listed twice");
  }
}

double Network::dyads(int relation) const {
  const double second = std::accumulate(modes_.begin(), modes_.end(), 0);
  const double couples =
      modes_.empty() ? 0.5 * size() * (size() - 1.0) : second * (size() - second);
  return couples * (relations_[relation].is_directed ? 2 : 1) - count_of(unobserved(relation));
}

double Network::all_dyads() const {
  double sum = 0;
  for (int relation = 0; relation < relation_count(); ++relation) sum += dyads(relation);
  return sum;
}

std::span<const Edge> in_relation(std::span<const Edge> pairs, int relation) {
  // Clang 14 cannot compile std::ranges::equal_range with GCC's library.
  return {std::ranges::lower_bound(pairs, relation, {}, &Edge::relation),
          std::ranges::upper_bound(pairs, relation, {}, &Edge::relation)};
}

double Network::weight(int source, int target, int relation) const {
  const auto list = edges_by_node_.ends(source, first_channels_[relation]);
  const auto found = std::lower_bound(list.begin(), list.end(), target);
  return found != list.end() && *found == target
             ? edges_by_node_.weights(source, first_channels_[relation])[found - list.begin()]
             : 0.0;
}

bool Network::observes(int source, int target, int relation) const {
  if (modes_.empty() ? source == target : modes_[source] == modes_[target]) return false;
  const auto list = unobserved_by_node_.ends(source, first_channels_[relation]);
  return !std::binary_search(list.begin(), list.end(), target);
}

}  // namespace pexsbm
