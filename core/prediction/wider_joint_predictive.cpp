// As joint_predictive.cpp, but given a draw of the blocks' rates. A new node's propensities, and
// the rates of a new group, are drawn from their priors and weighed by the node's edges. The
// parameters of the edges' values are integrated out, since no few draws of them would reach an
// outlier.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/prediction/joint_predictive.hpp"
#include "core/prior/sequential_counts.hpp"
#include "core/sampler/wider/conditional_chain.hpp"

namespace pexsbm {
namespace {

/// Turns logarithms into weights, and returns the log of their sum.
double to_weights(std::span<double> logs) {
  const double largest = std::ranges::max(logs);
  for (double& each : logs) each = largest == -infinity ? 1 : std::exp(each - largest);
  return largest + std::log(std::accumulate(logs.begin(), logs.end(), 0.0));
}

class GrowingDraw {
 public:
  GrowingDraw(const DrawCounts& draw, int new_nodes)
      : draw_(draw),
        sbm_(draw.parameters()->sbm()),
        group_of_(draw.partition().group_of()),
        modes_(modes_of_groups(draw.network(), group_of_)),
        laws_(sbm_.channels(), {groups() + new_nodes, groups() + new_nodes}),
        values_(draw.parameters()->sums().with_capacity(groups() + new_nodes)),
        counts_(draw.partition()) {
    counts_.start_with_all(groups() + new_nodes);
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const auto own = sbm_.propensities().row(channel);
      propensities_.emplace_back(own.begin(), own.end());
      for (int h = 0; h < groups(); ++h) {
        for (int k = 0; k < groups(); ++k)
          laws_[channel][h][k] = draw.parameters()->law(channel, h, k);
      }
    }
  }

  double add(int layer, const Grid<double>& weights, Random& random) {
    const int mode = draw_.partition().mode_of_layer(layer);
    const int row = count_of(group_of_) - draw_.partition().size();
    draw_new_group(random);
    std::vector<double> scores(groups() + 1, -infinity);
    for (int h = 0; h <= groups(); ++h) {
      if (h == groups() || modes_[h] == mode)
        scores[h] = std::log(counts_.at(layer, h).seat(draw_.prior()).total());
    }
    std::vector<Candidates> candidates;
    candidates.reserve(sbm_.channels());
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      candidates.push_back(weigh(
          channel, weights[channel * (weights.rows() / sbm_.channels()) + row], scores, random));
    }
    std::vector<Grid<WiderSums>> added(scores.size());
    for (int h = 0; h <= groups() && sbm_.likelihood().value_law() != ValueLaw::none; ++h) {
      if (scores[h] > -infinity)
        scores[h] += log_density_of_values(h, weights, row, added[h], random);
    }
    const double log_probability = to_weights(scores);
    const int group = random.choose(scores);
    for (int channel = 0; channel < added[group].rows(); ++channel) {
      for (int k = 0; k < groups(); ++k) values_.add(channel, group, k, added[group][channel][k]);
    }
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const auto& [propensities, chances] = candidates[channel];
      propensities_[channel].push_back(propensities[random.choose(chances.row(group))]);
    }
    const auto entry = counts_.at(layer, group);
    entry.add(entry.seat(draw_.prior()).draw_opens(random));
    group_of_.push_back(group);
    if (group == groups()) modes_.push_back(mode);
    return log_probability;
  }

 private:
  struct Candidates {
    std::vector<double> propensities;
    Grid<double> chances;  ///< Of each, by group.
  };

  int groups() const { return count_of(modes_); }

  void draw_new_group(Random& random) {
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const Channel along = sbm_.channel(channel);
      for (int k = 0; k <= groups(); ++k) {
        const BlockLaw& prior = sbm_.law(channel, class_of(groups(), k));
        laws_[along.mirror][k][groups()] = laws_[channel][groups()][k] = {
            sbm_.likelihood(), along.relation, prior, prior.draw(prior.posterior(0, {}), random)};
      }
    }
  }

  /// Adds to each group's score the log probability of the node's counts along one channel.
  Candidates weigh(int channel, const double* weights, std::vector<double>& scores,
                   Random& random) const {
    constexpr int strata = 16;
    Candidates found{spread_propensities(sbm_, strata, random.uniform()), {}};
    found.chances.assign(groups() + 1, count_of(found.propensities));
    const std::vector<double>& far = propensities_[sbm_.channel(channel).mirror];
    std::vector<double> without_edge(groups());
    std::vector<int> ends;
    for (int node = 0; node < count_of(group_of_); ++node) {
      if (weights[node] == 0) without_edge[group_of_[node]] += far[node];
      if (weights[node] != 0 && !std::isnan(weights[node])) ends.push_back(node);
    }
    for (int h = 0; h <= groups(); ++h) {
      if (scores[h] == -infinity) continue;
      const PairLaw* const laws = laws_[channel][h];
      double of_zeros = 0;
      for (int k = 0; k < groups(); ++k)
        of_zeros += without_edge[k] > 0 ? laws[k].log_probability_of_count(0, without_edge[k]) : 0;
      const std::span logs(found.chances[h], found.propensities.size());
      for (std::size_t i = 0; i < logs.size(); ++i) {
        const double propensity = found.propensities[i];
        logs[i] = of_zeros * propensity;
        for (const int end : ends)
          logs[i] +=
              laws[group_of_[end]].log_probability_of_count(weights[end], propensity * far[end]);
      }
      scores[h] += to_weights(logs) - std::log(logs.size());
    }
    return found;
  }

  /// With the node in group h, each value given those before it. It sums them in `added`.
  double log_density_of_values(int h, const Grid<double>& weights, int row, Grid<WiderSums>& added,
                               Random& random) const {
    const WiderLikelihood& likelihood = sbm_.likelihood();
    added.assign(sbm_.channels(), groups());
    double sum = 0;
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const WeightScale& scale = likelihood.scale(sbm_.channel(channel).relation);
      for (int node = 0; node < count_of(group_of_); ++node) {
        const double weight = weights[channel * (weights.rows() / sbm_.channels()) + row][node];
        if (std::isnan(weight) || (weight == 0 && likelihood.has_hurdle())) continue;
        const int k = group_of_[node];
        const int keeper = values_.keeper(channel, h, k);
        const BlockLaw& law = sbm_.law(channel, class_of(h, k));
        const BlockPosterior posterior = law.posterior(
            values_.pairs(keeper, h, k), values_.row(keeper, h)[k] + added[keeper][k]);
        sum += log_predictive_of_weight(law.values, scale, law.size, posterior, weight);
        if (sum == -infinity) return sum;
        const double value = draw_value(scale, posterior, weight, random);
        // The masses stay those of the old nodes, so a new pair counts as one less that is missing.
        added[keeper][k] += {0, 1, value, value * value, -1};
      }
    }
    return sum;
  }

  const DrawCounts& draw_;
  const WiderSbm& sbm_;
  Partition group_of_;
  std::vector<int> modes_;                         ///< By group.
  std::vector<Grid<PairLaw>> laws_;                ///< By channel.
  std::vector<std::vector<double>> propensities_;  ///< Likewise.
  SumsOf<WiderSbm> values_;
  SequentialCounts counts_;
};

}  // namespace

double log_wider_joint_predictive(const DrawCounts& draw, const std::vector<int>& new_layers,
                                  const Grid<double>& weights, Random& random) {
  GrowingDraw growing(draw, count_of(new_layers));
  double sum = 0;
  for (const int layer : new_layers) sum += growing.add(layer, weights, random);
  return sum;
}

}  // namespace pexsbm
