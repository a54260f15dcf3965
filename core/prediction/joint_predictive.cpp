#include "core/prediction/joint_predictive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/numeric/special.hpp"
#include "core/prior/sequential_counts.hpp"

namespace pexsbm {
namespace {

/// A draw's counts, to which new nodes are added.
class GrowingNetwork {
 public:
  GrowingNetwork(const DrawCounts& draw, int new_nodes)
      : draw_(draw),
        group_of_(draw.partition().group_of()),
        groups_(draw.partition().groups()),
        sums_(draw.sums().with_capacity(groups_ + new_nodes)),
        counts_(draw.partition()) {
    counts_.start_with_all(groups_ + new_nodes);
  }

  /// Seats the next new node given its weights to the nodes so far, and returns their log
  /// probability.
  double add(int layer, const Grid<double>& weights, Random& random) {
    const Likelihood& likelihood = draw_.likelihood();
    const int row = count_of(group_of_) - draw_.partition().size();
    const int new_nodes = weights.rows() / count_of(channels());
    edges_.assign(count_of(channels()), groups_);
    double constant = 0;
    for (int channel = 0; channel < count_of(channels()); ++channel) {
      for (int node = 0; node < count_of(group_of_); ++node) {
        const double weight = weights[channel * new_nodes + row][node];
        const bool is_observed = !std::isnan(weight);
        edges_[channel][group_of_[node]] +=
            is_observed ? likelihood.sums(weight, channels()[channel].relation)
                        : PairSums{.unobserved = 1};
        if (is_observed && weight != 0) constant += likelihood.closed_forms()->log_constant(weight);
      }
    }
    const int mode = draw_.partition().mode_of_layer(layer);
    std::vector<double> scores(groups_ + 1, -infinity);
    for (int h = 0; h <= groups_; ++h) {
      if (h < groups_ && sums_.modes()[h] != mode) continue;
      scores[h] = std::log(counts_.at(layer, h).seat(draw_.prior()).total());
      add_gain(h, mode, scores[h]);
    }
    const double largest = *std::max_element(scores.begin(), scores.end());
    for (double& score : scores) score = std::exp(score - largest);

    const int group = random.choose(scores);
    sums_.enter(group, mode, one_node);
    for (int channel = 0; channel < count_of(channels()); ++channel) {
      for (int k = 0; k < groups_; ++k) {
        if (meets(mode, k)) sums_.add(channel, group, k, edges_[channel][k]);
      }
    }
    const auto entry = counts_.at(layer, group);
    entry.add(entry.seat(draw_.prior()).draw_opens(random));
    group_of_.push_back(group);
    groups_ = std::max(groups_, group + 1);
    return constant + largest + std::log(std::accumulate(scores.begin(), scores.end(), 0.0));
  }

 private:
  const std::vector<Channel>& channels() const { return draw_.network().channels(); }

  bool meets(int mode, int group) const {
    return !sums_.layout().has_two_modes() || sums_.modes()[group] != mode;
  }

  /// Adds to `score` the change in each block's log marginal if the node enters `group`.
  void add_gain(int group, int mode, double& score) const {
    for (int channel = 0; channel < count_of(channels()); ++channel) {
      const auto [relation, mirror, inner_pairs] = channels()[channel];
      for (int k = 0; k < groups_; ++k) {
        if (!meets(mode, k) || (k == group && mirror < channel)) continue;
        PairSums after = sums_.row(channel, group)[k] + edges_[channel][k];
        if (k == group && mirror != channel) after += edges_[mirror][k];
        const Dyads pairs =
            sums_.pairs(channel, group, k) + sums_.masses()[k] * (k == group ? inner_pairs : 1);
        score +=
            draw_.likelihood().log_marginal(Block::of(pairs, after, relation, class_of(group, k))) -
            draw_.likelihood().log_marginal(block_of(sums_, channel, group, k));
      }
    }
  }

  const DrawCounts& draw_;
  Partition group_of_;
  int groups_;
  BlockSums<PairSums> sums_;
  Grid<PairSums> edges_;  ///< From the node being added, by channel and group.
  SequentialCounts counts_;
};

}  // namespace

double log_joint_predictive(const DrawCounts& draw, const std::vector<int>& new_layers,
                            const Grid<double>& weights, Random& random) {
  if (draw.parameters() != nullptr)
    return log_wider_joint_predictive(draw, new_layers, weights, random);
  GrowingNetwork network(draw, count_of(new_layers));
  double sum = 0;
  for (const int layer : new_layers) sum += network.add(layer, weights, random);
  return sum;
}

}  // namespace pexsbm
