#include "analysis/tables/node_cells.hpp"

#include <fmt/format.h>

#include "analysis/text/escape.hpp"

namespace pexsbm {

std::string node_lead(const NodeTable& nodes, int node) {
  return csv_text(nodes.names[node]) + "," + csv_text(nodes.layer_name_of(node));
}

std::string mode_heading(const NodeTable& nodes) { return nodes.modes.empty() ? "\n" : ",mode\n"; }

std::string mode_cell(const NodeTable& nodes, int node) {
  return nodes.modes.empty() ? "\n" : fmt::format(",{}\n", nodes.modes[node] + 1);
}

std::string pair_cells(const Dataset& data, const Edge& pair) {
  const bool is_turned =
      !data.structure.relations[pair.relation].is_directed && data.nodes.mode_of(pair.source) == 1;
  return csv_text(data.nodes.names[is_turned ? pair.target : pair.source]) + "," +
         csv_text(data.nodes.names[is_turned ? pair.source : pair.target]);
}

std::string relation_heading(const Dataset& data) {
  return data.relation_count() > 1 ? ",relation\n" : "\n";
}

std::string relation_cell(const Dataset& data, const Edge& pair) {
  return data.relation_count() > 1
             ? "," + csv_text(data.structure.relations[pair.relation].name) + "\n"
             : "\n";
}

}  // namespace pexsbm
