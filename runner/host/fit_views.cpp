// What a fit shows of itself.

#include <fmt/format.h>

#include <sstream>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/report/fit_report.hpp"
#include "analysis/text/escape.hpp"
#include "runner/engine/whole_arrays.hpp"
#include "runner/host/frames.hpp"
#include "runner/host/hosted_fit.hpp"

namespace pexsbm::host {
namespace {

Frame frame_of_measures(const Measures& measures) {
  Frame frame;
  for (const MeasureInfo& info : measure_infos()) {
    if (measures.has(info.measure))
      frame.push_back({info.name, std::vector{measures[info.measure]}});
  }
  return frame;
}

Frame frame_of_series(std::vector<Series> all) {
  Frame frame;
  for (Series& series : all) {
    if (!series.draws.empty()) frame.push_back({series.quantity, std::move(series.draws)});
  }
  return frame;
}

Frame frame_of_traces(const SummarisedFit& whole) {
  const std::vector<int>& groups = whole.fit.trace().group_counts();
  std::vector<Series> all{{"log_likelihood", whole.summary.log_likelihoods},
                          {"groups", {groups.begin(), groups.end()}},
                          {"vi_to_estimate", whole.summary.distances}};
  for (Series& series : whole.fit.sampled_parameters()) all.push_back(std::move(series));
  all.push_back({"lp", end_to_end(whole.fit.chains(), &ChainDraws::lp)});
  return frame_of_series(std::move(all));
}

/// These need no summary beyond the stored one.
std::optional<Frame> table_of_record(const FitRecord& record, const std::string& name) {
  const Instance& instance = record.draws->instance;
  const std::vector<ChainDraws>& chains = record.draws->chains;
  if (name == "nodes")
    return frame_of_nodes(instance.held_out() == 0 ? instance.all.nodes : instance.fitted().nodes,
                          "group", record.summary.estimate);
  if (name == "measures") return frame_of_measures(record.summary.measures);
  if (name == "about") {
    Frame about{{"chains", std::vector{count_of(chains)}}};
    if (!record.header.settings.empty())
      about.push_back({"seed", std::vector{std::to_string(record.header.key.seed)}});
    if (const ModelMethod* model = record.header.method.model())
      about.push_back(
          {"model",
           std::vector{Widening::of(model->as_chosen(record.draws->choice).edges).name()}});
    return about;
  }
  if (name == "warmup")
    return frame_of_series(
        {{"log_likelihood", end_to_end(chains, &ChainDraws::warmup_log_likelihood)},
         {"lp", end_to_end(chains, &ChainDraws::warmup_lp)}});
  return std::nullopt;
}

std::string summary_text(HostedFit& fit, const Request& request) {
  const SummarisedFit& whole = *fit.summarised(request);
  Report report = fit.findings(request);
  report.add_remark(prior_conflict_text(whole.fit, whole.summary, prior_of_groups(whole.fit)));
  report = spelt(std::move(report), request.console.spelling());
  std::vector<Table> tables = report.sections.front().tables;
  // They send the reader to files.
  for (Table& table : tables) table.note.clear();
  std::string text = to_terminal(report, tables);
  for (const std::string& warning : report.warnings) text += "\nWarning: " + warning + "\n";
  return report.warnings.empty() && !report.assurance.empty()
             ? text + "\n" + report.assurance + "\n"
             : text;
}

std::string report_page(HostedFit& fit, const Request& request) {
  Report report = fit_report(fit.report_request(request), request.output().for_each());
  report.program = fit.is_from_outside() ? made_by() : made_by({fit.header().release});
  return to_html(spelt(std::move(report), request.console.spelling()));
}

/// New nodes without names are called new1, new2 and so on.
void name_new_nodes(Call& call) {
  for (auto& [argument, object] : call.objects) {
    auto* given = std::get_if<LayerVector>(&object);
    while (given != nullptr && given->names.size() < given->layers.size())
      given->names.push_back(fmt::format("new{}", given->names.size() + 1));
  }
}

}  // namespace

Frame table_of(HostedFit& fit, const std::string& name, Call call) {
  return serve(std::move(call), [&](const Request& request) -> Frame {
    if (auto frame = table_of_record(fit.record(request), name)) return std::move(*frame);
    const SummarisedFit& whole = *fit.summarised(request);
    if (name == "traces") return frame_of_traces(whole);
    if (name == "draws") return frame_of_array(unpacked_draws(whole.fit, request.monitor()));
    if (name == "similarity")
      return frame_of_array(
          similarity_of_nodes(whole.fit.trace(), whole.summary.similarity, request.monitor()));
    if (name == "unobserved" && request.options.is_on("similarity")) {
      FitReportRequest whatever_its_size = fit.report_request(request);
      whatever_its_size.similarity = true;
      return frame_of_file(fit_findings(whatever_its_size), "unobserved.csv");
    }
    const Report& findings = fit.findings(request);
    return name == "warnings" ? frame_of_array(spelt(findings, request.console.spelling()).warnings)
                              : frame_of_file(findings, name + ".csv");
  });
}

std::string text_of(HostedFit& fit, const std::string& name, Call call) {
  return serve(std::move(call), [&](const Request& request) {
    if (name == "answer") {
      const Report& findings = fit.findings(request);
      const std::string model = spelt(findings.model, request.console.spelling());
      return escape_terminal(findings.answer + (model.empty() ? "" : " " + model));
    }
    return name == "summary" ? summary_text(fit, request) : report_page(fit, request);
  });
}

Frames predict(HostedFit& fit, Call call) {
  name_new_nodes(call);
  call.options["quiet"] = "true";
  return serve(std::move(call), [&](const Request& request) {
    const Fit& unpacked = fit.summarised(request)->fit;
    if (unpacked.model() == nullptr)
      throw InputError("only a fit of one of our models can predict, and these are other draws");
    const PredictionRequest asked = prediction_request(request, unpacked, fit.record(request));
    const std::vector<std::string>& layers = asked.all.nodes.layer_names;
    for (auto layer = unpacked.data().nodes.layer_names.size(); layer < layers.size(); ++layer)
      request.console.warn(
          fmt::format("the layer \"{}\" is not in the fitted network, and is taken as a new one",
                      layers[layer]));
    const NewNodePrediction predicted = predict_new_nodes(asked, request.monitor());
    const Report report = prediction_findings(asked, predicted, request.monitor());
    for (const std::string& warning : report.warnings)
      request.console.warn(warning, Tone::failed_check);
    const auto similarity = predicted.prediction.similarity.cells();
    return Frames{
        {"nodes", frame_of_nodes(asked.all.nodes, "group", predicted.allocation)},
        {"edges", frame_of_file(report, "edges.csv")},
        {"scores", frame_of_file(report, "scores.csv")},
        {"similarity", frame_of_array(std::vector(similarity.begin(), similarity.end()))}};
  });
}

std::string embedded(const std::string& page) {
  std::string element =
      R"(<iframe sandbox title="pexsbm report" style="width:100%;height:44em;border:0" srcdoc=")";
  std::istringstream lines(page);
  for (std::string line; std::getline(lines, line);) element += escape_xml(line) + "&#10;";
  return element + "\"></iframe>";
}

std::string version() { return PEXSBM_VERSION; }

std::string options() { return option_table_text(); }

}  // namespace pexsbm::host
