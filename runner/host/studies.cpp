// Studies, and the other calls that give tables but no fit.

#include <fmt/format.h>

#include <numeric>

#include "analysis/report/study_report.hpp"
#include "analysis/tables/network_files.hpp"
#include "analysis/text/escape.hpp"
#include "core/support/order.hpp"
#include "experiments/readers/bytes/bytes.hpp"
#include "runner/host/frames.hpp"
#include "runner/host/hosted_fit.hpp"
#include "runner/outputs/study_outputs.hpp"
#include "runner/services/study_run.hpp"

namespace pexsbm::host {
namespace {

/// Nobody has seen the text that was made of a dict or a list, so its line is quoted.
InputError with_line_quoted(const InputError& error, std::string_view study) {
  constexpr std::string_view lead = "study:";
  const std::string_view message = error.what();
  if (!message.starts_with(lead) || study.size() < 2) return error;
  for (int line = std::atoi(error.what() + lead.size()); line > 1; --line)
    study.remove_prefix(study.find('\n') + 1);
  const std::string_view cause = message.substr(std::min(message.find(": "), message.size()));
  return InputError(
      fmt::format("study, at {}{}", shortened(study.substr(0, study.find('\n')), 60), cause));
}

ChosenStudy choose_study_or_text(const Request& request, const std::optional<std::string>& text) {
  try {
    return choose_study(request, text);
  } catch (const InputError& error) {
    throw text ? with_line_quoted(error, *text) : error;
  }
}

/// A spreadsheet may have saved it again in its own encoding.
Frame frame_of_results_file(const fs::path& path) {
  reading::Source source{path.string()};
  return frame_of_csv(reading::decode(read_file(path).value_or(""), std::nullopt, source),
                      source.name);
}

Frames frames_of_results(const StudyResults& results) {
  Report report;
  add_result_files(report, results);
  Frames frames;
  for (const ReportFile& file : report.files)
    frames[fs::path(file.name).stem()] = frame_of_file(report, file.name);
  return frames;
}

Frame frame_of_homophily(const DescribedPrior& asked) {
  std::vector<std::string> statements;
  std::vector<int> layers;
  std::vector<double> probabilities;
  for (const auto& [statement, holds] : homophily_conditions(asked.prior, asked.layer_sizes)) {
    for (int layer = 0; layer < count_of(holds); ++layer) {
      statements.push_back(statement);
      layers.push_back(layer + 1);
      probabilities.push_back(holds[layer]);
    }
  }
  return {{"condition", statements}, {"layer", layers}, {"probability", probabilities}};
}

FrameColumn lone_text(const std::string& name, const std::string& text) {
  return {name, std::vector{text}};
}

Frames frames_of_simulation(const Simulation& simulation) {
  const auto& [data, edges, structure, seed] = simulation;
  return {{"edges", frame_of_table(edge_list_data(data))},
          {"nodes", frame_of_nodes(data.nodes, "truth", data.nodes.truth)},
          {"seed", {lone_text("seed", std::to_string(seed))}},
          {"options", {lone_text("edges", edges), lone_text("structure", name_of(structure))}}};
}

}  // namespace

void run_study(Call call) {
  std::optional<std::string> text;
  if (const auto given = call.options.extract("study_text")) text = given.mapped();
  serve_call(std::move(call), [&](const Request& request) {
    const ChosenStudy chosen = choose_study_or_text(request, text);
    StudyRun(chosen, request).finish();
  });
}

Frames read_results(Call call) {
  return serve(std::move(call), [](const Request& request) {
    const RunDirectory directory(request.options.value("path"));
    if (directory.holds_study() && !do_tables_list_every_fit(directory))
      return frames_of_results(results_so_far(request));
    const bool is_ours = directory.holds_study() || fs::exists(directory.root() / "report.html");
    Frames frames;
    // A user's own tables may lie beside ours.
    for (const std::string& name : with_study_files(
             {"edges.csv", "scores.csv", "ranks.csv", "calibration.csv", "comparison.csv"})) {
      const fs::path path = directory.root() / name;
      if (is_ours && name.ends_with(".csv") && fs::exists(path))
        frames[path.stem()] = frame_of_results_file(path);
    }
    if (frames.empty()) throw InputError(directory.root().string() + " holds no results");
    return frames;
  });
}

Frames describe_prior(Call call) {
  return serve(std::move(call), [](const Request& request) {
    const DescribedPrior asked = pexsbm::describe_prior(request);
    const PriorImplications& implied = asked.implied;
    std::vector<int> groups =
        counting(std::reduce(asked.layer_sizes.begin(), asked.layer_sizes.end()), 1);
    std::vector<double> law(implied.groups.begin() + 1, implied.groups.end());
    law.resize(groups.size());
    Frame parameters{lone_text("prior", asked.prior.name)};
    for (const auto& [name, value] : asked.prior.parameters) {
      const double* number = std::get_if<double>(&value);
      parameters.push_back(number != nullptr ? FrameColumn{name, std::vector{*number}}
                                             : lone_text(name, to_text(value)));
    }
    return Frames{{"groups", {{"groups", groups}, {"probability", law}}},
                  {"implied",
                   {{"mean_groups", std::vector{implied.mean_groups}},
                    {"together_within", std::vector{implied.together_within}},
                    {"together_across", std::vector{implied.together_across}}}},
                  {"parameters", parameters},
                  {"homophily", frame_of_homophily(asked)}};
  });
}

Frames simulate(Call call) {
  return serve(std::move(call), [](const Request& request) {
    return frames_of_simulation(simulate_network(request));
  });
}

Frames simulate_from(HostedFit& fit, Call call) {
  return serve(std::move(call), [&](const Request& request) {
    return frames_of_simulation(simulate_from_fit(request, fit.unpacked(request)));
  });
}

Frame compare(const std::vector<FitHandle>& fits, Call call) {
  return serve(std::move(call), [&](const Request& request) {
    const auto names =
        request.options.get<std::vector<std::string>>("fits").value_or(std::vector<std::string>());
    if (names.size() != fits.size()) throw InputError("the name of a fit must be one line");
    std::vector<NamedFit> named;
    named.reserve(fits.size());
    for (const FitHandle& fit : fits)
      named.push_back(
          {names[named.size()], fit->unpacked(request), fit->record(request).summary.measures});
    const Report report = comparison_report(named, request.output().threads, request.monitor());
    request.console.note(report.answer);
    for (const std::string& warning : report.warnings)
      request.console.warn(warning, Tone::failed_check);
    return frame_of_file(report, "comparison.csv");
  });
}

}  // namespace pexsbm::host
