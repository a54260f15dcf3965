// The scores of a large wider model, from draws of its propensities and of its blocks' parameters.
#include "analysis/scores/zero_sample.hpp"
#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {
namespace {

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

// A zero's term is nearly -2 E log p, whose sum needs only the blocks. The rest is sampled.
PredictiveScores sampled_wider_scores(const Trace& trace, const Network& network,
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
  PredictiveScores scores;
  std::vector<double> controls;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    i < sample.pairs.size() ? controls.push_back(-2 * moments[i].mean_log)
                            : scores.add(pairs[i], 1, moments[i]);
  }
  sample.add_to(scores, moments, controls, total);
  return scores;
}

}  // namespace pexsbm
