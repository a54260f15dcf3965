#include <fmt/format.h>

#include <set>

#include "analysis/prediction/new_nodes.hpp"
#include "analysis/report/prediction_report.hpp"
#include "runner/cli/command.hpp"
#include "runner/cli/shared_flags.hpp"
#include "runner/schedule/scheduler.hpp"

namespace pexsbm {
namespace {

fs::path find_only_fit(const fs::path& given) {
  if (fs::is_regular_file(given) && given.extension() == ".h5") return given;
  const std::vector<fs::path> files = RunDirectory(given).fit_files();
  if (files.empty()) throw InputError(given.string() + " holds no finished fit");
  if (files.size() > 1) {
    throw InputError(fmt::format("{} holds {} fits; name one's file, such as {}", given.string(),
                                 files.size(), files.front().string()));
  }
  return files.front();
}

NodeTable with_new_nodes(NodeTable nodes, const NamedNodeTable& added, Console& console) {
  if (!added.has_layers && nodes.layer_names.size() > 1) {
    throw InputError(added.source +
                     ": the new nodes need a layer column; name it with --layer-column");
  }
  try {
    check_new_node_count(nodes.size(), added.table.size());
  } catch (const InputError& error) {
    throw InputError(added.source + ": " + error.what());
  }
  tell({{}, added.warnings}, console);
  nodes.truth.clear();
  const std::set<std::string> taken(nodes.names.begin(), nodes.names.end());
  for (int node = 0; node < added.table.size(); ++node) {
    const std::string& name = added.table.names[node];
    if (taken.contains(name)) {
      throw InputError(fmt::format("{}:{}: the fitted network already has a node named '{}'",
                                   added.source, added.lines.at(node), name));
    }
    const std::string layer =
        added.has_layers ? added.table.layer_names[added.table.layers[node]] : nodes.layer_names[0];
    if (!contains(nodes.layer_names, layer))
      console.note(fmt::format(
          "Layer '{}' is not in the fitted network, and is taken as a new one.", layer));
    nodes.add(name, layer);
  }
  return nodes;
}

/// A summary that the file lacks, or has from another release, is made here and not stored.
Fit unpack_with_current_summary(FitRecord& record, int threads, Console& console) {
  const FitSettings settings = fit_settings(record.header.method, record.header.edges);
  if (record.summary.version == summary_version) return {record.draws, settings};
  SummarisedFit summarised = summarise_with_progress(record.draws, settings, threads, console);
  record.summary = {summary_version, summarised.summary.measures, summarised.summary.estimate};
  return std::move(summarised.fit);
}

int predict_nodes(const Arguments& arguments) {
  Console console(arguments.has("quiet"));
  const fs::path out =
      read_side_directory(arguments, "predict", {"new", "observed"},
                          {"edges.csv", "partition.csv", "similarity.csv", "scores.csv"});
  const OutputOptions options = read_output_options(arguments);
  const std::string new_nodes = arguments.required("new");
  FitRecord record = StoredFile::read_intact(find_only_fit(arguments.operand("DIR"))).record();
  const Fit fit = unpack_with_current_summary(record, options.threads, console);
  const ReadOptions read = read_reader_options(arguments, fit.likelihood()->domain());
  PredictionRequest request{
      fit,
      record.summary.estimate,
      record.summary.measures,
      record.header.study,
      record.header.method.name,
      record.header.key,
      with_new_nodes(fit.data().nodes, read_node_table(new_nodes, read.layer_column), console),
      {},
      options.similarity};
  if (const auto file = arguments.text("observed")) {
    const NamedNodeTable all{request.nodes, "the fitted and new nodes", {}};
    request.observed = read_and_describe(*file, &all, read, console);
    const std::vector<Edge> among_old = first_nodes(*request.observed, fit.network().size()).edges;
    if (!among_old.empty() && among_old != fit.data().edges) {
      console.warn(
          *file +
          ": its edges among the old nodes differ from the fitted network's, and are not scored");
    }
  }
  Report report = prediction_report(request);
  publish_report(out, report, report.tables(), {"scores.csv", "similarity.csv"}, options, console);
  mark_side_directory(out, "predict");
  return exit_done;
}

}  // namespace

Command predict_command() {
  return {"predict",
          {"DIR --new FILE --out DIR2 [--observed FILE] [FLAGS]"},
          "Predict the groups and edges of new nodes, from a fit's directory or its .h5 file.",
          "pexsbm predict results/mine --new newcomers.csv --out results/newcomers",
          Flags{{"new", "FILE", "a table of the new nodes, with the columns node and layer"},
                {"out", "DIR2", "where the prediction goes"},
                {"observed", "FILE", "the new nodes' edges, to score the prediction against"}} +
              reader_flags() + output_flags(),
          predict_nodes};
}

}  // namespace pexsbm
