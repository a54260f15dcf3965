#include "analysis/tables/network_files.hpp"

#include <fmt/format.h>

#include <cmath>

#include "analysis/tables/node_cells.hpp"
#include "analysis/text/escape.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

bool fits_one_matrix(const Dataset& data) {
  return data.relation_count() == 1 && (data.nodes.modes.empty() || !data.structure.has_arcs());
}

void write_matrix(const Network& network, const TextSink& sink) {
  std::vector<double> weights;
  for (int row = 0; row < network.size(); ++row) {
    if (network.mode_of(row) == 1) continue;
    weights.assign(network.size(), 0);
    const auto ends = network.edges_by_node().ends(row, 0);
    for (std::size_t i = 0; i < ends.size(); ++i)
      weights[ends[i]] = network.edges_by_node().weights(row, 0)[i];
    for (const int end : network.unobserved_by_node().ends(row, 0)) weights[end] = not_a_number;
    std::string line;
    for (int column = 0; column < network.size(); ++column) {
      if (network.mode_of(column) != network.mode_count() - 1) continue;
      const double weight = weights[column];
      line += weight == 0 ? "0," : std::isnan(weight) ? "NA," : fmt::format("{},", weight);
    }
    line.back() = '\n';
    sink(line);
  }
}

}  // namespace

void write_edge_list_csv(const Dataset& data, const TextSink& sink) {
  const bool has_arcs = data.structure.has_arcs();
  sink((has_arcs ? "source,target,weight,type" : "source,target,weight") + relation_heading(data));
  const auto write = [&](const Edge& pair, const std::string& weight) {
    const char* type = !has_arcs                                             ? ""
                       : data.structure.relations[pair.relation].is_directed ? ",directed"
                                                                             : ",undirected";
    sink(fmt::format("{},{}{}{}", pair_cells(data, pair), weight, type, relation_cell(data, pair)));
  };
  for (const Edge& edge : data.edges) write(edge, fmt::format("{}", edge.weight));
  for (const Edge& pair : data.structure.unobserved) write(pair, "NA");
  if (data.relation_count() == 1) return;
  // A relation exists only by its rows, so an empty one gets a pair of weight 0.
  int partner = 1;
  while (!data.nodes.modes.empty() && data.nodes.modes[partner] == data.nodes.modes[0]) ++partner;
  for (int relation = 0; relation < data.relation_count(); ++relation) {
    if (in_relation(data.edges, relation).empty() &&
        in_relation(data.structure.unobserved, relation).empty())
      write({0, partner, 0, relation}, "0");
  }
}

std::string nodes_csv(const NodeTable& nodes, bool with_truth) {
  with_truth = with_truth && !nodes.truth.empty();
  std::string csv = (with_truth ? "node,layer,truth" : "node,layer") + mode_heading(nodes);
  for (int node = 0; node < nodes.size(); ++node) {
    csv += fmt::format("{}{}{}", node_lead(nodes, node),
                       with_truth ? fmt::format(",{}", nodes.truth[node] + 1) : "",
                       mode_cell(nodes, node));
  }
  return csv;
}

void write_network_csv(const Dataset& data, const TextSink& sink) {
  fits_one_matrix(data) ? write_matrix(data.network(), sink) : write_edge_list_csv(data, sink);
}

}  // namespace pexsbm
