#include "analysis/summary/fit_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <future>

#include "analysis/draws/variation.hpp"
#include "analysis/estimate/bound_estimate.hpp"
#include "analysis/estimate/vi_search.hpp"
#include "analysis/summary/statistics.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

// Rough shares of a summary's time, for its progress.
constexpr double share_of_scores = 0.55;
constexpr double share_of_similarity = 0.15;
constexpr double share_of_tree = 0.05;
constexpr double share_of_search = 0.2;
constexpr double share_of_distances = 0.05;

Similarity matrix_if_it_fits(const Trace& trace, const Monitor& monitor) {
  if (trace.supernodes() <= max_supernodes_for_matrix) return Similarity(trace, monitor);
  monitor.advance(1);
  return {};
}

std::optional<GroupLimit> limit_on_supernodes(const SummaryRequest& request) {
  const std::optional<int> most = group_limit(request.estimate, request.max_groups);
  if (!most) return std::nullopt;
  if (request.modes.empty()) return GroupLimit{*most};
  GroupLimit limit{std::max(*most, 2), std::vector<int>(request.trace.supernodes())};
  for (int node = 0; node < request.trace.nodes(); ++node)
    limit.modes[request.trace.supernode_of()[node]] = request.modes[node];
  return limit;
}

/// Returns whether the limit changed the best partition.
bool keep_to_limit(const Trace& trace, const GroupLimit& limit, ViMinimum& found,
                   const Monitor& monitor) {
  const auto exceeds = [&](const Partition& groups) {
    return !groups.empty() && group_count(within_modes(groups, limit.modes)) > limit.most;
  };
  if (exceeds(found.alternative)) found.alternative.clear();
  if (!exceeds(found.best)) return false;
  found = minimise_expected_vi(trace, {found.best}, limit, monitor);
  return true;
}

/// Returns the alternative's groups, if there is one.
Partition find_estimate(const SummaryRequest& request, FitSummary& summary,
                        const Monitor& monitor) {
  const Trace& trace = request.trace;
  const Similarity& similarity = summary.similarity =
      matrix_if_it_fits(trace, monitor.part(share_of_similarity));
  const std::optional<GroupLimit> limit = limit_on_supernodes(request);
  const bool cuts_tree = request.estimate == EstimateKind::bound && similarity.has_matrix();
  std::vector<Partition> starts;
  bool is_limited = false;
  if (similarity.has_matrix()) {
    BoundMinimum cut =
        bound_estimate(trace, similarity, cuts_tree && limit ? limit->most : papers_max_groups,
                       monitor.part(share_of_tree));
    starts.push_back(std::move(cut.best));
    is_limited = cuts_tree && cut.is_limited;
  } else {
    monitor.advance(share_of_tree);
  }
  ViMinimum found;
  if (cuts_tree) {
    found.best = starts.front();
    monitor.advance(share_of_search);
  } else {
    found = minimise_expected_vi(trace, starts, {}, monitor.part(share_of_search));
  }
  if (limit) {
    is_limited = keep_to_limit(trace, *limit, found, monitor.part(0)) || is_limited;
    summary.measures[Measure::at_max_groups] = is_limited ? 1 : 0;
  }
  if (similarity.has_matrix())
    summary.lower_bound_bits = vi_lower_bound(trace, similarity, found.best);
  summary.estimate = within_modes(trace.to_nodes(found.best), request.modes);
  if (found.alternative.empty()) return {};
  // A partition that differs from the estimate only by joining the two modes does not count.
  Partition alternative = within_modes(trace.to_nodes(found.alternative), request.modes);
  return group_count(alternative) == group_count(summary.estimate) ? Partition() : alternative;
}

/// `distances` run from the draws to the estimate.
Alternative compare_alternative(const Trace& trace, const Partition& groups,
                                const std::vector<double>& distances, const Monitor& monitor) {
  constexpr int least_batches = 20;
  std::vector<double> extra = vi_bits_to_draws(trace, groups, monitor);
  for (std::size_t draw = 0; draw < extra.size(); ++draw) extra[draw] -= distances[draw];
  const std::size_t batches = std::min(std::max(least_batches, trace.chains()), trace.draws());
  std::vector<double> means;
  for (std::size_t batch = 0; batch < batches; ++batch) {
    const std::size_t first = batch * extra.size() / batches;
    means.push_back(
        mean_of(std::span(extra).subspan(first, (batch + 1) * extra.size() / batches - first)));
  }
  return {group_count(groups), mean_of(extra), mean_with_error(means).error};
}

void add_diagnosis(const std::string& quantity, std::span<const double> draws, int chains,
                   FitSummary& summary) {
  if (count_of(draws) / chains < least_draws_to_diagnose) return;
  const Convergence found = diagnose(draws, chains);
  summary.diagnoses.push_back({quantity, found});
  Measures& measures = summary.measures;
  measures[Measure::rhat] = std::fmax(measures[Measure::rhat], found.rhat);
  measures[Measure::ess] =
      std::fmin(measures[Measure::ess], std::min(found.ess_bulk, found.ess_tail));
}

void describe_posterior(const SummaryRequest& request, FitSummary& summary,
                        const Monitor& monitor) {
  const Trace& trace = request.trace;
  Measures& measures = summary.measures;
  const Partition alternative = find_estimate(request, summary, monitor);
  const std::vector<double>& distances = summary.distances =
      vi_bits_to_draws(trace, summary.estimate, monitor.part(share_of_distances));
  if (!alternative.empty())
    summary.alternative = compare_alternative(trace, alternative, distances, monitor.part(0));
  if (request.estimate == EstimateKind::vi)
    measures[Measure::near_tie] = summary.alternative && summary.alternative->is_near_tie() ? 1 : 0;
  summary.ball = credible_ball(trace, distances);
  measures[Measure::loss] = mean_of(distances);
  measures[Measure::ball_radius] = summary.ball.horizontal.distance_bits;

  const std::vector<double> counts(trace.group_counts().begin(), trace.group_counts().end());
  const std::vector<double> quartiles = quantiles_of(counts, {0.25, 0.5, 0.75});
  measures[Measure::groups_median] = quartiles[1];
  measures[Measure::groups_iqr] = quartiles[2] - quartiles[0];
  add_diagnosis("log_likelihood", request.log_likelihoods, trace.chains(), summary);
  add_diagnosis("groups", counts, trace.chains(), summary);
  add_diagnosis("vi_to_estimate", distances, trace.chains(), summary);
  for (const auto& [quantity, draws] : request.parameters)
    add_diagnosis(quantity, draws, trace.chains(), summary);
  if (request.needs_details || trace.chains() > 1)
    summary.certainty = certainty_of(trace, summary.estimate, monitor.part(0));
  if (trace.chains() == 1) return;
  measures[Measure::similarity_gap] =
      summary.similarity.has_matrix()
          ? summary.similarity.gap()
          : similarity_gap_among(trace, nodes_to_compare(summary.certainty, summary.estimate),
                                 monitor.part(0));
  measures[Measure::settled] = summary.certainty.share_agreed();
}

bool takes_one_thread_for_scores(const Likelihood& likelihood) {
  const ClosedForms* const forms = likelihood.closed_forms();
  return forms == nullptr || forms->beta_tables() != nullptr;
}

/// What is made from the network's likelihood.
struct ModelAssessment {
  std::optional<PredictiveScores> scores = {};
  std::optional<Reliability> reliability = {};
  std::optional<FitChecks> checks = {};
};

ModelAssessment assess_model(const SummaryRequest& request, const Monitor& monitor) {
  if (request.likelihoods == nullptr) {
    monitor.advance(1);
    return {};
  }
  const Trace& trace = request.trace;
  const Network& network = *request.network;
  const DrawLikelihoods& likelihoods = *request.likelihoods;
  ModelAssessment found{predictive_scores(trace, network, likelihoods, request.threads, monitor)};
  if (request.needs_details)
    found.reliability = reliability_of(*found.scores, trace, network, likelihoods, monitor.part(0));
  if (request.is_sampled)
    found.checks = check_fit(trace, network, likelihoods, !request.needs_details, monitor.part(0));
  return found;
}

void add_assessment(ModelAssessment found, const SummaryRequest& request, FitSummary& summary) {
  if (!found.scores) return;
  Measures& measures = summary.measures;
  measures[Measure::waic] = found.scores->waic;
  measures[Measure::loo] = found.scores->loo;
  measures[Measure::loo_se] = found.scores->loo_error(request.network->all_dyads());
  if (found.scores->sampling_error > 0)
    measures[Measure::waic_error] = found.scores->sampling_error;
  summary.reliability = found.reliability;
  if (!found.checks) return;
  measures[Measure::misfit] = found.checks->has_misfit() ? 1 : 0;
  summary.checks = std::move(*found.checks);
}

/// Adds to a summary that has its estimate, and its ball if there are draws.
void score_recovery(const Trace& trace, const Partition& truth, FitSummary& summary,
                    const Monitor& monitor) {
  using enum Measure;
  Measures& measures = summary.measures;
  const Partition true_groups = canonical(truth);
  measures[vi] = vi_bits(summary.estimate, truth);
  measures[ari] = adjusted_rand_index(summary.estimate, true_groups);
  measures[exact] = canonical(summary.estimate) == true_groups ? 1 : 0;
  if (!measures.has(ball_radius)) return;
  measures[expected_vi] = mean_of(vi_bits_to_draws(trace, truth, monitor));
  measures[ball_covers] = measures[vi] <= measures[ball_radius] + rounding_of_distances ? 1 : 0;
  const auto& counts = trace.group_counts();
  measures[true_groups_probability] =
      static_cast<double>(std::ranges::count(counts, group_count(true_groups))) / trace.draws();
}

}  // namespace

FitSummary summarise(const SummaryRequest& request, const Monitor& monitor) {
  const Trace& trace = request.trace;
  FitSummary summary;
  summary.log_likelihoods = request.log_likelihoods;
  if (trace.draws() == 1 && !request.is_sampled) {
    summary.estimate = trace.to_nodes(trace.first_slots());
    summary.similarity = matrix_if_it_fits(trace, monitor);
  } else {
    // The assessment needs nothing of the rest, so it runs beside it when there is a spare core.
    const bool beside = request.threads > 1 && request.likelihoods != nullptr &&
                        takes_one_thread_for_scores(request.likelihoods->common());
    auto assessment = std::async(beside ? std::launch::async : std::launch::deferred, [&] {
      return assess_model(request, monitor.part(share_of_scores));
    });
    describe_posterior(request, summary, monitor);
    summary.measures[Measure::converged] = convergence_problem(summary.measures).empty() ? 1 : 0;
    add_assessment(assessment.get(), request, summary);
  }
  summary.measures[Measure::groups] = group_count(summary.estimate);
  if (!request.truth.empty()) score_recovery(trace, request.truth, summary, monitor.part(0));
  return summary;
}

std::vector<Series> sampled_parameters(const std::vector<const ChainDraws*>& chains,
                                       const ModelMethod& model, int mode_count) {
  std::vector<Series> all;
  const auto parameters = model.drawn_parameters(mode_count);
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    if (!parameters[index].is_sampled) continue;
    std::vector<double>& draws = all.emplace_back(Series{parameters[index].name, {}}).draws;
    for (const ChainDraws* chain : chains) {
      for (const double value : parameter_draws(*chain, index)) draws.push_back(value);
    }
  }
  return all;
}

Measures measures_of_traces(const std::vector<const ChainDraws*>& chains, const ModelMethod& model,
                            int mode_count) {
  std::vector<Series> all = sampled_parameters(chains, model, mode_count);
  all.resize(all.size() + 2);
  std::vector<double>& log_likelihoods = all[all.size() - 2].draws;
  std::vector<double>& groups = all.back().draws;
  for (const ChainDraws* chain : chains) {
    log_likelihoods.insert(log_likelihoods.end(), chain->log_likelihood.begin(),
                           chain->log_likelihood.end());
    groups.insert(groups.end(), chain->groups.begin(), chain->groups.end());
  }
  FitSummary summary;
  for (const auto& [quantity, draws] : all)
    add_diagnosis(quantity, draws, count_of(chains), summary);
  return summary.measures;
}

std::string convergence_problem(const Measures& measures) {
  constexpr double largest_rhat = 1.01;
  constexpr double least_ess = 400;
  if (measures.has(Measure::loss) && !measures.has(Measure::rhat)) {
    return "there are too few draws to check them";
  }
  std::vector<std::string> problems;
  if (measures[Measure::rhat] > largest_rhat) {
    problems.push_back(
        std::isinf(measures[Measure::rhat])
            ? "chains are stuck at different values"
            : fmt::format("R-hat is {:.3f} (above {})", measures[Measure::rhat], largest_rhat));
  }
  if (measures[Measure::ess] < least_ess) {
    problems.push_back(fmt::format("the effective sample size is {:.0f} (below {})",
                                   measures[Measure::ess], least_ess));
  }
  if (measures[Measure::similarity_gap] > largest_gap) {
    problems.push_back(
        fmt::format("two chains differ by {:.2f} (above {}) on whether two nodes share a group",
                    measures[Measure::similarity_gap], largest_gap));
  }
  return fmt::format("{}", fmt::join(problems, "; "));
}

std::string group_limit_text(const FitSummary& summary) {
  if (summary.measures[Measure::at_max_groups] != 1) return "";
  return "The estimate would have more groups without the limit that max_groups sets.";
}

std::string near_tie_text(const FitSummary& summary) {
  if (!summary.alternative || !summary.alternative->is_near_tie()) return "";
  return fmt::format(
      "A partition into {} is a near tie: its loss is higher by {:.2g} bits, with a Monte Carlo "
      "standard error of {:.2g}.",
      count_noun(summary.alternative->groups, "group"),
      std::max(summary.alternative->extra_loss_bits, 0.0), summary.alternative->error_bits);
}

}  // namespace pexsbm
