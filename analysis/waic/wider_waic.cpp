// The WAIC of a wider model, from draws of its propensities and of its blocks' parameters.
#include "analysis/waic/zero_sample.hpp"
#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {
namespace {

double term_of(const DyadMoments& moments) {
  return -2 * (moments.log_mean - moments.variance_log);
}

/// The sum of one draw's log probabilities over all observed pairs of weight 0.
double log_probability_of_zeros(const ConditionalChain& chain) {
  const WiderSbm& sbm = chain.sbm();
  const SumsOf<WiderSbm>& sums = chain.sums();
  double sum = 0;
  for_each_block(sums, chain.groups(), [&](int channel, int h, int k) {
    sum += chain.law(channel, h, k)
               .log_density(0, sums.pairs(channel, h, k) - sums.row(channel, h)[k].unobserved);
  });
  for (const Edge& edge : sbm.network().edges()) {
    const int channel = sbm.network().first_channel(edge.relation);
    sum -= chain.law(channel, chain.partition()[edge.source], chain.partition()[edge.target])
               .log_density(0, sbm.exposure(channel, edge.source, edge.target));
  }
  return sum;
}

}  // namespace

std::vector<double> pointwise_wider_waic(const Trace& trace, const Network& network,
                                         const DrawLikelihoods& likelihoods,
                                         const Monitor& monitor) {
  std::vector<double> terms;
  std::vector<Edge> pairs;
  const auto flush = [&] {
    const Monitor part = monitor.part(count_of(pairs) / network.all_dyads());
    for (const DyadMoments& moments : monte_carlo_moments(trace, network, likelihoods, pairs, part))
      terms.push_back(term_of(moments));
    pairs.clear();
  };
  for_each_observed(network, [&](const Edge& pair) {
    pairs.push_back(pair);
    if (count_of(pairs) >= max_pairs_for_exact_wider_waic) flush();
  });
  if (!pairs.empty()) flush();
  return terms;
}

// A zero's term is nearly -2 E log p, whose sum needs only the blocks. The rest is sampled.
Waic sampled_wider_waic(const Trace& trace, const Network& network,
                        const DrawLikelihoods& likelihoods, int size, Random random,
                        const Monitor& monitor) {
  const ZeroSample sample = sample_zeros(trace, network, size, random, monitor.part(0.2));
  std::vector<Edge> pairs;
  for (const SampledPair& pair : sample.pairs) pairs.push_back(pair.ends);
  pairs.insert(pairs.end(), network.edges().begin(), network.edges().end());
  double total = 0;
  const std::vector<DyadMoments> moments = monte_carlo_moments(
      trace, network, likelihoods, pairs, monitor.part(0.8), [&](const ConditionalChain& chain) {
        total -= 2 * log_probability_of_zeros(chain) / parameter_draw_count(trace.draws());
      });
  std::vector<double> rests;
  for (const DyadMoments& each : std::span(moments).first(sample.pairs.size()))
    rests.push_back(term_of(each) + 2 * each.mean_log);
  for (const DyadMoments& each : std::span(moments).subspan(sample.pairs.size()))
    total += term_of(each);
  const auto [rest, error] = sample.total(rests);
  return {total + rest, error};
}

}  // namespace pexsbm
