#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "analysis/draws/similarity.hpp"
#include "analysis/figures/figures.hpp"
#include "analysis/figures/heat_map.hpp"
#include "core/numeric/special.hpp"
#include "core/support/order.hpp"

namespace pexsbm {
namespace {

constexpr int most_matrix_rows = 160;

/// The nodes down a matrix, or across it: with two modes, the first and the second.
std::vector<int> by_layer_and_group(const NodeTable& nodes, const Partition& groups, bool across) {
  std::vector<int> order = ordered_by(
      0, nodes.size(), [&](int node) { return std::pair(nodes.layers[node], groups[node]); });
  if (!nodes.modes.empty())
    std::erase_if(order, [&](int node) { return nodes.modes[node] != (across ? 1 : 0); });
  return order;
}

/// What stands down and across a relation's matrix, where `noun` is "node" or "group".
std::pair<std::string, std::string> side_names(const Relation& relation, bool has_two_modes,
                                               bool is_two_role, const std::string& noun) {
  const std::string title = noun == "node" ? "Node" : "Group";
  if (has_two_modes && !is_two_role) return {title + " of mode 1", title + " of mode 2"};
  if (is_two_role || relation.is_directed) return {"Sending " + noun, "Receiving " + noun};
  return {title, title};
}

HeatMap map_of_nodes(const NodeTable& nodes, const Partition& groups, const std::vector<int>& down,
                     const std::vector<int>& across) {
  const auto side_of = [&](const std::vector<int>& shown) {
    MapSide side{"Node"};
    for (const int node : shown) {
      side.groups.push_back(groups[node]);
      side.layers.push_back(nodes.layers[node]);
    }
    return side;
  };
  return {.values = Grid<double>(count_of(down), count_of(across)),
          .rows = side_of(down),
          .columns = side_of(across),
          .layer_names = nodes.layer_names};
}

void label_sides(HeatMap& map, const Dataset& data, int relation, bool by_true_groups) {
  std::tie(map.rows.label, map.columns.label) =
      side_names(data.structure.relations[relation], !data.nodes.modes.empty(),
                 data.structure.is_two_role, "node");
  map.columns.label +=
      fmt::format(", by layer and {} group (numbered)", by_true_groups ? "true" : "estimated");
}

/// Each node's place among so many cells, or -1 if it is not in `order`.
std::vector<int> bins_of(const std::vector<int>& order, int nodes, std::size_t cells) {
  std::vector<int> bins(nodes, -1);
  for (std::size_t i = 0; i < order.size(); ++i)
    bins[order[i]] = static_cast<int>(i * cells / order.size());
  return bins;
}

/// The mean weight of the observed pairs in each cell. Returns whether any cell has only unobserved
/// ones.
bool pool_weights(const Dataset& data, int relation, const std::vector<int>& rows,
                  const std::vector<int>& columns, Grid<double>& means) {
  const bool is_directed = data.structure.relations[relation].is_directed;
  const auto add = [&](Grid<double>& sums, const Edge& pair, double amount) {
    const auto add_arc = [&](int from, int to) {
      if (rows[from] >= 0 && columns[to] >= 0) sums[rows[from]][columns[to]] += amount;
    };
    add_arc(pair.source, pair.target);
    // Arcs between two modes share their cell.
    if (!is_directed || !data.nodes.modes.empty()) add_arc(pair.target, pair.source);
  };
  Grid<double> unobserved = means;
  Grid<double> selves = means;
  for (const Edge& edge : in_relation(data.edges, relation)) add(means, edge, edge.weight);
  for (const Edge& pair : in_relation(data.structure.unobserved, relation))
    add(unobserved, pair, 1);
  std::vector<double> heights(means.rows());
  std::vector<double> widths(means.columns());
  for (int node = 0; node < data.nodes.size(); ++node) {
    if (rows[node] >= 0) ++heights[rows[node]];
    if (columns[node] >= 0) ++widths[columns[node]];
    if (rows[node] >= 0 && columns[node] >= 0) ++selves[rows[node]][columns[node]];
  }
  const int arcs = is_directed && !data.nodes.modes.empty() ? 2 : 1;
  bool has_blanks = false;
  for (int row = 0; row < means.rows(); ++row) {
    for (int column = 0; column < means.columns(); ++column) {
      const double pairs =
          arcs * heights[row] * widths[column] - selves[row][column] - unobserved[row][column];
      const bool is_blank = pairs == 0 && unobserved[row][column] > 0;
      means[row][column] = is_blank ? not_a_number : means[row][column] / std::max(pairs, 1.0);
      has_blanks = has_blanks || is_blank;
    }
  }
  return has_blanks;
}

std::string sample_remark(int shown, int all) {
  return shown < all ? fmt::format(" It shows {} evenly spaced nodes of {}.", shown, all) : "";
}

bool is_binary(const Dataset& data) {
  return std::ranges::all_of(data.edges, [](const Edge& edge) { return edge.weight == 1; });
}

}  // namespace

std::vector<int> evenly_spaced(const std::vector<int>& items, int most) {
  if (count_of(items) <= most) return items;
  std::vector<int> chosen(most);
  for (int i = 0; i < most; ++i) chosen[i] = items[(2 * i + 1) * items.size() / (2 * most)];
  return chosen;
}

Figure adjacency_figure(const Dataset& data, const Partition& groups, bool are_true, int relation,
                        const std::string& subject) {
  const std::vector<int> down = by_layer_and_group(data.nodes, groups, false);
  const std::vector<int> across = by_layer_and_group(data.nodes, groups, true);
  const bool pooled = std::max(count_of(down), count_of(across)) > most_matrix_rows;
  const int most = pooled ? 100 : most_matrix_rows;
  HeatMap map =
      map_of_nodes(data.nodes, groups, evenly_spaced(down, most), evenly_spaced(across, most));
  if (pool_weights(data, relation, bins_of(down, data.nodes.size(), map.values.rows()),
                   bins_of(across, data.nodes.size(), map.values.columns()), map.values))
    map.blank_label = "unobserved";
  map.title = "Adjacency matrix: " + subject;
  map.unit_range = is_binary(data) && !pooled;
  map.value_label = pooled            ? (is_binary(data) ? "Edge density" : "Mean weight")
                    : is_binary(data) ? "Edge"
                                      : "Weight";
  label_sides(map, data, relation, are_true);
  return {"adjacency",
          fmt::format("The network's edges.{}",
                      pooled ? " Each cell averages over the nodes that it covers." : ""),
          draw_heat_map(map)};
}

Figure true_means_figure(const Dataset& data, int relation, const std::string& subject) {
  const Partition& truth = data.nodes.truth;
  const std::vector<int> down =
      evenly_spaced(by_layer_and_group(data.nodes, truth, false), most_matrix_rows);
  const std::vector<int> across =
      evenly_spaced(by_layer_and_group(data.nodes, truth, true), most_matrix_rows);
  HeatMap map = map_of_nodes(data.nodes, truth, down, across);
  for (int u = 0; u < count_of(down); ++u) {
    for (int v = 0; v < count_of(across); ++v)
      map.values[u][v] = data.true_mean(relation, down[u], across[v]);
  }
  const int shown = count_of(down) + (data.nodes.modes.empty() ? 0 : count_of(across));
  map.value_label = is_binary(data) ? "Edge probability" : "Mean weight";
  map.title = (is_binary(data) ? "True edge probabilities: " : "True mean weights: ") + subject;
  label_sides(map, data, relation, true);
  return {"truth", "What the network was simulated from." + sample_remark(shown, data.nodes.size()),
          draw_heat_map(map)};
}

Figure similarity_figure(const Trace& trace, const NodeTable& nodes, const Partition& groups,
                         const Grid<double>& predicted, const std::string& subject,
                         const UncertainGroups& uncertain) {
  const auto key = [&](int node) {
    return std::tuple(nodes.mode_of(node), groups[node], nodes.layers[node]);
  };
  const std::vector<int> old_shown =
      evenly_spaced(ordered_by(0, trace.nodes(), key), most_matrix_rows);
  std::vector<int> shown = old_shown;
  for (const int node : evenly_spaced(ordered_by(trace.nodes(), nodes.size(), key), 40))
    shown.push_back(node);
  const Grid<double> among_old = similarity_among(trace, old_shown);
  HeatMap map = map_of_nodes(nodes, groups, shown, shown);
  for (int u = 0; u < count_of(shown); ++u) {
    for (int v = 0; v <= u; ++v) {
      map.values[u][v] = map.values[v][u] =
          u < among_old.rows() ? among_old[u][v] : predicted[shown[u] - trace.nodes()][shown[v]];
    }
  }
  map.title = "Posterior similarity: " + subject;
  map.value_label = "P(same group)";
  map.unit_range = true;
  map.columns.label = nodes.modes.empty() ? "Node, by estimated group (numbered)"
                                          : "Node, by mode and estimated group (numbered)";
  map.uncertain = uncertain;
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

Figure blocks_figure(const Dataset& data, const Likelihood& likelihood,
                     const BlockEstimates& blocks, int relation, const std::string& subject,
                     const UncertainGroups& uncertain) {
  constexpr std::size_t most_groups = 100;
  const bool has_two_modes = !data.nodes.modes.empty();
  const Relation& kind = data.structure.relations[relation];
  // Arcs between two modes run both ways, so both modes stand on both sides.
  const bool is_rectangle = has_two_modes && !kind.is_directed;
  const auto [down, across] = side_names(kind, is_rectangle, data.structure.is_two_role, "group");
  const bool binary = likelihood.domain() == WeightDomain::binary;
  HeatMap map{.title = (binary ? "Block probabilities: " : "Block means: ") + subject,
              .values = {},
              .value_label = binary ? "Edge probability" : "Mean weight",
              .rows = {down},
              .columns = {across},
              .uncertain = uncertain};
  bool is_cut = false;
  for (int group = 0; group < blocks.groups(); ++group) {
    for (MapSide* side : {&map.rows, &map.columns}) {
      if (is_rectangle && blocks.mode(group) != (side == &map.rows ? 0 : 1)) continue;
      is_cut = is_cut || side->groups.size() == most_groups;
      if (side->groups.size() < most_groups) side->groups.push_back(group);
    }
  }
  map.values.assign(count_of(map.rows.groups), count_of(map.columns.groups));
  map.print_values = std::max(map.values.rows(), map.values.columns()) <= 16;
  for (int row = 0; row < map.values.rows(); ++row) {
    for (int column = 0; column < map.values.columns(); ++column) {
      const int h = map.rows.groups[row];
      const int k = map.columns.groups[column];
      map.values[row][column] =
          blocks.has_observed_pair(relation, h, k) ? blocks.mean(relation, h, k) : not_a_number;
    }
  }
  return {"blocks",
          fmt::format("The posterior mean {} of the {}estimated groups{}. A block without an "
                      "observed pair{} is blank.",
                      kind.is_directed ? "from each row's to each column's" : "between each two",
                      is_cut ? "first 100 " : "",
                      likelihood.corrects_degrees() ? ", for two nodes of propensity 1" : "",
                      has_two_modes ? "" : ", as inside a group of one node,"),
          draw_heat_map(map)};
}

}  // namespace pexsbm
