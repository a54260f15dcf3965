#include "analysis/report/fit_report.hpp"

#include <fmt/format.h>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/tables/fit_tables.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

std::string answer_of(const Fit& fit, const FitSummary& summary) {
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
  const std::string tie = near_tie_text(summary);
  return answer +
         fmt::format(" 95% of the draws have {}, and lie within {:.2f} bits of that estimate.",
                     span, summary.measures[Measure::ball_radius]) +
         (tie.empty() ? "" : " " + tie);
}

std::string convergence_advice(const SamplerSettings& sampler) {
  if (sampler.kind == SamplerKind::gibbs) {
    return "Try --sampler auto, which adds moves that cross between modes.";
  }
  return fmt::format("Try longer chains, such as --sweeps {} --burn-in {}.",
                     std::max(4LL * sampler.sweeps, 10000LL),
                     std::max(4LL * sampler.burn_in, 2000LL));
}

void judge(const Fit& fit, const FitSummary& summary, Report& report) {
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
  if (!summary.similarity->has_matrix() && fit.settings().estimate == EstimateKind::bound) {
    report.warnings.emplace_back(
        "too many nodes are uncertain for the tree of --estimate bound, so the estimate is that of "
        "--estimate vi");
  }
}

}  // namespace

Report fit_report(const FitReportRequest& request, const ForEach& for_each) {
  const Fit& fit = request.fit;
  const FitSummary& summary = request.summary;
  const NodeTable& nodes = fit.data().nodes;
  Report report{request.title, answer_of(fit, summary)};
  judge(fit, summary, report);
  report.sections = {
      {"The answer",
       {groups_table(nodes, summary.estimate), measures_table("Measures", summary.measures)}},
      {"How sure it is", {ball_table(summary), diagnostics_table(summary)}},
      {"The data"}};
  const std::string& method = request.method;
  draw_figures(
      {{0, method, [&] { return posterior_figures(fit, summary.estimate, method); }},
       {1, method,
        [&] { return chain_figures(fit.chains(), summary.log_likelihoods, fit.model(), method); }},
       {2, request.title, [&] { return data_figures(fit, summary.estimate, request.title); }}},
      for_each, report);
  if (report.sections[2].figures.empty()) report.sections.pop_back();

  report.files.push_back(ReportFile::of("partition.csv", partition_csv(nodes, summary.estimate)));
  add_similarity_file(report, fit.trace(), &*summary.similarity, nodes, {}, request.similarity);
  if (fit.trace().draws() == 1) {
    report.sections.erase(report.sections.begin() + 1);
  } else {
    report.files.push_back(ReportFile::of("credible_ball.csv", ball_csv(nodes, summary.ball)));
    report.files.push_back(ReportFile::of("details.csv", details_csv(summary)));
  }
  return report;
}

void add_similarity_file(Report& report, const Trace& trace, const Similarity* known,
                         const NodeTable& nodes, Grid<double> predicted, bool whatever_its_size) {
  if (nodes.size() > max_nodes_for_similarity_csv && !whatever_its_size) {
    report.notes.push_back(
        fmt::format("similarity.csv is left out above {} nodes; --similarity writes it.",
                    max_nodes_for_similarity_csv));
    return;
  }
  auto write = [&trace, known, &nodes, predicted = std::move(predicted)](const TextSink& sink) {
    std::optional<Similarity> computed;
    const Similarity& similarity =
        known != nullptr && known->has_matrix() ? *known : computed.emplace(trace);
    const auto entry = [&](int u, int v) {
      const int later = std::max(u, v);
      return later < trace.nodes() ? similarity.of_nodes(u, v)
                                   : predicted[later - trace.nodes()][std::min(u, v)];
    };
    write_matrix_csv(nodes, entry, sink);
  };
  report.files.push_back({"similarity.csv", std::move(write)});
}

}  // namespace pexsbm
