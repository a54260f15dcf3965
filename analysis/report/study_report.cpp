#include "analysis/report/study_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/text/escape.hpp"

#include "analysis/report/rankings.hpp"
#include "core/model/errors.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

constexpr int most_data_with_figures = 16;
constexpr int most_methods_with_traces = 3;

/// A study has many figures of each kind, so their files' names say whose they are.
std::vector<Figure> prefixed(const std::string& prefix, std::vector<Figure> figures) {
  for (Figure& figure : figures) figure.name = prefix + "-" + figure.name;
  return figures;
}

class StudyReporter {
 public:
  StudyReporter(const StudyReportRequest& request, const ForEach& for_each)
      : request_(request),
        results_(request.results),
        cells_(results_.cells()),
        for_each_(for_each),
        rankings_(request, for_each) {}

  Report report() {
    const auto done = std::count_if(results_.rows.begin(), results_.rows.end(),
                                    [](const ResultRow& row) { return row.done; });
    report_.title = request_.title;
    report_.answer = fmt::format("{} of {}, from seed {}.", count_noun(done, "fit"),
                                 count_noun(results_.method_names.size(), "method"), request_.seed);
    count_flagged();
    count_near_ties();
    for (const TableView& view : request_.views) {
      if (report_.sections.empty() || report_.sections.back().title != view.title)
        report_.sections.push_back({view.title});
      add_view(view);
    }
    draw_figures(jobs_, for_each_, report_);
    if (report_.sections.size() == 1) report_.sections.front().title = "Results";
    report_.files.push_back(ReportFile::of("differences.csv", differences_csv(results_)));
    rankings_.add_to(report_);
    return std::move(report_);
  }

 private:
  int index_of(const ResultRow* row) const { return static_cast<int>(row - results_.rows.data()); }

  void count_flagged() {
    int checked = 0;
    int flagged = 0;
    bool plain_gibbs = false;
    bool in_rounds = false;
    for (const ResultRow& row : results_.rows) {
      checked += row.measures.has(Measure::loss) ? 1 : 0;
      if (convergence_problem(row.measures).empty()) continue;
      ++flagged;
      const std::optional<ModelMethod> model = request_.settings_of(index_of(&row)).model;
      plain_gibbs = plain_gibbs || (model && model->sampler.kind == SamplerKind::gibbs);
      in_rounds = in_rounds || (model && model->sampler.goes_in_rounds());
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
        "try {}{}",
        flagged, count_noun(checked, "sampled fit"), plain_gibbs ? R"(kind = "auto" or )" : "",
        in_rounds ? "a larger --effort" : "more sweeps"));
  }

  void count_near_ties() {
    const auto ties =
        std::count_if(results_.rows.begin(), results_.rows.end(),
                      [](const auto& row) { return row.measures[Measure::near_tie] == 1; });
    if (ties == 0) return;
    report_.answer += fmt::format(
        " In {}, another number of groups is a near tie; see near_tie in replicates.csv.",
        count_noun(ties, "fit"));
  }

  void add_view(const TableView& view) {
    const std::vector<ResultCell> cells = cells_in(view, cells_);
    if (cells.empty()) return;
    std::vector<Table>& tables = report_.sections.back().tables;
    tables.push_back(means_table(results_, view, cells));
    tables.push_back(differences_table(results_, view, cells));
    if (std::count(illustrated_.begin(), illustrated_.end(), view.data) > 0) return;
    illustrated_.push_back(view.data);
    if (cells.front().size == cells.back().size)
      tables.insert(tables.end(), {rankings_.by_waic(cells), rankings_.by_hidden_pairs(cells)});
    if (illustrated_.size() <= most_data_with_figures) plan_figures(cells);
  }

  /// Box plots over the replicates, and the first replicate at the middle size as an example.
  void plan_figures(const std::vector<ResultCell>& cells) {
    const int section = count_of(report_.sections) - 1;
    const std::string& data = results_.data_names[cells.front().data];
    const bool several_sizes = cells.front().size != cells.back().size;
    if (!cells.front().values(Measure::vi).empty() &&
        (several_sizes || cells.front().rows.size() > 1)) {
      jobs_.push_back({section, data, [this, cells, data] {
                         return prefixed(safe_file_name(data),
                                         {box_plot_figure(results_, cells, Measure::vi,
                                                          "Distance to the truth: " + data)});
                       }});
    }
    if (several_sizes && request_.has_several_tables) return;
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
    const std::string network =
        fmt::format("{}, replicate {}", results_.data_names[row->data], row->replicate);
    const std::string subject = fmt::format("{}, {}", results_.method_names[row->method], network);
    jobs_.push_back(
        {section, subject, [=, this] { return draw_example(row, in_full, network, subject); }});
  }

  std::vector<Figure> draw_example(const ResultRow* row, bool in_full, const std::string& network,
                                   const std::string& subject) const {
    const std::string data = safe_file_name(results_.data_names[row->data]);
    const auto [draws, estimate] = request_.load(index_of(row));
    const FitSettings settings = request_.settings_of(index_of(row));
    std::vector<Figure> figures;
    const auto add = [&](const std::string& prefix, std::vector<Figure> more) {
      for (Figure& figure : prefixed(prefix, std::move(more))) figures.push_back(std::move(figure));
    };
    if (in_full) {
      const Fit fit(draws, settings);
      add(data, data_figures(fit, estimate, network));
      const Certainty certainty =
          fit.trace().chains() > 1 ? certainty_of(fit.trace(), estimate) : Certainty{};
      add(data, posterior_figures(fit, estimate, certainty, prior_of_groups(fit), subject));
    }
    add(data + "+" + safe_file_name(results_.method_names[row->method]),
        chain_figures(*draws, end_to_end(draws->chains, &ChainDraws::log_likelihood),
                      settings.model ? &*settings.model : nullptr, subject));
    return figures;
  }

  const StudyReportRequest& request_;
  const StudyResults& results_;
  std::vector<ResultCell> cells_;
  const ForEach& for_each_;
  Report report_;
  std::vector<int> illustrated_;
  std::vector<FigureJob> jobs_;
  Rankings rankings_;
};

}  // namespace

Report study_report(const StudyReportRequest& request, const ForEach& for_each) {
  return StudyReporter(request, for_each).report();
}

void add_result_files(Report& report, const StudyResults& results) {
  report.files.insert(report.files.begin(),
                      {ReportFile::of("replicates.csv", replicates_csv(results)),
                       ReportFile::of("summary.csv", summary_csv(results)),
                       ReportFile::of("timings.csv", timings_csv(results))});
}

}  // namespace pexsbm
