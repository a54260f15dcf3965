#include "runner/outputs/study_outputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/report/fit_report.hpp"
#include "analysis/report/study_report.hpp"
#include "core/model/registry.hpp"
#include "core/text/words.hpp"
#include "experiments/study/write_study.hpp"

namespace pexsbm {
namespace {

StudyResults results_of(const Ledger& ledger) {
  StudyResults results;
  for (const DataEntry& entry : ledger.study.data) results.data_names.push_back(entry.name);
  for (const Method& method : ledger.study.methods) results.method_names.push_back(method.name);
  results.rows.reserve(ledger.fits.size());
  for (std::size_t i = 0; i < ledger.fits.size(); ++i) {
    const PlannedFit& fit = ledger.fits[i];
    const FitOutcome& outcome = ledger.outcomes[i];
    results.rows.push_back({fit.data, fit.size, fit.replicate, fit.method, outcome.has_measures,
                            outcome.measures, outcome.sampling_seconds, outcome.summary_seconds});
  }
  return results;
}

std::vector<TableView> views_of(const Study& study, const TableSpec& spec) {
  TableView view{spec.title, 0, {}, {}, {}};
  for (const std::string& name : spec.methods)
    view.methods.push_back(
        static_cast<int>(entry_named(study.methods, name) - study.methods.data()));
  for (int method = 0; spec.methods.empty() && method < count_of(study.methods); ++method)
    view.methods.push_back(method);
  for (const std::string& name : spec.measures)
    view.measures.push_back(find_named(measure_infos(), name, "measure").measure);
  std::vector<TableView> views;
  for (view.data = 0; view.data < count_of(study.data); ++view.data) {
    if (!spec.data.empty() && !contains(spec.data, study.data[view.data].name)) continue;
    views.push_back(view);
    for (const Quote& quote : spec.quotes) {
      if (quote.data != study.data[view.data].name) continue;
      const auto method =
          static_cast<int>(entry_named(study.methods, quote.method) - study.methods.data());
      views.back().quotes[{method, find_named(measure_infos(), quote.measure, "measure").measure}] =
          quote.text;
    }
  }
  return views;
}

StudyReportRequest request_for(const Ledger& ledger, const StudyResults& results) {
  const Study& study = ledger.study;
  StudyReportRequest request{results, study.title, study.seed, {}, study.tables.size() > 1};
  std::vector<TableSpec> specs = study.tables;
  if (specs.empty()) specs.push_back({study.title, {}, {}, {}, {}});
  for (const TableSpec& spec : specs) {
    for (TableView& view : views_of(study, spec)) request.views.push_back(std::move(view));
  }
  request.settings_of = [&](int index) {
    const PlannedFit& fit = ledger.fits[index];
    return fit_settings(study.methods[fit.method], study.data[fit.data].edges);
  };
  request.load = [&](int index) {
    const FitRecord record = StoredFile::read_intact(ledger.files(index).path()).record();
    if (record.summary.version == summary_version)
      return StoredDraws{record.draws, record.summary.estimate};
    // The file is write-protected.
    const Fit fit(record.draws, fit_settings(record.header.method, record.header.edges));
    return StoredDraws{record.draws, fit.summarise(1).estimate};
  };
  return request;
}

/// What a study may have had and have no longer, as when it has grown past one fit.
std::vector<std::string> passing_files(const Ledger& ledger) {
  std::vector<std::string> names{"waic_ranking.csv", "hidden_ranking.csv"};
  if (ledger.fits.size() == 1 || !fs::exists(ledger.directory.root() / "partition.csv"))
    return names;
  for (const std::string name :
       {"truth", "adjacency", "trace", "network", "similarity", "blocks", "groups"}) {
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
  return fmt::format(
      "the study is unfinished: {} of {} done ({}), and n counts only those. To finish it: {}",
      ledger.count(FitState::done), count_noun(count_of(ledger.fits), "fit"),
      fmt::join(parts, ", "), finishing_command(ledger.directory));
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

bool are_tables_current(const RunDirectory& directory) {
  std::error_code missing;
  const auto written = fs::last_write_time(directory.root() / "report.html", missing);
  const auto is_older = [&](const fs::path& path) {
    return !missing && fs::last_write_time(path, missing) <= written;
  };
  const std::vector<fs::path> fits = directory.fit_files();
  // A fit can be older than tables that lack it, as when it was copied in.
  return is_older(directory.study_file()) && std::all_of(fits.begin(), fits.end(), is_older) &&
         count_rows(read_file(directory.root() / "replicates.csv").value_or("")) == count_of(fits);
}

void write_outputs(const Ledger& ledger, const std::optional<SummarisedFit>& only_fit,
                   const OutputOptions& options, Console& console) {
  const Study& study = ledger.study;
  const StudyResults results = results_of(ledger);
  const bool single = only_fit && ledger.fits.size() == 1;
  Report report = single
                      ? fit_report({only_fit->fit, only_fit->summary, study.title,
                                    study.methods[ledger.fits[0].method].name, options.similarity},
                                   options.for_each())
                      : study_report(request_for(ledger, results), options.for_each());
  add_result_files(report, results);
  if (ledger.count(FitState::done) < count_of(ledger.fits))
    report.warnings.insert(report.warnings.begin(), unfinished_warning(ledger));
  if (fs::exists(ledger.directory.study_file())) report.settings = to_toml(study);
  publish_report(ledger.directory.root(), report,
                 single ? report.sections.front().tables : report.tables(), passing_files(ledger),
                 options, console);
}

}  // namespace pexsbm
