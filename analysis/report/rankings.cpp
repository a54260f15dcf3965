#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/report/study_sections.hpp"
#include "analysis/scores/paired_scores.hpp"
#include "analysis/tables/caveats.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {
namespace {

/// Those that have the measure, by its mean times `sign`, the least first.
std::vector<ResultCell> ranked_by(const StudyReportRequest& request,
                                  const std::vector<ResultCell>& cells, Measure measure,
                                  double sign) {
  // A density of real weights cannot be compared with a probability.
  const auto is_density = [&](const ResultCell& cell) {
    const auto edges = request.settings_of(request.results.index_of(cell.rows.front())).edges;
    return edges && edges->kind().domain == WeightDomain::real;
  };
  std::vector<ResultCell> ranking;
  for (const ResultCell& cell : cells) {
    if (!cell.values(measure).empty() &&
        (ranking.empty() || is_density(cell) == is_density(ranking[0])))
      ranking.push_back(cell);
  }
  std::ranges::stable_sort(ranking, {},
                           [&](const ResultCell& cell) { return sign * cell.mean(measure); });
  return ranking;
}

/// The standard error of each fit's difference from the first, from its spread over the pairs. It
/// is not a number where a fit cannot be read.
std::vector<double> errors_over_pairs(const StudyReportRequest& request,
                                      const std::vector<ResultCell>& ranking, Measure measure,
                                      const ForEach& for_each, std::vector<std::string>& warnings) {
  std::vector<double> errors(ranking.size(), not_a_number);
  errors[0] = 0;
  const auto fit_at = [&](int rank) {
    return request.fit_of(request.results.index_of(ranking[rank].rows[0]));
  };
  std::optional<CommonPairs> common;
  // Their sum is the fit's WAIC or its hidden log score.
  const auto terms_in = [&](const Fit& fit) {
    if (measure == Measure::waic) {
      if (!common) common.emplace(fit.trace(), fit.network());
      return terms_of(score_pairs(fit.trace(), fit.network(), *fit.likelihoods(), common->pairs(),
                                  common->are_all()),
                      &DyadMoments::waic);
    }
    std::vector<double> scores =
        log_scores(fit.trace(), fit.network(), *fit.likelihoods(), fit.instance().hidden);
    for (double& score : scores) score /= count_of(scores);
    return scores;
  };
  try {
    const std::vector<double> best = terms_in(fit_at(0));
    for_each(count_of(ranking) - 1, [&](int i) {
      const std::vector<double> terms = terms_in(fit_at(i + 1));
      errors[i + 1] =
          common ? common->spread_of_difference(terms, best) : error_of_paired_sums(terms, best);
    });
  } catch (const std::exception& error) {
    warnings.push_back(fmt::format("the ranking of {} lacks standard errors: {}",
                                   request.results.data_names[ranking[0].data], cause_of(error)));
  }
  return errors;
}

}  // namespace

std::vector<Table> Rankings::add(const StudyReportRequest& request,
                                 const std::vector<ResultCell>& cells, const ForEach& for_each) {
  using enum Measure;
  const StudyResults& results = request.results;
  const std::string& data = results.data_names[cells.front().data];
  const bool is_replicated = cells.front().rows.size() > 1;
  // Each value comes with the decimals that the table shows of it. The file has it in full.
  const auto add_row = [&](Table& table, std::vector<Row>& file, const ResultCell& cell,
                           std::initializer_list<std::pair<double, int>> values) {
    const std::string& method = results.method_names[cell.method];
    table.rows.push_back({method});
    file.push_back({data, count_of(table.rows), method});
    for (const auto& [value, decimals] : values) {
      table.rows.back().push_back(fixed(value, decimals));
      file.back().emplace_back(value);
    }
    file.back().emplace_back(as_note(caveats_on(results, cell.rows)));
  };

  Table of_waic{"Ranking by WAIC: " + data, {"method", "waic", "difference", "standard error"}};
  if (const auto ranking = ranked_by(request, cells, waic, 1);
      ranking.size() > 1 && !is_replicated) {
    of_waic.note =
        "Lower is better. The standard error is that of the difference from the best, over dyads; "
        "a difference under two of them is weak evidence." +
        caveats_on(results, rows_in(ranking));
    const std::vector<double> errors =
        errors_over_pairs(request, ranking, waic, for_each, warnings);
    for (int rank = 0; rank < count_of(ranking); ++rank) {
      double error = errors[rank];
      for (const int each : {0, rank}) {
        for (const double of_sample : ranking[each].values(waic_error))
          error = rank == 0 ? 0 : std::hypot(error, of_sample);
      }
      const double value = ranking[rank].mean(waic);
      add_row(of_waic, by_waic, ranking[rank],
              {{value, 1}, {value - ranking[0].mean(waic), 1}, {error, 1}});
    }
  }

  Table of_hidden{
      "Ranking by hidden pairs: " + data,
      {"method", "hidden_log_score", "difference", "standard error", "hidden_auc", "waic"}};
  if (const auto ranking = ranked_by(request, cells, hidden_log_score, -1); ranking.size() > 1) {
    of_hidden.note = fmt::format(
        "A higher score is better. The standard error is that of the difference from the best, "
        "over "
        "{}.{}",
        is_replicated ? "replicates" : "hidden pairs", caveats_on(results, rows_in(ranking)));
    const std::vector<double> errors =
        is_replicated ? std::vector<double>()
                      : errors_over_pairs(request, ranking, hidden_log_score, for_each, warnings);
    for (int rank = 0; rank < count_of(ranking); ++rank) {
      const ResultCell& cell = ranking[rank];
      const MeanWithError gap =
          mean_with_error(paired_differences(cell, ranking[0], hidden_log_score));
      const double error = is_replicated ? gap.error : errors[rank];
      add_row(of_hidden, by_hidden_pairs, cell,
              {{cell.mean(hidden_log_score), 4},
               {gap.mean, 4},
               {error, 4},
               {cell.mean(hidden_auc), 3},
               {cell.mean(waic), 1}});
    }
  }
  return {of_waic, of_hidden};
}

void Rankings::add_to(Report& report) const {
  report.warnings.insert(report.warnings.end(), warnings.begin(), warnings.end());
  const auto add_file = [&](const char* name, std::vector<Column> columns,
                            const std::vector<Row>& rows) {
    const auto has_note = [](const Row& row) { return !row.back().text.empty(); };
    columns.push_back(Column("note").only_if(std::ranges::any_of(rows, has_note)));
    if (!rows.empty()) report.files.push_back({name, DataTable::of(std::move(columns), rows)});
  };
  const auto of = [](Measure measure) { return Column(info_of(measure).name, ColumnType::real); };
  using enum Measure;
  add_file("waic_ranking.csv", {"data", "rank", "method", of(waic), "difference", "se"}, by_waic);
  add_file("hidden_ranking.csv",
           {"data", "rank", "method", of(hidden_log_score), "difference", "se", of(hidden_auc),
            of(waic)},
           by_hidden_pairs);
}

}  // namespace pexsbm
