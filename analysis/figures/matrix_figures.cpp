#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "analysis/draws/similarity.hpp"
#include "analysis/figures/figures.hpp"
#include "analysis/figures/heat_map.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

constexpr int most_matrix_rows = 160;

template <class Key>
std::vector<int> ordered_nodes(int first, int last, const Key& key) {
  std::vector<int> order(last - first);
  std::iota(order.begin(), order.end(), first);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return key(a) < key(b); });
  return order;
}

std::vector<int> by_layer_and_group(const NodeTable& nodes, const Partition& groups) {
  return ordered_nodes(0, nodes.size(),
                       [&](int node) { return std::pair(nodes.layers[node], groups[node]); });
}

HeatMap map_of_nodes(const NodeTable& nodes, const Partition& groups,
                     const std::vector<int>& shown) {
  HeatMap map{.title = "",
              .values = Grid<double>(count_of(shown), count_of(shown)),
              .value_label = "",
              .axis_label = ""};
  for (const int node : shown) {
    map.groups.push_back(groups[node]);
    map.layers.push_back(nodes.layers[node]);
  }
  map.layer_names = nodes.layer_names;
  return map;
}

std::string sample_remark(int shown, int all) {
  return shown < all ? fmt::format(" It shows {} evenly spaced nodes of {}.", shown, all) : "";
}

bool is_binary(const Dataset& data) {
  return std::all_of(data.edges.begin(), data.edges.end(),
                     [](const Edge& edge) { return edge.weight == 1; });
}

}  // namespace

std::vector<int> evenly_spaced(const std::vector<int>& items, int most) {
  if (count_of(items) <= most) return items;
  std::vector<int> chosen(most);
  for (int i = 0; i < most; ++i) chosen[i] = items[(2 * i + 1) * items.size() / (2 * most)];
  return chosen;
}

Figure adjacency_figure(const Dataset& data, const Partition& groups, bool are_true,
                        const std::string& subject) {
  const std::vector<int> order = by_layer_and_group(data.nodes, groups);
  const bool pooled = count_of(order) > most_matrix_rows;
  HeatMap map =
      map_of_nodes(data.nodes, groups, evenly_spaced(order, pooled ? 100 : most_matrix_rows));
  std::vector<int> bin_of(order.size());
  std::vector<double> bin_sizes(map.values.rows());
  for (std::size_t i = 0; i < order.size(); ++i) {
    ++bin_sizes[bin_of[order[i]] = static_cast<int>(i * bin_sizes.size() / order.size())];
  }
  for (const Edge& edge : data.edges) {
    const int a = bin_of[edge.source];
    const int b = bin_of[edge.target];
    map.values[b][a] = map.values[a][b] +=
        edge.weight / dyads_between(bin_sizes[a], bin_sizes[b], a == b);
  }
  map.title = "Adjacency matrix: " + subject;
  map.unit_range = is_binary(data) && !pooled;
  map.value_label = pooled            ? (is_binary(data) ? "Edge density" : "Mean weight")
                    : is_binary(data) ? "Edge"
                                      : "Weight";
  map.axis_label =
      fmt::format("Node, by layer and {} group (numbered)", are_true ? "true" : "estimated");
  return {"adjacency",
          fmt::format("The network's edges.{}",
                      pooled ? " Each cell averages over the nodes that it covers." : ""),
          draw_heat_map(map)};
}

Figure true_means_figure(const Dataset& data, const std::string& subject) {
  const Partition& truth = data.nodes.truth;
  const std::vector<int> shown =
      evenly_spaced(by_layer_and_group(data.nodes, truth), most_matrix_rows);
  HeatMap map = map_of_nodes(data.nodes, truth, shown);
  for (int u = 0; u < count_of(shown); ++u) {
    for (int v = 0; v < count_of(shown); ++v)
      map.values[u][v] = data.true_blocks[truth[shown[u]]][truth[shown[v]]];
  }
  map.value_label = is_binary(data) ? "Edge probability" : "Mean weight";
  map.title = (is_binary(data) ? "True edge probabilities: " : "True mean weights: ") + subject;
  map.axis_label = "Node, by layer and true group (numbered)";
  return {
      "truth",
      "What the network was simulated from." + sample_remark(count_of(shown), data.nodes.size()),
      draw_heat_map(map)};
}

Figure similarity_figure(const Trace& trace, const NodeTable& nodes, const Partition& groups,
                         const Grid<double>& predicted, const std::string& subject,
                         const Doubts& doubts) {
  const auto key = [&](int node) { return std::pair(groups[node], nodes.layers[node]); };
  const std::vector<int> old_shown =
      evenly_spaced(ordered_nodes(0, trace.nodes(), key), most_matrix_rows);
  std::vector<int> shown = old_shown;
  for (const int node : evenly_spaced(ordered_nodes(trace.nodes(), nodes.size(), key), 40))
    shown.push_back(node);
  const Grid<double> among_old = similarity_among(trace, old_shown);
  HeatMap map = map_of_nodes(nodes, groups, shown);
  for (int u = 0; u < count_of(shown); ++u) {
    for (int v = 0; v <= u; ++v) {
      map.values[u][v] = map.values[v][u] =
          u < among_old.rows() ? among_old[u][v] : predicted[shown[u] - trace.nodes()][shown[v]];
    }
  }
  map.title = "Posterior similarity: " + subject;
  map.value_label = "P(same group)";
  map.unit_range = true;
  map.axis_label = "Node, by estimated group (numbered)";
  map.doubts = doubts;
  map.divide_at = predicted.empty() ? 0 : among_old.rows();
  return {"similarity",
          fmt::format(
              "The probability that two nodes share a group.{}{}",
              predicted.empty()
                  ? ""
                  : " Beyond the orange lines are new nodes, predicted from their layers alone.",
              sample_remark(count_of(shown), nodes.size())),
          draw_heat_map(map)};
}

Figure blocks_figure(const Network& network, const Likelihood& likelihood, const Partition& groups,
                     const std::string& subject, const Doubts& doubts) {
  const Grid<Block> blocks = count_blocks(network, likelihood, groups);
  const int count = std::min(blocks.rows(), 100);
  const bool binary = likelihood.domain() == WeightDomain::binary;
  HeatMap map{.title = (binary ? "Block probabilities: " : "Block means: ") + subject,
              .values = Grid<double>(count, count),
              .value_label = binary ? "Edge probability" : "Mean weight",
              .axis_label = "Group",
              .print_values = count <= 16,
              .doubts = doubts};
  for (int h = 0; h < count; ++h) {
    map.groups.push_back(h);
    for (int k = 0; k < count; ++k)
      map.values[h][k] = blocks[h][k].dyads > 0 ? likelihood.mean(blocks[h][k]) : not_a_number;
  }
  return {"blocks",
          fmt::format("The posterior mean between each two of the {}estimated groups. A group of "
                      "one node has no dyad "
                      "inside it, and is blank there.",
                      count < blocks.rows() ? "first 100 " : ""),
          draw_heat_map(map)};
}

}  // namespace pexsbm
