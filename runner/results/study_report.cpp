#include <fmt/format.h>

#include <algorithm>

#include "analysis/tables/study_tables.hpp"
#include "analysis/text/escape.hpp"
#include "analysis/waic/waic.hpp"
#include "core/model/registry.hpp"
#include "runner/results/fit_figures.hpp"
#include "runner/results/outputs.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

constexpr int most_data_with_figures = 16;
constexpr int most_methods_with_traces = 3;
constexpr int most_nodes_for_waic_errors = 4000;

/// Figures are drawn in parallel, and then put in their sections in this order.
struct FigureJob {
  int section;
  std::string prefix;
  std::function<std::vector<Figure>()> draw;
  std::vector<Figure> drawn = {};
};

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

class StudyReporter {
 public:
  StudyReporter(const Ledger& ledger, const StudyResults& results, int threads)
      : ledger_(ledger), results_(results), cells_(results.cells()), threads_(threads) {}

  Report report() {
    const Study& study = ledger_.study;
    report_.title = study.title;
    report_.answer =
        fmt::format("{} of {}, from seed {}.", count_noun(ledger_.count(FitState::done), "fit"),
                    count_noun(count_of(study.methods), "method"), study.seed);
    count_flagged();
    for (const TableSpec& spec : study.tables.empty()
                                     ? std::vector<TableSpec>{{study.title, {}, {}, {}, {}}}
                                     : study.tables) {
      if (report_.sections.empty() || report_.sections.back().title != spec.title)
        report_.sections.push_back({spec.title});
      for (const TableView& view : views_of(study, spec)) add_view(view);
    }
    for_each_in_parallel(count_of(jobs_), threads_,
                         [&](int index) { jobs_[index].drawn = jobs_[index].draw(); });
    for (FigureJob& job : jobs_) {
      for (Figure& figure : job.drawn) {
        figure.name = job.prefix + "-" + figure.name;
        report_.sections[job.section].figures.push_back(std::move(figure));
      }
    }
    if (report_.sections.size() == 1) report_.sections.front().title = "Results";
    return std::move(report_);
  }

  const std::string& ranking_rows() const { return ranking_rows_; }

 private:
  int index_of(const ResultRow* row) const { return static_cast<int>(row - results_.rows.data()); }

  void count_flagged() {
    int checked = 0;
    int flagged = 0;
    bool plain_gibbs = false;
    for (const ResultRow& row : results_.rows) {
      checked += row.measures.has(Measure::loss) ? 1 : 0;
      if (convergence_problem(row.measures).empty()) continue;
      ++flagged;
      const ModelMethod* model = ledger_.study.methods[row.method].model();
      plain_gibbs = plain_gibbs || (model != nullptr && model->sampler.kind == SamplerKind::gibbs);
    }
    if (checked > 0)
      report_.assurance =
          fmt::format("None of the {} with draws was flagged by the checks of convergence.",
                      count_noun(checked, "fit"));
    if (checked > 0 && flagged == 0)
      report_.answer += fmt::format(" 0 of {} flagged for convergence.", checked);
    if (flagged == 0) return;
    report_.warnings.push_back(fmt::format(
        "{} of {} flagged for convergence; see rhat, ess and similarity_gap in replicates.csv, and "
        "try {}more sweeps",
        flagged, count_noun(checked, "sampled fit"), plain_gibbs ? R"(kind = "auto" or )" : ""));
  }

  void add_view(const TableView& view) {
    const std::vector<ResultCell> cells = cells_in(view, cells_);
    if (cells.empty()) return;
    std::vector<Table>& tables = report_.sections.back().tables;
    tables.push_back(means_table(results_, view, cells));
    tables.push_back(differences_table(results_, view, cells));
    if (std::count(illustrated_.begin(), illustrated_.end(), view.data) > 0) return;
    illustrated_.push_back(view.data);
    if (cells.front().size == cells.back().size && cells.front().rows.size() == 1)
      tables.push_back(rank_by_waic(cells));
    if (illustrated_.size() <= most_data_with_figures) plan_figures(cells);
  }

  Table rank_by_waic(const std::vector<ResultCell>& cells) {
    std::vector<const ResultRow*> rows;
    // A density of real weights cannot be compared with a probability.
    const auto is_density = [&](const ResultRow* row) {
      const ModelMethod* model = ledger_.study.methods[row->method].model();
      return (model != nullptr ? model->edges.kind().domain
                               : ledger_.study.data[row->data].read.domain) == WeightDomain::real;
    };
    for (const ResultCell& cell : cells) {
      const ResultRow* row = cell.rows.front();
      if (row->measures.has(Measure::waic) &&
          (rows.empty() || is_density(row) == is_density(rows[0])))
        rows.push_back(row);
    }
    if (rows.size() < 2) return {};
    std::stable_sort(rows.begin(), rows.end(), [](auto* a, auto* b) {
      return a->measures[Measure::waic] < b->measures[Measure::waic];
    });
    const auto terms_of = [&](const ResultRow* row) {
      const LoadedFit fit(load_fit(ledger_.files(index_of(row)).path()));
      return pointwise_waic(fit.trace(), fit.network(), *fit.likelihood());
    };
    const bool affordable = rows[0]->size <= most_nodes_for_waic_errors;
    const std::vector<double> best = affordable ? terms_of(rows[0]) : std::vector<double>();
    std::vector<RankedMethod> ranking(rows.size());
    for_each_in_parallel(count_of(rows), threads_, [&](int i) {
      const double value = rows[i]->measures[Measure::waic];
      ranking[i] = {results_.method_names[rows[i]->method], value,
                    value - rows[0]->measures[Measure::waic],
                    i == 0       ? 0
                    : affordable ? waic_difference_error(terms_of(rows[i]), best)
                                 : not_a_number};
    });
    const std::string& data = results_.data_names[rows[0]->data];
    for (int i = 0; i < count_of(ranking); ++i) {
      ranking_rows_ += fmt::format("{},{},{},{},{},{}\n", csv_text(data), i + 1,
                                   csv_text(ranking[i].name), csv_number(ranking[i].waic),
                                   csv_number(ranking[i].difference), csv_number(ranking[i].error));
    }
    return ranking_table(data, ranking);
  }

  /// Box plots over the replicates, and the first replicate at the middle size as an example.
  void plan_figures(const std::vector<ResultCell>& cells) {
    const int section = count_of(report_.sections) - 1;
    const std::string& data = results_.data_names[cells.front().data];
    const bool several_sizes = cells.front().size != cells.back().size;
    if (!cells.front().values(Measure::vi).empty() &&
        (several_sizes || cells.front().rows.size() > 1)) {
      jobs_.push_back({section, safe_file_name(data), [this, cells, data] {
                         return std::vector{box_plot_figure(results_, cells, Measure::vi,
                                                            "Distance to the truth: " + data)};
                       }});
    }
    if (several_sizes && ledger_.study.tables.size() > 1) return;
    std::vector<const ResultRow*> examples;
    for (const ResultCell& cell : cells) {
      if (cell.size == cells[cells.size() / 2].size && cell.rows.front()->done)
        examples.push_back(cell.rows.front());
    }
    const auto sampled = std::stable_partition(examples.begin(), examples.end(), [](auto* row) {
      return row->measures.has(Measure::loss);
    });
    const auto count = std::clamp<std::ptrdiff_t>(
        sampled - examples.begin(), examples.empty() ? 0 : 1, most_methods_with_traces);
    for (int i = 0; i < count; ++i) plan_example(section, examples[i], i == 0);
  }

  void plan_example(int section, const ResultRow* row, bool in_full) {
    const std::string& data = results_.data_names[row->data];
    const std::string& method = results_.method_names[row->method];
    const std::string network = fmt::format("{}, replicate {}", data, row->replicate);
    const std::string subject = fmt::format("{}, {}", method, network);
    const fs::path path = ledger_.files(index_of(row)).path();
    if (in_full) {
      jobs_.push_back({section, safe_file_name(data), [=] {
                         const LoadedFit fit(load_fit(path));
                         std::vector<Figure> figures = data_figures(fit, network);
                         for (Figure& figure : posterior_figures(fit, subject))
                           figures.push_back(std::move(figure));
                         return figures;
                       }});
    }
    jobs_.push_back({section, safe_file_name(data) + "+" + safe_file_name(method),
                     [=] { return chain_figures(load_fit(path), subject); }});
  }

  const Ledger& ledger_;
  const StudyResults& results_;
  std::vector<ResultCell> cells_;
  int threads_;
  Report report_;
  std::vector<int> illustrated_;
  std::vector<FigureJob> jobs_;
  std::string ranking_rows_;
};

}  // namespace

Report report_on_study(const Ledger& ledger, const StudyResults& results, int threads) {
  const fs::path& root = ledger.directory.root();
  StudyReporter reporter(ledger, results, threads);
  Report report = reporter.report();
  write_file(root / "differences.csv", differences_csv(results), false);
  if (reporter.ranking_rows().empty()) {
    std::error_code ignored;
    fs::remove(root / "waic_ranking.csv", ignored);
  } else {
    write_file(root / "waic_ranking.csv",
               "data,rank,method,waic,difference,se\n" + reporter.ranking_rows(), false);
  }
  return report;
}

}  // namespace pexsbm
