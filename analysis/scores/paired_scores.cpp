#include "analysis/scores/paired_scores.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

std::vector<double> gaps_between(std::span<const double> first, std::span<const double> second) {
  std::vector<double> gaps(first.size());
  std::ranges::transform(first, second, gaps.begin(), std::minus());
  return gaps;
}

}  // namespace

bool has_many_ties(const Network& network) {
  // Normal weights that are rounded to an eighth of their standard deviation have this share.
  constexpr double largest_share = 0.05;
  constexpr double most_by_chance = 10;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const double most = std::max(largest_share * network.dyads(relation), most_by_chance);
    std::vector<double> weights;
    for (const Edge& edge : network.edges(relation)) weights.push_back(edge.weight);
    if (network.dyads(relation) - count_of(weights) > most) return true;
    std::ranges::sort(weights);
    for (std::size_t apart = static_cast<std::size_t>(most), i = apart; i < weights.size(); ++i) {
      if (weights[i] == weights[i - apart]) return true;
    }
  }
  return false;
}

CommonPairs::CommonPairs(const Trace& trace, const Network& network, bool edges_only,
                         const Monitor& monitor)
    : dyads_(edges_only ? count_of(network.edges()) : network.all_dyads()),
      are_all_(!edges_only &&
               dyads_ <= std::max(max_pairs_listed, 2.0 * count_of(network.edges()))) {
  if (are_all_) {
    for_each_observed(network, [&](const Edge& pair) { pairs_.push_back(pair); });
    return;
  }
  if (!edges_only)
    sample_ =
        sample_zeros(trace, network, usual_sample_size(network), stream_of_samples(), monitor);
  for (const SampledPair& pair : sample_.pairs) pairs_.push_back(pair.ends);
  pairs_.insert(pairs_.end(), network.edges().begin(), network.edges().end());
}

double CommonPairs::total(std::span<const double> values) const {
  const std::span<const double> listed = values.subspan(sample_.pairs.size());
  return std::accumulate(listed.begin(), listed.end(), sample_.total(values).value);
}

double CommonPairs::spread_of_difference(std::span<const double> first,
                                         std::span<const double> second) const {
  if (sample_.pairs.empty()) return error_of_paired_sums(first, second);
  std::vector<double> gaps = gaps_between(first, second);
  const double sum = total(gaps);
  for (double& gap : gaps) gap *= gap;
  return std::sqrt(std::max(total(gaps) - sum * sum / dyads_, 0.0));
}

double CommonPairs::error_of_difference(std::span<const double> first,
                                        std::span<const double> second) const {
  return std::hypot(spread_of_difference(first, second),
                    sample_.total(gaps_between(first, second)).error);
}

double error_of_paired_sums(std::span<const double> first, std::span<const double> second) {
  return first.size() > 1 ? std::sqrt(count_of(first) * variance_of(gaps_between(first, second)))
                          : 0;
}

std::vector<double> terms_of(const std::vector<DyadMoments>& moments,
                             double (DyadMoments::*score)() const) {
  std::vector<double> terms(moments.size());
  std::ranges::transform(moments, terms.begin(), score);
  return terms;
}

}  // namespace pexsbm
