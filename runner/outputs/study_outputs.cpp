#include "runner/outputs/study_outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/report/fit_report.hpp"
#include "analysis/report/study_report.hpp"
#include "analysis/tables/caveats.hpp"
#include "core/support/order.hpp"
#include "core/support/registry.hpp"
#include "core/text/words.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/outputs/advised_commands.hpp"
#include "runner/outputs/without_folders.hpp"
#include "runner/schedule/generated_networks.hpp"

namespace pexsbm {
namespace {

int method_named(const Study& study, const std::string& name) {
  return static_cast<int>(entry_named(study.methods, name) - study.methods.data());
}

std::vector<int> methods_of(const Study& study, const Selection& chosen) {
  std::vector<int> methods = counting(chosen.methods.empty() ? study.methods.size() : 0);
  for (const std::string& name : chosen.methods) methods.push_back(method_named(study, name));
  return methods;
}

void add_views(const Study& study, const TableSpec& spec, std::vector<TableView>& views) {
  TableView view{spec.title, 0, methods_of(study, spec), {}, {}};
  for (const std::string& name : spec.measures) view.measures.push_back(measure_named(name));
  for (view.data = 0; view.data < count_of(study.data); ++view.data) {
    if (!spec.has_data(study.data[view.data].name)) continue;
    views.push_back(view);
    for (const Quote& quote : spec.quotes) {
      if (quote.data == study.data[view.data].name)
        views.back().quotes[{method_named(study, quote.method), measure_named(quote.measure)}] =
            quote.text;
    }
  }
}

void add_views(const Study& study, const FigureSpec& spec, std::vector<FigureView>& views) {
  FigureView view{spec.title, 0, methods_of(study, spec), measure_named(spec.measure),
                  StudyAxis::named(spec.x)};
  if (!spec.y.empty()) view.y = StudyAxis::named(spec.y);
  if (!spec.minus.empty()) view.minus = method_named(study, spec.minus);
  for (view.data = 0; view.data < count_of(study.data); ++view.data) {
    if (spec.shows(study.data[view.data])) views.push_back(view);
  }
}

StudyReportRequest request_for(const Ledger& ledger, const StudyResults& results) {
  const Study& study = ledger.study;
  StudyReportRequest request{results, study.title, study.seed, {}, study.tables.size() > 1};
  if (study.tables.empty()) add_views(study, TableSpec{{study.title}}, request.views);
  for (const TableSpec& spec : study.tables) add_views(study, spec, request.views);
  for (const FigureSpec& spec : study.figures) add_views(study, spec, request.figures);
  for (int data = 0; data < count_of(study.data); ++data) {
    if (study.data[data].origin() == Origin::prior) request.data_from_prior.insert(data);
    if (const auto& precision = study.data[data].precision)
      request.targets[data] = {measure_named(precision->measure), precision->se};
  }
  if (fs::exists(ledger.directory.study_file())) {
    request.command_with = [&](const std::string& options) {
      return command_with(ledger.directory, options, "-converged");
    };
  }
  request.key_of = [&](int index) { return key_of(study, ledger.fits[index]); };
  request.settings_of = [&](int index) {
    const PlannedFit& fit = ledger.fits[index];
    return fit_settings(study.methods[fit.method], study.data[fit.data].edges);
  };
  request.load = [&](int index) {
    const FitRecord record = StoredFile::read_intact(ledger.files(index).path()).record();
    if (record.summary.version == summary_version)
      return StoredDraws{record.draws, record.summary.estimate};
    // The file is write-protected.
    const Fit fit(record.draws, fit_settings(record.header));
    return StoredDraws{record.draws, fit.summarise(1).estimate};
  };
  return request;
}

/// Files of an earlier report that may be out of date, as when a study has grown past one fit.
std::vector<std::string> optional_files(const Ledger& ledger) {
  std::vector<std::string> names{"waic_ranking.csv", "hidden_ranking.csv"};
  if (ledger.fits.size() == 1 || !fs::exists(ledger.directory.root() / "partition.csv"))
    return names;
  for (const std::string name : {"truth", "adjacency", "trace", "network", "similarity", "blocks",
                                 "groups", "degrees", "weights"}) {
    names.push_back("figures/" + name + ".svg");
    for (int relation = 1; relation <= most_relations_drawn; ++relation)
      names.push_back(fmt::format("figures/{}-{}.svg", name, relation));
  }
  return with_fit_files(std::move(names));
}

std::string unfinished_warning(const Ledger& ledger) {
  std::vector<std::string> parts;
  for (const auto& [state, word] : fit_state_names) {
    if (state != FitState::done && ledger.count(state) > 0)
      parts.push_back(fmt::format("{} {}", ledger.count(state), word));
  }
  return fmt::format("the study is unfinished: {} of {} done ({}), and n counts only those",
                     ledger.count(FitState::done), count_noun(count_of(ledger.fits), "fit"),
                     fmt::join(parts, ", "));
}

/// Of a CSV file that we wrote, without its header.
int count_rows(std::string_view text) {
  int lines = 0;
  bool is_quoted = false;
  for (const char letter : text) {
    is_quoted = is_quoted != (letter == '"');
    lines += letter == '\n' && !is_quoted ? 1 : 0;
  }
  return lines - 1;
}

}  // namespace

StudyResults results_of(const Ledger& ledger) {
  StudyResults results;
  for (const DataEntry& entry : ledger.study.data) {
    if (entry.origin() == Origin::scenario)
      results.data_from_scenario.insert(count_of(results.data_names));
    results.data_names.push_back(entry.name);
  }
  results.method_names = names_in(ledger.study.methods);
  results.rows.reserve(ledger.fits.size());
  for (std::size_t i = 0; i < ledger.fits.size(); ++i) {
    const PlannedFit& fit = ledger.fits[i];
    const FitOutcome& outcome = ledger.outcomes[i];
    results.rows.push_back({fit.data, fit.size, fit.replicate, fit.method, outcome.has_measures,
                            outcome.measures, outcome.sampling_seconds, outcome.summary_seconds,
                            fit.levels, outcome.release,
                            ledger.study.data[fit.data].hide != 0 &&
                                ledger.study.methods[fit.method].baseline() != nullptr});
    if (outcome.has_measures) results.releases.insert(outcome.release);
  }
  return results;
}

bool do_tables_list_every_fit(const RunDirectory& directory) {
  return count_rows(read_file(directory.root() / "replicates.csv").value_or("")) ==
         count_of(directory.fit_files());
}

bool are_tables_current(const RunDirectory& directory) {
  std::error_code missing;
  const auto written = fs::last_write_time(directory.root() / "report.html", missing);
  const auto is_older = [&](const fs::path& path) {
    return !missing && fs::last_write_time(path, missing) <= written;
  };
  const std::vector<fs::path> fits = directory.fit_files();
  // A fit can be older than tables that lack it, as when it was copied in.
  return is_older(directory.study_file()) && std::all_of(fits.begin(), fits.end(), is_older) &&
         do_tables_list_every_fit(directory);
}

void write_outputs(const Ledger& ledger, const std::optional<SummarisedFit>& only_fit,
                   const OutputOptions& options, Console& console) {
  const Study& study = ledger.study;
  refuse_copied_networks(ledger);
  const StudyResults results = results_of(ledger);
  const bool single = only_fit && ledger.fits.size() == 1;
  Report report = single
                      ? fit_report({only_fit->fit, only_fit->summary, study.title,
                                    study.methods[ledger.fits[0].method].name, options.similarity},
                                   options.for_each())
                      : study_report(request_for(ledger, results), options.for_each());
  if (single) {
    const std::string caveats = caveats_on_origin(results, {results.rows.data()});
    if (!caveats.empty()) report.add_caveat(as_note(caveats));
  }
  add_result_files(report, results);
  if (ledger.count(FitState::done) < count_of(ledger.fits)) {
    report.warnings.insert(report.warnings.begin(), unfinished_warning(ledger));
    report.next_step = "To finish it: " + finishing_command(ledger.directory);
  }
  report.program = made_by(results.releases);
  if (fs::exists(ledger.directory.study_file())) report.settings = to_toml(without_folders(study));
  publish_report(ledger.directory.root(), report,
                 single ? report.sections.front().tables : report.tables(), optional_files(ledger),
                 options, console);
}

}  // namespace pexsbm
