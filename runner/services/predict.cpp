#include <fmt/format.h>

#include <set>

#include "analysis/prediction/new_nodes.hpp"
#include "core/network/recast.hpp"
#include "core/support/registry.hpp"
#include "runner/services/services.hpp"
#include "runner/services/side_directory.hpp"

namespace pexsbm {
namespace {

NodeTable with_new_nodes(NodeTable nodes, const NamedNodeTable& added, const Request& request) {
  if (!added.has_names)
    throw InputError(added.source + ": the new nodes need names, in a column \"node\"");
  if (!added.has_layers && nodes.layer_names.size() > 1) {
    throw InputError(added.source + ": the new nodes need a layer column; name it with " +
                     option("layer_column"));
  }
  try {
    check_new_node_count(nodes.size(), added.table.size());
  } catch (const InputError& error) {
    throw InputError(added.source + ": " + error.what());
  }
  request.tell({{}, added.warnings});
  nodes.truth.clear();
  const bool has_modes = !nodes.modes.empty();
  if (has_modes && added.table.modes.empty())
    throw InputError(
        added.source +
        ": the network is bipartite, so the new nodes need a column \"mode\" of 1 and 2");
  std::set<std::pair<std::string, int>> taken;
  for (int node = 0; node < nodes.size(); ++node)
    taken.emplace(nodes.names[node], nodes.mode_of(node));
  for (int node = 0; node < added.table.size(); ++node) {
    const std::string& name = added.table.names[node];
    const int mode = has_modes ? added.table.modes[node] : 0;
    if (!taken.emplace(name, mode).second) {
      throw InputError(fmt::format("{}:{}: the fitted network already has a node named '{}'",
                                   added.source, added.lines.at(node), name));
    }
    const std::string layer =
        added.has_layers ? added.table.layer_names[added.table.layers[node]] : nodes.layer_names[0];
    if (!contains(nodes.layer_names, layer))
      request.console.note(fmt::format(
          "Layer '{}' is not in the fitted network, and is taken as a new one.", layer));
    nodes.add(name, layer);
    if (has_modes) nodes.modes.push_back(mode);
  }
  return nodes;
}

/// The fitted network's nodes and relations as its file had them.
Dataset frame_of(const Dataset& fitted) {
  Dataset frame{fitted.nodes, {}, {}, {fitted.structure.relations}};
  if (!fitted.structure.is_two_role) return frame;
  frame.nodes = first_nodes(frame, fitted.nodes.size() / 2).nodes;
  frame.nodes.modes.clear();
  for (Relation& relation : frame.structure.relations) relation.is_directed = true;
  return frame;
}

/// Gives `all` the pairs of a file, in the relations and directions that it has already.
void read_observed(const Request& request, ReadOptions read, Dataset& all) {
  const std::string file = request.options.value("observed");
  read.structure = all.kind();
  const std::vector<Relation>& relations = all.structure.relations;
  read.names_lone_relation = !relations.front().name.empty();
  const NamedNodeTable nodes{all.nodes, "the fitted and new nodes", {}};
  const Dataset seen = request.read("observed", &nodes, read);
  if (seen.relation_count() > 1 && relations.front().name.empty())
    throw InputError(file +
                     ": it has several relations, but the fit has one; leave the others out, or "
                     "pass " +
                     option("merge_relations"));
  const bool names_relations = !seen.structure.relations.front().name.empty();
  if (!names_relations && relations.size() > 1)
    throw InputError(file + ": the fit has several relations, so it must name each edge's");
  const auto adopt = [&](const std::vector<Edge>& pairs) {
    std::vector<Edge> adopted;
    for (Edge pair : pairs) {
      const Relation& theirs = seen.structure.relations[pair.relation];
      const Relation* ours =
          names_relations ? entry_named(relations, theirs.name) : relations.data();
      if (ours == nullptr) continue;
      pair.relation = static_cast<int>(ours - relations.data());
      adopted.push_back(ours->oriented(pair));
      if (ours->is_directed && !theirs.is_directed)
        adopted.push_back({pair.target, pair.source, pair.weight, pair.relation});
    }
    std::sort(adopted.begin(), adopted.end());
    adopted.erase(std::unique(adopted.begin(), adopted.end()), adopted.end());
    return adopted;
  };
  for (const Relation& relation : seen.structure.relations) {
    if (names_relations && entry_named(relations, relation.name) == nullptr)
      request.console.warn(fmt::format("{}: its relation '{}' was not fitted, and is not scored",
                                       file, relation.name));
  }
  all.edges = adopt(seen.edges);
  all.structure.unobserved = adopt(seen.structure.unobserved);
}

/// The observed edges are not among them, so that a prediction can be scored again.
Settings sources_of(const FitHeader& header, const PredictionRequest& request) {
  return {{"another fit", fingerprint_of_fit(header)},
          {"other new nodes", fingerprint_of(Dataset{request.all.nodes, {}, {}})}};
}

}  // namespace

PredictionRequest prediction_request(const Request& request, const Fit& fit,
                                     const FitRecord& record) {
  const ReadOptions read = request.reading(fit.likelihood()->domain());
  Dataset all = frame_of(fit.data());
  const int old_nodes = all.nodes.size();
  const std::optional<std::string> observed = request.options.get<std::string>("observed");
  NamedNodeTable added = read_node_table(request.input("new"), read.beside(observed.value_or("")));
  if (!record.header.method.use_layers) drop_layers(added.table);
  all.nodes = with_new_nodes(all.nodes, added, request);
  if (observed) read_observed(request, read, all);
  fit.settings().edges->check(all.edges);
  if (fit.data().structure.is_two_role) all = with_two_roles({all, old_nodes}).all;
  Dataset among_old = first_nodes(all, fit.network().size());
  mark_unobserved(among_old, fit.data().structure.unobserved);
  if (observed && !among_old.edges.empty() && among_old.edges != fit.data().edges)
    request.console.warn(
        *observed +
        ": its edges among the old nodes differ from the fitted network's, and are not scored");
  return {fit,
          record.summary.estimate,
          record.summary.measures,
          record.header.study,
          record.header.method.name,
          record.header.key,
          std::move(all),
          observed.has_value(),
          request.options.is_on("similarity")};
}

void predict_into_directory(const Request& request) {
  SideDirectory out(request.options, "predict",
                    {"edges.csv", "partition.csv", "similarity.csv", "scores.csv"});
  request.options.value("new");
  FitRecord record = load_fit(request.options.value("path"));
  const Fit fit = unpack_with_current_summary(record, request);
  const PredictionRequest asked = prediction_request(request, fit, record);
  out.expect(sources_of(record.header, asked));

  const NewNodePrediction predicted = predict_new_nodes(asked);
  Report report = prediction_report(asked, predicted);
  report.program = made_by({record.header.release});
  out.mark();
  publish_report(out.path(), report, report.tables(), {"scores.csv", "similarity.csv"},
                 request.output(), request.console);
}

}  // namespace pexsbm
