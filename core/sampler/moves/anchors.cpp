#include "core/sampler/moves/anchors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/numeric/special.hpp"
#include "core/sampler/tuning.hpp"
#include "core/support/order.hpp"

namespace pexsbm {
namespace {

int any_other(int node, int size, Random& random) {
  const int other = random.below(size - 1);
  return other + (other >= node ? 1 : 0);
}

/// Every other node or, in a large network, a sample of those two steps away.
std::vector<int> candidates_for(const Network& network, int node, Random& random) {
  std::vector<int> found;
  if (network.size() <= tuning::most_nodes_compared_in_full) {
    found = counting(network.size());
    std::erase(found, node);
    return found;
  }
  const auto step = [&](int from) {
    return network.degree(from) == 0 ? from
                                     : network.neighbours(from)[random.below(network.degree(from))];
  };
  while (count_of(found) < 2 * tuning::anchor_partners) {
    const int reached = step(step(node));
    found.push_back(reached == node ? any_other(node, network.size(), random) : reached);
  }
  return found;
}

}  // namespace

Anchors::Anchors(const Network& network)
    : partners_(network.size(), std::min(tuning::anchor_partners, network.size() - 1)) {
  for (int rank = 0; rank < partners_.columns(); ++rank)
    chances_.push_back((std::sqrt(rank + 1) - std::sqrt(rank)) / std::sqrt(partners_.columns()));
  std::vector<double> norms(network.size());
  for (int node = 0; node < network.size(); ++node) {
    const auto weights = network.weights(node);
    norms[node] =
        std::sqrt(std::inner_product(weights.begin(), weights.end(), weights.begin(), 1e-300));
  }
  Random random(0);
  const Adjacency& edges = network.edges_by_node();
  Grid<double> rows(count_of(network.channels()), network.size());
  std::vector<std::pair<double, int>> ranked;
  const auto for_each_end = [&](int node, const auto& visit) {
    for (int channel = 0; channel < rows.rows(); ++channel) {
      const auto ends = edges.ends(node, channel);
      const auto weights = edges.weights(node, channel);
      for (std::size_t i = 0; i < ends.size(); ++i) visit(rows[channel][ends[i]], weights[i]);
    }
  };
  const auto scatter = [&](int node, double scale) {
    for_each_end(node, [&](double& entry, double weight) { entry = scale * weight; });
  };
  for (int node = 0; node < network.size(); ++node) {
    scatter(node, 1);
    ranked.clear();
    for (const int other : candidates_for(network, node, random)) {
      double shared = 0;
      for (int channel = 0; channel < rows.rows(); ++channel)
        shared += rows[channel][other] * rows[channel][other];
      for_each_end(other, [&](double entry, double weight) { shared += entry * weight; });
      ranked.emplace_back(
          network.mode_of(other) == network.mode_of(node) ? -shared / norms[other] : infinity,
          other);
    }
    std::sort(ranked.begin(), ranked.end());
    for (int rank = 0; rank < partners_.columns(); ++rank)
      partners_[node][rank] = ranked[rank].second;
    scatter(node, 0);
  }
}

std::pair<int, int> Anchors::draw(Random& random) const {
  const int node = random.below(partners_.rows());
  return {node, draw_partner(node, random)};
}

int Anchors::draw_partner(int node, Random& random) const {
  if (random.uniform() < tuning::share_of_any_partner)
    return any_other(node, partners_.rows(), random);
  // Of K partners, one of the first r is drawn with probability sqrt(r / K).
  const double u = random.uniform();
  return partners_[node][static_cast<int>(u * u * partners_.columns())];
}

double Anchors::chance_of_group(int node, const Partition& group_of, int group, int others) const {
  double near = 0;
  for (int rank = 0; rank < partners_.columns(); ++rank)
    near += group_of[partners_[node][rank]] == group ? chances_[rank] : 0;
  return (1 - tuning::share_of_any_partner) * near +
         tuning::share_of_any_partner * others / (partners_.rows() - 1);
}

}  // namespace pexsbm
