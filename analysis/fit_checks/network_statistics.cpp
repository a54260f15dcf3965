#include "analysis/fit_checks/network_statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

/// For each node, the other ends of the edges that are listed at it, each once.
class EndLists {
 public:
  /// `ends_of(edge)` gives the node at which it is listed, and then the other.
  EndLists(int nodes, std::span<const Edge> edges, const auto& ends_of)
      : starts_(nodes + 2), lasts_(nodes), ends_(edges.size()) {
    for (const Edge& edge : edges) ++starts_[ends_of(edge).first + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const Edge& edge : edges) ends_[starts_[ends_of(edge).first + 1]++] = ends_of(edge).second;
    std::vector<int> last_seen_at(nodes, -1);
    for (int node = 0; node < nodes; ++node) {
      lasts_[node] = starts_[node];
      for (int i = starts_[node]; i < starts_[node + 1]; ++i) {
        if (std::exchange(last_seen_at[ends_[i]], node) != node) ends_[lasts_[node]++] = ends_[i];
      }
    }
  }

  std::span<const int> of(int node) const {
    return {ends_.data() + starts_[node], ends_.data() + lasts_[node]};
  }

 private:
  std::vector<int> starts_;
  std::vector<int> lasts_;
  std::vector<int> ends_;
};

double sd_of(std::span<const double> values) {
  return values.size() > 1 ? std::sqrt(variance_of(values)) : 0;
}

void add_spreads_of_degrees(const Network& network, bool is_directed, std::span<const Edge> edges,
                            std::vector<NetworkStatistic>& statistics) {
  Grid<double> degrees(is_directed ? 2 : 1, network.size());
  for (const Edge& edge : edges) {
    ++degrees[0][edge.source];
    ++degrees[degrees.rows() - 1][edge.target];
  }
  for (int way = 0; way < degrees.rows(); ++way) {
    for (int mode = 0; mode < network.mode_count(); ++mode) {
      std::vector<double> own;
      for (int node = 0; node < network.size(); ++node) {
        if (network.mode_of(node) == mode) own.push_back(degrees[way][node]);
      }
      std::string name = !is_directed ? "degree_sd" : way == 0 ? "out_degree_sd" : "in_degree_sd";
      if (network.mode_count() == 2) name += mode == 0 ? "_mode1" : "_mode2";
      statistics.push_back({name, Feature::degrees, sd_of(own)});
    }
  }
}

void add_weights(double dyads, std::span<const Edge> edges,
                 std::vector<NetworkStatistic>& statistics) {
  std::vector<double> weights(edges.size());
  std::ranges::transform(edges, weights.begin(), &Edge::weight);
  statistics.push_back({"zero_share", Feature::zeros, 1 - count_of(edges) / std::max(dyads, 1.0)});
  statistics.push_back({"weight_sd", Feature::dispersion, sd_of(weights)});
  const double mean = weights.empty() ? 0 : mean_of(weights);
  for (double& weight : weights) weight = std::abs(weight - mean);
  statistics.push_back({"weight_tail", Feature::tail,
                        weights.empty() ? 0 : quantiles_of(std::move(weights), {0.99})[0]});
}

}  // namespace

std::vector<double> degrees_of(int nodes, std::span<const Edge> edges) {
  std::vector<double> degrees(nodes);
  for (const Edge& edge : edges) {
    ++degrees[edge.source];
    ++degrees[edge.target];
  }
  return degrees;
}

// An edge is listed at its end of lower degree, so each triangle is found once (Chiba and
// Nishizeki, 1985).
double transitivity_of(int nodes, std::span<const Edge> edges) {
  const std::vector<double> ranks = degrees_of(nodes, edges);
  const EndLists higher(nodes, edges, [&](const Edge& edge) {
    const bool is_lower =
        std::pair(ranks[edge.source], edge.source) < std::pair(ranks[edge.target], edge.target);
    return is_lower ? std::pair(edge.source, edge.target) : std::pair(edge.target, edge.source);
  });
  std::vector<double> degrees(nodes);
  double work = 0;
  for (int node = 0; node < nodes; ++node) {
    degrees[node] += count_of(higher.of(node));
    for (const int end : higher.of(node)) {
      ++degrees[end];
      work += count_of(higher.of(end));
    }
  }
  const int stride = 1 + static_cast<int>(work / (32.0 * count_of(edges) + (1 << 20)));
  std::vector<int> marked_by(nodes, -1);
  std::int64_t triangles = 0;
  double paths = 0;
  for (int node = 0, until_next = 1; node < nodes; ++node) {
    paths += degrees[node] * (degrees[node] - 1) / 2;
    for (const int end : higher.of(node)) marked_by[end] = node;
    for (const int end : higher.of(node)) {
      if (--until_next > 0) continue;
      until_next = stride;
      for (const int third : higher.of(end)) triangles += marked_by[third] == node ? 1 : 0;
    }
  }
  return paths > 0 ? std::min(3.0 * stride * static_cast<double>(triangles) / paths, 1.0) : 0;
}

double reciprocity_of(int nodes, std::span<const Edge> arcs) {
  const EndLists pairs(nodes, arcs,
                       [](const Edge& arc) { return std::minmax(arc.source, arc.target); });
  double joined = 0;
  for (int node = 0; node < nodes; ++node) joined += count_of(pairs.of(node));
  return arcs.empty() ? 0 : 2 * (1 - joined / count_of(arcs));
}

std::vector<NetworkStatistic> statistics_of(const Network& network, int relation,
                                            std::span<const Edge> edges, FeaturesToCheck features) {
  const bool is_directed = network.relations()[relation].is_directed;
  std::vector<NetworkStatistic> statistics;
  if (features.of_edges) {
    add_spreads_of_degrees(network, is_directed, edges, statistics);
    if (network.mode_count() == 1)
      statistics.push_back(
          {"transitivity", Feature::transitivity, transitivity_of(network.size(), edges)});
    if (is_directed)
      statistics.push_back(
          {"reciprocity", Feature::reciprocity, reciprocity_of(network.size(), edges)});
  }
  if (features.of_weights) add_weights(network.dyads(relation), edges, statistics);
  return statistics;
}

}  // namespace pexsbm
