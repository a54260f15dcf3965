// Estimates the scores' sums over the dyads of weight 0 from a ZeroSample, with a control variate.
// A dyad's control is the mean of the WAIC terms that a few evenly spaced draws would each give it
// alone, and the controls' sum needs only the blocks.
#include <algorithm>

#include "analysis/scores/zero_sample.hpp"

namespace pexsbm {
namespace {

/// The term that one draw gives a dyad of weight 0 in each block. Adds those of all such dyads to
/// `sum`.
Grid<double> controls_of(const Network& network, const Likelihood& likelihood,
                         const Partition& partition, int relation, double& sum) {
  const bool is_directed = network.relations()[relation].is_directed;
  const Grid<Block> blocks = count_blocks(network, likelihood, partition, relation);
  Grid<double> controls(blocks.rows(), blocks.rows());
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = is_directed ? 0 : h; k < blocks.rows(); ++k) {
      const double zeros = blocks[h][k].dyads - blocks[h][k].edges;
      if (zeros == 0) continue;
      controls[h][k] = likelihood.closed_forms()->moments(blocks[h][k], 0).waic();
      if (!is_directed) controls[k][h] = controls[h][k];
      sum += zeros * controls[h][k];
    }
  }
  return controls;
}

/// Sets each pair's control among `values`, and returns the sum of all dyads' controls.
double find_controls(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                     const ZeroSample& sample, std::vector<double>& values,
                     const Monitor& monitor) {
  const int chosen = draws_to_sample_zeros(trace);
  double sum = 0;
  for_each_chosen_draw(trace, chosen, monitor, [&](int draw, const Partition& partition) {
    const std::unique_ptr<Likelihood> own = likelihoods.vary() ? likelihoods.of(draw) : nullptr;
    std::vector<Grid<double>> controls;
    controls.reserve(network.relation_count());
    for (int relation = 0; relation < network.relation_count(); ++relation)
      controls.push_back(
          controls_of(network, own ? *own : likelihoods.common(), partition, relation, sum));
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Edge& ends = sample.pairs[i].ends;
      values[i] += controls[ends.relation][partition[ends.source]][partition[ends.target]] / chosen;
    }
  });
  return sum / chosen;
}

}  // namespace

PredictiveScores sampled_scores(const Trace& trace, const Network& network,
                                const DrawLikelihoods& likelihoods, int size, Random random,
                                int threads, const Monitor& monitor) {
  const ZeroSample sample = sample_zeros(trace, network, size, random, monitor.part(0.12));
  std::vector<DyadClass> zeros;
  std::vector<int> class_of_pair;
  for (const SampledPair& pair : sample.pairs) {
    const DyadClass own = DyadClass::of(pair.ends, trace, network);
    if (zeros.empty() || zeros.back() != own) zeros.push_back(own);
    class_of_pair.push_back(count_of(zeros) - 1);
  }
  std::vector<DyadMoments> of_zeros(zeros.size());
  PredictiveScores scores;
  const PairOfClass pair_of(trace);
  const auto visit = [&](const ScoredClass& each) {
    if (each.of.weight != 0) return scores.add(pair_of(each.of), each.dyads, each.moments);
    of_zeros[std::lower_bound(zeros.begin(), zeros.end(), each.of) - zeros.begin()] = each.moments;
  };
  score_classes(trace, network, likelihoods, visit, &zeros, threads, monitor.part(0.8));
  std::vector<DyadMoments> moments;
  moments.reserve(class_of_pair.size());
  for (const int index : class_of_pair) moments.push_back(of_zeros[index]);
  std::vector<double> controls(moments.size());
  const double sum =
      find_controls(trace, network, likelihoods, sample, controls, monitor.part(0.08));
  sample.add_to(scores, moments, controls, sum);
  return scores;
}

}  // namespace pexsbm
