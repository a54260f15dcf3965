#include "runner/results/outputs.hpp"

#include <fmt/format.h>

#include "analysis/tables/fit_tables.hpp"
#include "analysis/text/escape.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

StudyResults results_of(const Ledger& ledger) {
  StudyResults results;
  for (const DataEntry& entry : ledger.study.data) results.data_names.push_back(entry.name);
  for (const Method& method : ledger.study.methods) results.method_names.push_back(method.name);
  results.rows.reserve(ledger.fits.size());
  for (std::size_t i = 0; i < ledger.fits.size(); ++i) {
    const PlannedFit& fit = ledger.fits[i];
    results.rows.push_back({fit.data, fit.size, fit.replicate, fit.method,
                            ledger.outcomes[i].has_measures, ledger.outcomes[i].measures});
  }
  return results;
}

std::string timings_csv(const Ledger& ledger) {
  std::string csv = "data,size,replicate,method,sampling_seconds,summary_seconds\n";
  for (std::size_t i = 0; i < ledger.fits.size(); ++i) {
    const PlannedFit& fit = ledger.fits[i];
    const FitOutcome& outcome = ledger.outcomes[i];
    if (!outcome.has_measures) continue;
    csv += fmt::format("{},{},{},{},{:.6f},{:.6f}\n", csv_text(ledger.study.data[fit.data].name),
                       fit.size, fit.replicate, csv_text(ledger.study.methods[fit.method].name),
                       outcome.sampling_seconds, outcome.summary_seconds);
  }
  return csv;
}

/// They would mislead once a study has grown past one fit.
void remove_single_fit_outputs(const fs::path& root) {
  if (!fs::exists(root / "partition.csv")) return;
  for (const char* name : {"similarity.csv", "credible_ball.csv", "details.csv", "partition.csv"})
    fs::remove(root / name);
  for (const char* name :
       {"truth", "adjacency", "trace", "network", "similarity", "blocks", "groups"}) {
    fs::remove(root / "figures" / (std::string(name) + ".svg"));
  }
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

}  // namespace

void publish_report(const fs::path& directory, Report& report, const std::vector<Table>& printed,
                    int threads, Console& console) {
  report.program = "pexsbm " PEXSBM_VERSION;
  std::vector<std::function<void()>> writes{
      [&] { write_file(directory / "report.html", to_html(report), false); },
      [&] { write_file(directory / "tables.md", to_markdown(report), false); },
      [&] { write_file(directory / "tables.tex", to_latex_document(report.tables()), false); }};
  for (const Section& section : report.sections) {
    for (const Figure& figure : section.figures) {
      writes.emplace_back(
          [&] { write_file(directory / "figures" / (figure.name + ".svg"), figure.svg, false); });
    }
  }
  for_each_in_parallel(count_of(writes), threads, [&](int index) { writes[index](); });

  fmt::print("{}\n", escape_terminal(report.answer));
  for (const Table& table : printed) fmt::print("\n{}", to_terminal(table));
  std::fflush(stdout);
  for (const std::string& warning : report.warnings) console.warn(warning);
  console.note(fmt::format("Results are in {}; report.html shows them.", directory.string()));
}

void write_similarity(const fs::path& directory, const Trace& trace, const Similarity* known,
                      const NodeTable& nodes, const Grid<double>& predicted,
                      const OutputOptions& options, Console& console) {
  if (nodes.size() > max_nodes_for_similarity_csv && !options.similarity) {
    return console.note(
        fmt::format("similarity.csv is left out above {} nodes; --similarity writes it.",
                    max_nodes_for_similarity_csv));
  }
  std::optional<Similarity> computed;
  const Similarity& similarity =
      known != nullptr && known->has_matrix() ? *known : computed.emplace(trace);
  AtomicFile file(directory / "similarity.csv");
  write_matrix_csv(
      nodes,
      [&](int u, int v) {
        const int later = std::max(u, v);
        return later < trace.nodes() ? similarity.of_nodes(u, v)
                                     : predicted[later - trace.nodes()][std::min(u, v)];
      },
      [&](std::string_view text) { file.write(text); });
  file.commit(false);
}

void write_outputs(Ledger& ledger, const OutputOptions& options, Console& console) {
  const fs::path& root = ledger.directory.root();
  const StudyResults results = results_of(ledger);
  write_file(root / "replicates.csv", replicates_csv(results), false);
  write_file(root / "summary.csv", summary_csv(results), false);
  write_file(root / "timings.csv", timings_csv(ledger), false);

  const bool finished = ledger.count(FitState::done) == count_of(ledger.fits);
  const bool single = finished && ledger.fits.size() == 1;
  if (ledger.fits.size() > 1) remove_single_fit_outputs(root);
  if (single && !ledger.only_fit) ledger.summarise_again(options.threads);
  Report report = single ? report_on_fit(ledger, options, console)
                         : report_on_study(ledger, results, options.threads);
  if (!finished) report.warnings.insert(report.warnings.begin(), unfinished_warning(ledger));
  if (fs::exists(ledger.directory.study_file())) report.settings = to_toml(ledger.study);

  publish_report(root, report, single ? report.sections.front().tables : report.tables(),
                 options.threads, console);
}

}  // namespace pexsbm
