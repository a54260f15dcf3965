#include "analysis/scores/scores.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/scores/zero_sample.hpp"
#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {

void score_classes(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                   const ClassVisitor& visit, SampledZeros zeros, int threads,
                   const Monitor& monitor) {
  if (likelihoods.common().closed_forms()->beta_tables() != nullptr) {
    score_binary_classes(trace, network, likelihoods, visit, zeros, monitor);
  } else {
    score_general_classes(trace, network, likelihoods, visit, zeros, threads, monitor);
  }
}

std::vector<DyadMoments> score_pairs(const Trace& trace, const Network& network,
                                     const DrawLikelihoods& likelihoods,
                                     std::span<const Edge> pairs, bool are_all, int threads,
                                     const Monitor& monitor) {
  if (likelihoods.common().closed_forms() == nullptr)
    return monte_carlo_moments(trace, network, likelihoods, pairs, monitor);
  std::vector<DyadClass> zeros;
  for (const Edge& pair : pairs) {
    if (pair.weight == 0 && !are_all) zeros.push_back(DyadClass::of(pair, trace, network));
  }
  std::sort(zeros.begin(), zeros.end());
  zeros.erase(std::unique(zeros.begin(), zeros.end()), zeros.end());
  std::vector<ScoredClass> classes;
  score_classes(
      trace, network, likelihoods, [&](const ScoredClass& each) { classes.push_back(each); },
      are_all ? nullptr : &zeros, threads, monitor);
  std::ranges::sort(classes, std::less(), &ScoredClass::of);
  std::vector<DyadMoments> moments;
  moments.reserve(pairs.size());
  for (const Edge& pair : pairs) {
    const DyadClass wanted = DyadClass::of(pair, trace, network);
    moments.push_back(
        std::ranges::lower_bound(classes, wanted, std::less(), &ScoredClass::of)->moments);
  }
  return moments;
}

void PredictiveScores::note(const Edge& pair, double dyads, const DyadMoments& moments) {
  constexpr double least_penalty = 0.2;
  constexpr std::size_t most_kept = 400;
  loo_squares += dyads * moments.loo() * moments.loo();
  if (moments.variance_log > largest_reliable_variance) high_variances += dyads;
  const double penalty = moments.log_mean - moments.log_left_out;
  if (!(penalty > least_penalty)) return;
  // A heap, with the least penalty in front.
  influential.push_back({pair, dyads, penalty});
  std::ranges::push_heap(influential, std::greater(), &InfluentialPair::penalty);
  if (influential.size() <= most_kept) return;
  std::ranges::pop_heap(influential, std::greater(), &InfluentialPair::penalty);
  influential.pop_back();
}

void PredictiveScores::add(const Edge& pair, double dyads, const DyadMoments& moments) {
  waic += dyads * moments.waic();
  loo += dyads * moments.loo();
  note(pair, dyads, moments);
}

double PredictiveScores::loo_error(double dyads) const {
  return dyads > 1 ? std::sqrt(std::max(dyads * loo_squares - loo * loo, 0.0) / (dyads - 1)) : 0;
}

PredictiveScores predictive_scores(const Trace& trace, const Network& network,
                                   const DrawLikelihoods& likelihoods, int threads,
                                   const Monitor& monitor) {
  PredictiveScores scores;
  if (likelihoods.common().closed_forms() == nullptr) {
    if (network.all_dyads() > max_pairs_listed) {
      return sampled_wider_scores(trace, network, likelihoods, usual_sample_size(network),
                                  stream_of_samples(), monitor);
    }
    std::vector<Edge> pairs;
    for_each_observed(network, [&](const Edge& pair) { pairs.push_back(pair); });
    const auto moments = monte_carlo_moments(trace, network, likelihoods, pairs, monitor);
    for (std::size_t i = 0; i < pairs.size(); ++i) scores.add(pairs[i], 1, moments[i]);
    return scores;
  }
  if (trace.supernodes() > max_supernodes_for_exact_scores) {
    return sampled_scores(trace, network, likelihoods, usual_sample_size(network),
                          stream_of_samples(), threads, monitor);
  }
  const PairOfClass pair_of(trace);
  score_classes(
      trace, network, likelihoods,
      [&](const ScoredClass& each) { scores.add(pair_of(each.of), each.dyads, each.moments); }, {},
      threads, monitor);
  return scores;
}

}  // namespace pexsbm
