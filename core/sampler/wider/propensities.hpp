#pragma once

#include "core/sampler/wider/block_draws.hpp"

namespace pexsbm {

/// A gamma law that stands in for the prior of one propensity, in a proposal. It depends on the
/// node's degree but not on its group or its propensity.
struct GammaApproximation {
  double shape;
  double rate;

  GammaApproximation(double spread, double degree, double mean_degree)
      : shape(1 / (spread * spread)), rate(shape * (shape + mean_degree) / (shape + degree)) {}

  /// The log of the prior over this law, up to a constant.
  double log_weight(const PropensityLaw& law, double log_propensity, double propensity) const {
    return law.log_density(log_propensity) - shape * log_propensity + rate * propensity;
  }
};

/// Of each channel, times the power.
void find_mean_degrees(const WiderSbm& sbm, std::vector<double>& means);

/// Metropolis-Hastings moves of the propensities, given the groups, the counts and the blocks'
/// rates. With x = log d, a node of degree k whose observed pairs expect R edges at d = 1 has the
/// conditional density prior(x) exp(power (k x - R d)).
class PropensityUpdate {
 public:
  PropensityUpdate(WiderSbm& sbm, BlockDraws& blocks) : sbm_(sbm), blocks_(blocks) {}

  /// `turn` varies the moves. If it `learns`, the law of the propensities moves too.
  void operator()(const Partition& group_of, int turn, bool learns, Random& random);

 private:
  void list_members();
  void sum_masses(const Grid<double>& propensities);
  /// Calls `update(node, R)` for each node, which may change its propensity in the channel.
  void for_each_node(int channel, const auto& update);
  void walk(int channel, Random& random);
  void propose_from_gamma(int channel, Random& random);
  void rescale_groups(int channel, Random& random);
  void resample_law(int index, Random& random);
  void move_law_with_propensities(int index, Random& random);
  double expected_count(const Grid<double>& propensities);

  WiderSbm& sbm_;
  BlockDraws& blocks_;
  const Partition* group_of_ = nullptr;
  std::vector<int> members_;  ///< Group after group.
  std::vector<int> starts_;   ///< Of each group in `members_`.
  Grid<double> masses_;       ///< By channel and group.
  std::vector<double> mean_degrees_;
  std::vector<double> shifts_;
  Grid<double> logs_;  ///< These three hold proposals, by channel and node.
  Grid<double> proposed_;
  Grid<double> gains_;
};

}  // namespace pexsbm
