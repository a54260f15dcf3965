#include "analysis/summary/fit_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "analysis/draws/variation.hpp"
#include "analysis/estimate/bound_estimate.hpp"
#include "analysis/estimate/vi_search.hpp"
#include "analysis/summary/statistics.hpp"
#include "analysis/waic/waic.hpp"

namespace pexsbm {
namespace {

/// Whether `better` is nearer the draws than `other` by over three Monte Carlo standard errors.
bool clearly_better(const Trace& trace, const Partition& better, const Partition& other) {
  const std::vector<double> near = vi_bits_to_draws(trace, trace.to_nodes(better));
  const std::vector<double> far = vi_bits_to_draws(trace, trace.to_nodes(other));
  std::vector<double> batches(std::min(5 * trace.chains(), trace.draws()));
  for (std::size_t draw = 0; draw < near.size(); ++draw)
    batches[draw * batches.size() / near.size()] += far[draw] - near[draw];
  const MeanWithError gain = mean_with_error(batches);
  return gain.mean > 3 * gain.error;
}

void find_estimate(const SummaryRequest& request, FitSummary& summary) {
  const Trace& trace = request.trace;
  const Similarity& similarity =
      summary.similarity.emplace(trace, trace.atoms() <= max_atoms_for_matrix);
  std::vector<Partition> starts;
  if (similarity.has_matrix())
    starts.push_back(bound_estimate(trace, similarity, request.max_groups));
  Random random = request.key.stream("estimate");
  Partition groups = request.estimate == EstimateKind::bound && !starts.empty()
                         ? starts.front()
                         : minimise_expected_vi(trace, starts, random);
  // Near a tie, noise alone would decide on an extra group, and the answer would change with the
  // seed.
  if (request.is_sampled && trace.chains() > 1 && !starts.empty() &&
      group_count(starts.front()) < group_count(groups) &&
      !clearly_better(trace, groups, starts.front())) {
    groups = starts.front();
  }
  if (similarity.has_matrix()) summary.lower_bound_bits = vi_lower_bound(trace, similarity, groups);
  summary.estimate = trace.to_nodes(groups);
}

void add_diagnosis(const char* quantity, std::span<const double> draws, int chains,
                   FitSummary& summary) {
  if (count_of(draws) / chains < least_draws_to_diagnose) return;
  const Convergence found = diagnose(draws, chains);
  summary.diagnoses.push_back({quantity, found});
  Measures& measures = summary.measures;
  measures[Measure::rhat] = std::fmax(measures[Measure::rhat], found.rhat);
  measures[Measure::ess] =
      std::fmin(measures[Measure::ess], std::min(found.ess_bulk, found.ess_tail));
}

void describe_posterior(const SummaryRequest& request, FitSummary& summary) {
  const Trace& trace = request.trace;
  Measures& measures = summary.measures;
  find_estimate(request, summary);
  const std::vector<double> distances = vi_bits_to_draws(trace, summary.estimate);
  summary.ball = credible_ball(trace, distances);
  measures[Measure::loss] = mean_of(distances);
  measures[Measure::ball_radius] = summary.ball.horizontal.distance_bits;

  const std::vector<double> counts(trace.group_counts().begin(), trace.group_counts().end());
  const std::vector<double> quartiles = quantiles_of(counts, {0.25, 0.5, 0.75});
  measures[Measure::groups_median] = quartiles[1];
  measures[Measure::groups_iqr] = quartiles[2] - quartiles[0];
  if (!request.truth.empty()) {
    measures[Measure::expected_vi] = mean_of(vi_bits_to_draws(trace, request.truth));
  }
  add_diagnosis("log_likelihood", request.log_likelihoods, trace.chains(), summary);
  add_diagnosis("groups", counts, trace.chains(), summary);
  add_diagnosis("vi_to_estimate", distances, trace.chains(), summary);
  if (trace.chains() > 1) measures[Measure::similarity_gap] = summary.similarity->gap();
}

}  // namespace

FitSummary summarise(const SummaryRequest& request) {
  const Trace& trace = request.trace;
  FitSummary summary;
  if (trace.draws() == 1 && !request.is_sampled) {
    summary.estimate = trace.to_nodes(trace.first_slots());
    summary.similarity.emplace(trace, trace.atoms() <= max_atoms_for_matrix);
  } else {
    // The WAIC needs nothing of the rest, so it runs beside it when there is a spare core.
    const bool beside = request.threads > 1 && request.likelihood != nullptr &&
                        request.likelihood->domain() == WeightDomain::binary;
    auto criterion = std::async(beside ? std::launch::async : std::launch::deferred, [&] {
      if (request.likelihood == nullptr) return not_a_number;
      return waic(trace, *request.network, *request.likelihood, request.threads);
    });
    describe_posterior(request, summary);
    summary.measures[Measure::waic] = criterion.get();
  }
  summary.measures[Measure::groups] = group_count(summary.estimate);
  if (!request.truth.empty())
    summary.measures[Measure::vi] = vi_bits(summary.estimate, request.truth);
  return summary;
}

std::string convergence_problem(const Measures& measures) {
  constexpr double largest_rhat = 1.01;
  constexpr double least_ess = 400;
  constexpr double largest_gap = 0.2;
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

std::string convergence_advice(const SamplerSettings& sampler) {
  if (sampler.kind == SamplerKind::gibbs) {
    return "Try --sampler auto, which adds moves that cross between modes.";
  }
  return fmt::format("Try longer chains, such as --sweeps {} --burn-in {}.",
                     std::max(4LL * sampler.sweeps, 10000LL),
                     std::max(4LL * sampler.burn_in, 2000LL));
}

}  // namespace pexsbm
