#include <fmt/format.h>

#include <algorithm>

#include "analysis/report/study_sections.hpp"
#include "analysis/summary/precision.hpp"
#include "core/options/message.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

bool has_papers_settings(const SamplerSettings& sampler) {
  return sampler.kind == SamplerKind::gibbs && sampler.chains == 1 && !sampler.goes_in_rounds() &&
         sampler.sweeps == 10000 && sampler.burn_in == 2000;
}

void count_flagged(const StudyReportRequest& request, Report& report) {
  const std::vector<ResultRow>& rows = request.results.rows;
  int checked = 0;
  int flagged = 0;
  bool as_in_paper = true;
  bool plain_gibbs = false;
  bool in_rounds = false;
  for (int index = 0; index < count_of(rows); ++index) {
    checked += rows[index].measures.has(Measure::loss) ? 1 : 0;
    if (convergence_problem(rows[index].measures).empty()) continue;
    ++flagged;
    const std::optional<ModelMethod> model = request.settings_of(index).model;
    as_in_paper = as_in_paper && model && has_papers_settings(model->sampler);
    plain_gibbs = plain_gibbs || (model && model->sampler.kind == SamplerKind::gibbs);
    in_rounds = in_rounds || (model && model->sampler.goes_in_rounds());
  }
  if (checked == 0) return;
  report.assurance =
      fmt::format("None of the {} with draws was flagged by the checks of convergence.",
                  count_noun(checked, "fit"));
  if (flagged == 0) {
    report.answer += fmt::format(" 0 of {} flagged for convergence.", checked);
  } else if (as_in_paper) {
    const std::string options = fmt::format("{} {} {}", option("sampler", "auto"),
                                            option("chains", "4"), option("sweeps", "auto"));
    report.warnings.push_back(fmt::format(
        "these are the paper's own settings, one chain of 10,000 sweeps of its Algorithm 1, and "
        "they leave {} of {} flagged for convergence. A run with {} goes on to convergence",
        flagged, count_noun(checked, "sampled fit"), options));
    if (request.command_with)
      report.next_step = "To run them to convergence:\n  " + request.command_with(options);
  } else {
    report.warnings.push_back(fmt::format(
        "{} of {} flagged for convergence; see rhat, ess and similarity_gap in replicates.csv, and "
        "try {}{}",
        flagged, count_noun(checked, "sampled fit"),
        plain_gibbs ? option("sampler", "auto") + " or " : "",
        in_rounds ? "a larger " + option("effort") : "more sweeps"));
  }
}

void count_misfits(const StudyResults& results, Report& report) {
  const auto misfits = std::ranges::count(
      results.rows, 1, [](const auto& row) { return row.measures[Measure::misfit]; });
  if (misfits == 0) return;
  report.warnings.push_back(
      fmt::format("in {}, the model misses a feature of the network; see misfit in replicates.csv",
                  count_noun(misfits, "fit")));
}

void count_near_ties(const StudyResults& results, Report& report) {
  const auto ties = std::ranges::count(
      results.rows, 1, [](const auto& row) { return row.measures[Measure::near_tie]; });
  if (ties == 0) return;
  report.answer +=
      fmt::format(" In {}, another number of groups is a near tie; see near_tie in replicates.csv.",
                  count_noun(ties, "fit"));
}

/// Of the finished cells that have a target.
struct PrecisionTally {
  int judged = 0;
  int short_of_it = 0;
  std::set<std::string> unmeasured;
};

PrecisionTally tally_precision(const StudyReportRequest& request,
                               const std::vector<ResultCell>& cells) {
  PrecisionTally tally;
  for (const ResultCell& cell : cells) {
    const auto target = request.targets.find(cell.data);
    if (target == request.targets.end() || cell.done() < count_of(cell.rows)) continue;
    const auto [measure, error] = target->second;
    const std::vector<double> values = cell.values(measure);
    if (values.empty()) {
      tally.unmeasured.insert(
          fmt::format("{} has no {} on {}", request.results.method_names[cell.method],
                      info_of(measure).name, request.results.data_names[cell.data]));
      continue;
    }
    ++tally.judged;
    tally.short_of_it += error_against_target(measure, values) <= error ? 0 : 1;
  }
  return tally;
}

void count_imprecise(const StudyReportRequest& request, const std::vector<ResultCell>& cells,
                     Report& report) {
  const auto [judged, short_of_it, unmeasured] = tally_precision(request, cells);
  if (judged > 0) {
    report.answer += fmt::format(" The standard error that was asked for is met in {} of {}.",
                                 judged - short_of_it, count_noun(judged, "finished cell"));
  }
  if (short_of_it > 0) {
    report.warnings.push_back(
        fmt::format("{} ended short of the standard error that was asked for, with the most "
                    "replicates that are allowed",
                    count_noun(short_of_it, "cell")));
  }
  if (unmeasured.empty()) return;
  report.warnings.push_back(fmt::format("replicates stopped at their least where {}",
                                        first_few({unmeasured.begin(), unmeasured.end()}, 3)));
}

}  // namespace

std::string caveat_on_precision(const StudyReportRequest& request,
                                const std::vector<ResultCell>& cells) {
  const int short_of_it = tally_precision(request, cells).short_of_it;
  if (short_of_it == 0) return "";
  return fmt::format(" The standard error that was asked for is not met in {}.",
                     count_noun(short_of_it, "cell"));
}

void add_checks(const StudyReportRequest& request, const std::vector<ResultCell>& cells,
                Report& report) {
  count_imprecise(request, cells, report);
  count_flagged(request, report);
  count_misfits(request.results, report);
  count_near_ties(request.results, report);
}

}  // namespace pexsbm
