#include <fmt/format.h>

#include "analysis/tables/fit_tables.hpp"
#include "analysis/text/escape.hpp"
#include "runner/results/fit_figures.hpp"
#include "runner/results/outputs.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

std::string answer_of(const LoadedFit& fit, const FitSummary& summary) {
  const NodeTable& nodes = fit.data().nodes;
  const int groups = group_count(summary.estimate);
  std::string answer =
      fmt::format("{} in {} fall into {}.", count_noun(nodes.size(), "node"),
                  count_noun(count_of(nodes.layer_names), "layer"), count_noun(groups, "group"));
  if (fit.trace().draws() == 1) return answer;
  const std::vector<int>& counts = fit.trace().group_counts();
  const std::vector<double> range = quantiles_of({counts.begin(), counts.end()}, {0.025, 0.975});
  const std::string span = range[0] == range[1]
                               ? fixed(range[0], 0)
                               : fmt::format("{} to {}", std::floor(range[0]), std::ceil(range[1]));
  return answer +
         fmt::format(" 95% of the draws have {}, and lie within {:.2f} bits of that estimate.",
                     span, summary.measures[Measure::ball_radius]);
}

void judge(const LoadedFit& fit, const FitSummary& summary, Report& report) {
  const Measures& measures = summary.measures;
  if (const std::string problem = convergence_problem(measures); !problem.empty()) {
    report.warnings.push_back(fmt::format(
        "the draws may not describe the posterior, so do not rely on this answer yet: {}. {}",
        problem,
        fit.model() != nullptr ? convergence_advice(fit.model()->sampler) + " Use another --out."
                               : "Draw more."));
  } else if (measures.has(Measure::rhat)) {
    report.assurance = fmt::format(
        "The checks of convergence pass: R-hat is at most {:.3f} and the effective sample size at "
        "least {:.0f}{}",
        measures[Measure::rhat], measures[Measure::ess],
        fit.trace().chains() > 1
            ? fmt::format(", and the {} chains agree on every pair of nodes to within {:.2f}.",
                          fit.trace().chains(), measures[Measure::similarity_gap])
            : ". One chain cannot show that it missed a mode; several can.");
  }
  if (!summary.similarity->has_matrix() && fit.model() != nullptr &&
      fit.model()->sampler.estimate == EstimateKind::bound) {
    report.warnings.emplace_back(
        "too many nodes are uncertain for the tree of --estimate bound, so the estimate is that of "
        "--estimate vi");
  }
}

void write_fit_files(const fs::path& root, const LoadedFit& fit, const FitSummary& summary,
                     const OutputOptions& options, Console& console) {
  const NodeTable& nodes = fit.data().nodes;
  write_file(root / "partition.csv", partition_csv(nodes, summary.estimate), false);
  write_similarity(root, fit.trace(), &*summary.similarity, nodes, {}, options, console);
  if (fit.trace().draws() == 1) return;
  write_file(root / "credible_ball.csv", ball_csv(nodes, summary.ball), false);
  write_file(root / "details.csv", details_csv(summary, fit.log_likelihoods()), false);
}

}  // namespace

Report report_on_fit(const Ledger& ledger, const OutputOptions& options, Console& console) {
  const LoadedFit& fit = ledger.only_fit->fit;
  const FitSummary& summary = ledger.only_fit->summary;
  const std::string& method = fit.record().header.method.name;
  Report report{ledger.study.title, answer_of(fit, summary)};
  judge(fit, summary, report);
  report.sections = {{"The answer",
                      {groups_table(fit.data().nodes, summary.estimate),
                       measures_table("Measures", summary.measures)}},
                     {"How sure it is", {ball_table(summary), diagnostics_table(summary)}},
                     {"The data"}};
  const std::vector<std::function<void()>> steps{
      [&] { report.sections[0].figures = posterior_figures(fit, method); },
      [&] { write_fit_files(ledger.directory.root(), fit, summary, options, console); },
      [&] { report.sections[1].figures = chain_figures(fit.record(), method); },
      [&] { report.sections[2].figures = data_figures(fit, ledger.study.title); }};
  for_each_in_parallel(count_of(steps), options.threads, [&](int index) { steps[index](); });
  if (report.sections[2].figures.empty()) report.sections.pop_back();
  if (fit.trace().draws() == 1) report.sections.erase(report.sections.begin() + 1);
  return report;
}

}  // namespace pexsbm
