#include "analysis/scores/reliability.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/wider/parameter_draws.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

/// The estimate of Zhang and Stephens (2009), for ascending values above 0. It averages a profile
/// likelihood over a grid of theta = -k / scale.
double fitted_shape(const std::vector<double>& values) {
  const double count = count_of(values);
  const auto shape_at = [&](double theta) {
    double sum = 0;
    for (const double value : values) sum += std::log1p(-theta * value);
    return sum / count;
  };
  const int points = 30 + static_cast<int>(std::sqrt(count));
  const double quartile = values[std::lround(count / 4) - 1];
  std::vector<std::pair<double, double>> grid;
  double log_total = -infinity;
  for (int point = 0; point < points; ++point) {
    const double theta =
        1 / values.back() + (1 - std::sqrt(points / (point + 0.5))) / (3 * quartile);
    const double shape = shape_at(theta);
    grid.emplace_back(theta, count * (std::log(-theta / shape) - shape - 1));
    log_total = log_add(log_total, grid.back().second);
  }
  double mean = 0;
  for (const auto& [theta, log_likelihood] : grid)
    mean += theta * std::exp(log_likelihood - log_total);
  return shape_at(mean);
}

/// For each pair, its log importance ratio in some evenly spaced draws.
std::vector<std::vector<double>> log_ratios_of(const std::vector<Edge>& pairs, const Trace& trace,
                                               const Network& network,
                                               const DrawLikelihoods& likelihoods,
                                               const Monitor& monitor) {
  constexpr int most_draws = 1000;
  std::vector<std::vector<double>> ratios(pairs.size());
  if (likelihoods.common().closed_forms() == nullptr) {
    const std::vector<int> edges = edge_indices(network, pairs);
    for_each_parameter_draw(trace, network, likelihoods, monitor,
                            [&](int /*draw*/, const ConditionalChain& chain) {
                              for (std::size_t i = 0; i < pairs.size(); ++i)
                                ratios[i].push_back(-chain.log_left_out(pairs[i], edges[i]));
                            });
    return ratios;
  }
  const NetworkLayout layout(network);
  const auto add = [&](int draw, const Partition& groups) {
    const std::unique_ptr<Likelihood> own = likelihoods.vary() ? likelihoods.of(draw) : nullptr;
    const Likelihood& likelihood = own ? *own : likelihoods.common();
    const BlockSums<PairSums> sums = sum_blocks(network, likelihood, groups, layout);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const auto& [source, target, weight, relation] = pairs[i];
      const Block block =
          block_of(sums, network.first_channel(relation), groups[source], groups[target]);
      ratios[i].push_back(-log_left_out(likelihood, block, weight));
    }
  };
  for_each_chosen_draw(trace, std::min(trace.draws(), most_draws), monitor, add);
  return ratios;
}

}  // namespace

double pareto_shape(std::vector<double> log_ratios) {
  const double draws = count_of(log_ratios);
  const auto length = static_cast<int>(std::ceil(std::min(draws / 5, 3 * std::sqrt(draws))));
  if (length < 5) return not_a_number;
  std::ranges::sort(log_ratios, std::greater());
  const double cutoff = std::exp(log_ratios[length] - log_ratios[0]);
  std::vector<double> tail;
  for (int i = length - 1; i >= 0; --i) {
    // Draws with the same block have the same ratio, up to rounding.
    if (log_ratios[i] > log_ratios[length] + 1e-9)
      tail.push_back(std::exp(log_ratios[i] - log_ratios[0]) - cutoff);
  }
  const double count = count_of(tail);
  if (count < 5) return not_a_number;
  // Ten imagined ratios pull it toward 0.5. A tail that spans too many digits cannot be fitted.
  const double shape = (count * fitted_shape(tail) + 5) / (count + 10);
  return std::isnan(shape) ? infinity : shape;
}

Reliability reliability_of(const PredictiveScores& scores, const Trace& trace,
                           const Network& network, const DrawLikelihoods& likelihoods,
                           const Monitor& monitor) {
  Reliability found{std::round(scores.high_variances), 0};
  std::vector<Edge> pairs;
  for (const InfluentialPair& each : scores.influential) pairs.push_back(each.pair);
  if (pairs.empty()) return found;
  const auto ratios = log_ratios_of(pairs, trace, network, likelihoods, monitor);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pareto_shape(ratios[i]) > largest_reliable_shape)
      found.of_loo += scores.influential[i].dyads;
  }
  found.of_loo = std::round(found.of_loo);
  return found;
}

std::string reliability_text(const Reliability& reliability) {
  const auto pairs = [](double count) { return count_noun(std::llround(count), "pair"); };
  std::string of_waic =
      reliability.of_waic == 0
          ? ""
          : fmt::format(
                "The WAIC is unreliable for {}, whose log density has a posterior variance "
                "above {}.{}",
                pairs(reliability.of_waic), largest_reliable_variance,
                reliability.of_loo == 0 ? " Use loo instead." : " ");
  if (reliability.of_loo == 0) return of_waic;
  return of_waic + fmt::format(
                       "The score loo is unreliable for at least {}, whose Pareto k is "
                       "above {}, and may be somewhat too low.",
                       pairs(reliability.of_loo), largest_reliable_shape);
}

}  // namespace pexsbm
