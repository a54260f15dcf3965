#include "analysis/report/fit_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/figures/fit_figures.hpp"
#include "analysis/summary/statistics.hpp"
#include "analysis/tables/choice_tables.hpp"
#include "analysis/tables/fit_tables.hpp"
#include "analysis/tables/network_files.hpp"
#include "core/options/message.hpp"
#include "core/prior/elicitation.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

std::string groups_text(const Dataset& data, const Partition& estimate) {
  const NodeTable& nodes = data.nodes;
  std::string text;
  for (int mode = 0; mode < (nodes.modes.empty() ? 1 : 2); ++mode) {
    std::vector<int> layers;
    std::vector<int> groups;
    for (int node = 0; node < nodes.size(); ++node) {
      if (nodes.mode_of(node) != mode) continue;
      layers.push_back(nodes.layers[node]);
      groups.push_back(estimate[node]);
    }
    const std::string who =
        !data.structure.is_two_role
            ? count_noun(groups.size(), "node") +
                  (nodes.modes.empty() ? "" : fmt::format(" of mode {}", mode + 1))
            : fmt::format("{} (mode {})",
                          count_noun(groups.size(), mode == 0 ? "sender" : "receiver"), mode + 1);
    text += fmt::format("{}{} in {} fall into {}", mode == 0 ? "" : ", and ", who,
                        count_noun(group_count(canonical(layers)), "layer"),
                        count_noun(group_count(canonical(groups)), "group"));
  }
  if (data.relation_count() > 1)
    return text + fmt::format(", by their ties in {} relations.", data.relation_count());
  return text + (data.structure.has_arcs() ? ", by the arcs that they send and receive." : ".");
}

std::string answer_of(const Fit& fit, const FitSummary& summary) {
  std::string answer = groups_text(fit.data(), summary.estimate);
  if (fit.trace().draws() == 1) return answer;
  const std::vector<int>& counts = fit.trace().group_counts();
  const std::vector<double> range = quantiles_of({counts.begin(), counts.end()}, {0.025, 0.975});
  const std::string span = range[0] == range[1]
                               ? fixed(range[0], 0)
                               : fmt::format("{} to {}", std::floor(range[0]), std::ceil(range[1]));
  answer += fmt::format(" 95% of the draws have {}{}, and lie within {:.2f} bits of that estimate.",
                        span, fit.network().mode_count() == 2 ? " in all" : "",
                        summary.measures[Measure::ball_radius]);
  for (const std::string& sentence : {group_limit_text(summary), agreement_text(summary.certainty),
                                      rare_groups_text(summary.certainty), near_tie_text(summary)})
    answer += sentence.empty() ? "" : " " + sentence;
  return answer;
}

void add_unobserved_file(Report& report, const Fit& fit, bool whatever_its_size) {
  const Dataset& data = fit.data();
  const std::vector<Edge>& pairs = data.structure.unobserved;
  if (pairs.empty()) return;
  const int nodes = data.nodes.size();
  if (nodes > max_nodes_for_similarity_csv && count_of(pairs) > nodes && !whatever_its_size) {
    report.notes.push_back(
        fmt::format("unobserved.csv, with its {} pairs, is left out above {} nodes; {} writes it.",
                    pairs.size(), max_nodes_for_similarity_csv, option("similarity")));
    return;
  }
  const auto for_each_pair = [&](const PredictedPairSink& sink) {
    const auto predicted = predict_pairs(fit.trace(), fit.network(), *fit.likelihoods(), pairs);
    for (std::size_t i = 0; i < pairs.size(); ++i) sink(pairs[i], predicted[i]);
  };
  report.files.push_back(
      {"unobserved.csv", predicted_pairs_data(data, fit.likelihood()->domain(), for_each_pair)});
}

std::string convergence_advice(const Fit& fit, bool is_stored) {
  if (fit.model() == nullptr) return "Draw more.";
  const RoundHistory& history = fit.draws().history;
  const std::string elsewhere = is_stored ? " Use another " + option("out") + "." : "";
  if (fit.model()->sampler.kind == SamplerKind::gibbs)
    return "Try " + option("sampler", "auto") + ", which adds moves that cross between modes." +
           elsewhere;
  if (history.rounds.empty())
    return "Try " + option("sweeps", "auto") + ", which goes on until the checks pass." + elsewhere;
  if (std::isinf(history.next.effort)) return "The chains cannot be made longer.";
  const std::string more =
      fmt::format("The same {} with {} goes {}", command_noun(),
                  option("effort", fmt::to_string(std::max(2 * history.next.effort, 1.0))),
                  is_stored ? "on from here" : "further");
  return history.rounds.back().is_pool
             ? more + ", which steadies the estimate but is unlikely to pass the checks."
             : more + ".";
}

/// A sentence if the chains do not mix, or were planned as a pool of short ones; otherwise empty.
std::string pool_text(const Fit& fit, const Measures& measures) {
  const bool is_planned = last_round(fit.draws(), fit.model()).is_pool;
  if (!is_planned && !(measures[Measure::similarity_gap] > 0.9)) return "";
  return fmt::format(
      "They are a pool of {} {}chains that do not mix: it shows what those have in common, but "
      "does not weigh their modes by probability. ",
      fit.trace().chains(), is_planned ? "short " : "");
}

/// Warns of two identical chains, unless they move so seldom that chance could explain it.
void warn_of_copies(const Fit& fit, Report& report) {
  constexpr int changes_beyond_chance = 10;
  const std::vector<ChainDraws>& chains = fit.chains();
  const int length = fit.trace().draws_per_chain();
  for (int chain = 1; chain < count_of(chains); ++chain) {
    const auto same_chain = std::find_if(
        chains.begin(), chains.begin() + chain,
        [&](const ChainDraws& other) { return other.z.chunks == chains[chain].z.chunks; });
    int changes = 0;
    for (int draw = 1; same_chain != chains.begin() + chain && draw < length; ++draw)
      changes += fit.trace().shifts(chain * length + draw).empty() ? 0 : 1;
    if (changes < std::clamp(length / 2, 1, changes_beyond_chance)) continue;
    report.warnings.push_back(
        fmt::format("chains {} and {} are identical, so their agreement shows nothing. Give each "
                    "chain a seed of its own",
                    same_chain - chains.begin() + 1, chain + 1));
    return;
  }
}

/// Adds the warnings, or the assurance.
void judge_convergence(const Fit& fit, const FitSummary& summary, bool is_stored, Report& report) {
  const Measures& measures = summary.measures;
  if (const std::string problem = convergence_problem(measures); !problem.empty()) {
    report.warnings.push_back(fmt::format(
        "the draws may not describe the posterior, so do not rely on this answer yet: {}. {}{}",
        problem, pool_text(fit, measures), convergence_advice(fit, is_stored)));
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
  warn_of_copies(fit, report);
}

}  // namespace

std::vector<std::string> with_fit_files(std::vector<std::string> names) {
  names.insert(names.end(), {"partition.csv", "similarity.csv", "credible_ball.csv", "details.csv",
                             "certainty.csv", "blocks.csv", "propensities.csv", "unobserved.csv",
                             "models.csv", "fit_checks.csv"});
  return names;
}

Report fit_findings(const FitReportRequest& request) {
  const Fit& fit = request.fit;
  const FitSummary& summary = request.summary;
  const NodeTable& nodes = fit.data().nodes;
  const ModelChoice& choice = fit.draws().choice;
  Report report{request.title, answer_of(fit, summary), choice_text(choice)};
  judge_convergence(fit, summary, request.is_stored, report);
  if (summary.checks.has_misfit())
    report.warnings.push_back(misfit_text(summary.checks, fit.network(), *fit.settings().edges));
  if (summary.reliability) report.remark = reliability_text(*summary.reliability);
  if (!summary.similarity.has_matrix() && fit.settings().estimate == EstimateKind::bound) {
    report.warnings.emplace_back(fmt::format(
        "too many nodes are uncertain for the tree of {}, so the estimate is that of {}",
        option("estimate", "bound"), option("estimate", "vi")));
  }
  report.sections = {
      {"The answer",
       {groups_table(nodes, summary.estimate, summary.certainty),
        disagreements_table(nodes, summary.estimate, summary.certainty),
        measures_table("Measures", summary.measures), parameters_table(fit.sampled_parameters())}},
      {"How sure it is",
       {ball_table(summary), diagnostics_table(summary), rounds_table(fit.draws().history.rounds)}},
      {"The model", {models_table(choice), fit_checks_table(fit.data(), summary.checks)}},
      {"The data"}};
  if (summary.measures[Measure::converged] == 0) report.add_caveat(failed_checks_caveat);
  if (summary.checks.has_misfit()) report.add_caveat(misfit_caveat);
  if (const std::string limit = group_limit_text(summary); !limit.empty()) report.add_caveat(limit);

  report.files.push_back({"partition.csv", nodes_data(nodes, {{"group", summary.estimate}})});
  if (fit.likelihood() != nullptr) {
    const auto blocks = fit.blocks_given(summary.estimate);
    report.files.push_back({"blocks.csv", blocks_data(fit.network(), blocks)});
    if (!blocks->propensities().empty())
      report.files.push_back({"propensities.csv", propensities_data(fit.data(), blocks)});
  }
  if (!choice.empty()) report.files.push_back({"models.csv", models_data(choice)});
  if (!summary.checks.statistics.empty())
    report.files.push_back({"fit_checks.csv", fit_checks_data(fit.data(), summary.checks)});
  add_unobserved_file(report, fit, request.similarity);
  add_similarity_file(report, fit.trace(), &summary.similarity, nodes, {}, request.similarity);
  if (fit.trace().draws() > 1) {
    report.files.push_back({"credible_ball.csv", ball_data(nodes, summary.ball)});
    report.files.push_back({"details.csv", details_data(summary)});
    report.files.push_back(
        {"certainty.csv", certainty_data(nodes, summary.estimate, summary.certainty)});
  }
  return report;
}

std::string prior_conflict_text(const Fit& fit, const FitSummary& summary,
                                const std::vector<double>& prior) {
  constexpr double far_tail = 0.001;
  if (prior.empty()) return "";
  const auto groups = static_cast<int>(std::lround(summary.measures[Measure::groups_median]));
  double as_few = 0;
  double as_many = 0;
  double mean = 0;
  for (int count = 1; count < count_of(prior); ++count) {
    as_few += count <= groups ? prior[count] : 0;
    as_many += count >= groups ? prior[count] : 0;
    mean += count * prior[count];
  }
  if (std::min(as_few, as_many) >= far_tail) return "";
  std::string finding = fmt::format(
      "The posterior's number of groups, {}, lies far in the tail of the prior, which expects "
      "about {:.0f}.",
      groups, mean);
  if (summary.checks.has_misfit())
    return finding + " The model's misfit is a likelier cause than the prior.";
  if (fit.network().mode_count() == 2)
    return finding + " pexsbm prior shows what one expects of each mode's layers.";
  std::vector<int> sizes = group_sizes(fit.network().layers());
  std::erase(sizes, 0);
  // A mean of exactly 1, or of every node, is out of any prior's reach.
  const double target = std::clamp<double>(groups, 1.1, fit.network().size() - 0.5);
  const std::optional<PriorSettings> wider = with_room_for(fit.model()->prior, sizes, target);
  if (!wider) return finding;
  std::vector<std::string> arguments{option("layers", fmt::to_string(fmt::join(sizes, ","))),
                                     option("prior", wider->name)};
  for (const auto& [name, value] : wider->parameters)
    arguments.push_back(option_called(name, to_text(value)));
  arguments.push_back(option("target_groups", fmt::to_string(target)));
  return finding + as_flags(fmt::format(" To choose one that expects as many: pexsbm prior {}",
                                        fmt::join(arguments, " ")));
}

Report fit_report(const FitReportRequest& request, const ForEach& for_each) {
  const Fit& fit = request.fit;
  const FitSummary& summary = request.summary;
  Report report = fit_findings(request);
  const std::string& method = request.method;
  // The prior's law of the groups can be slow, so the remark is made where a figure needs it.
  const auto draw_posterior = [&] {
    const std::vector<double> prior = prior_of_groups(fit);
    report.add_remark(prior_conflict_text(fit, summary, prior));
    return posterior_figures(fit, summary.estimate, summary.certainty, prior, method);
  };
  draw_figures(
      {{0, method, draw_posterior},
       {1, method,
        [&] { return chain_figures(fit.draws(), summary.log_likelihoods, fit.model(), method); }},
       {2, method, [&] { return check_figures(fit.data(), summary.checks, method); }},
       {3, request.title, [&] { return data_figures(fit, summary.estimate, request.title); }}},
      for_each, report);
  if (report.sections[3].figures.empty()) report.sections.pop_back();
  if (fit.model() == nullptr) report.sections.erase(report.sections.begin() + 2);
  if (fit.trace().draws() == 1) report.sections.erase(report.sections.begin() + 1);
  return report;
}

void add_similarity_file(Report& report, const Trace& trace, const Similarity* known,
                         const NodeTable& nodes, Grid<double> predicted, bool whatever_its_size) {
  if (nodes.size() > max_nodes_for_similarity_csv && !whatever_its_size) {
    report.notes.push_back(fmt::format("similarity.csv is left out above {} nodes; {} writes it.",
                                       max_nodes_for_similarity_csv, option("similarity")));
    return;
  }
  const std::vector<std::string> names = distinct_names(nodes);
  std::vector<Column> columns{"node"};
  for (const std::string& name : names) columns.emplace_back(name, ColumnType::real);
  auto rows = [&trace, known, names, predicted = std::move(predicted)](const RowSink& sink) {
    std::optional<Similarity> computed;
    const Similarity& similarity =
        known != nullptr && known->has_matrix() ? *known : computed.emplace(trace);
    const int old_nodes = trace.nodes();
    const int all_nodes = count_of(names);
    Row row(all_nodes + 1);
    for (int u = 0; u < all_nodes; ++u) {
      row[0] = names[u];
      for (int v = 0; v < all_nodes; ++v) {
        const int later = std::max(u, v);
        row[v + 1].number = later < old_nodes ? similarity.of_nodes(u, v)
                                              : predicted[later - old_nodes][std::min(u, v)];
      }
      sink(row);
    }
  };
  report.files.push_back({"similarity.csv", {std::move(columns), std::move(rows)}});
}

}  // namespace pexsbm
