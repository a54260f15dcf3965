#pragma once

#include "analysis/summary/fit.hpp"

namespace pexsbm {

/// A posterior mean with its central 95% interval.
struct MeanAndInterval {
  double mean = 0;
  double lower = 0;
  double upper = 0;
};

/// The posterior of the blocks and the propensities, given one partition. A block's figures are for
/// two nodes of propensity 1.
class BlockEstimates {
 public:
  /// The fit must have a network, and outlive this. Throws Stopped.
  BlockEstimates(const Fit& fit, const Partition& estimate, const Monitor& monitor = {});

  int groups() const { return count_of(modes_); }
  int mode(int group) const { return modes_[group]; }
  bool has_observed_pair(int relation, int h, int k) const {
    return blocks_[relation][h][k].dyads > 0;
  }
  /// The mean weight of a pair from group h to group k.
  double mean(int relation, int h, int k) const;
  MeanAndInterval mean_and_interval(int relation, int h, int k) const;

  bool has_hurdle() const { return has_hurdle_; }
  /// These two are for a model with a hurdle.
  double probability_of_edge(int relation, int h, int k) const {
    return drawn_[relation][h][k].probability_of_edge;
  }
  double mean_of_edge(int relation, int h, int k) const {
    return drawn_[relation][h][k].mean_of_edge;
  }

  /// By channel and node. Empty unless the degrees are corrected.
  const Grid<MeanAndInterval>& propensities() const { return propensities_; }

 private:
  struct DrawnBlock {
    MeanAndInterval weight;
    double probability_of_edge = 0;
    double mean_of_edge = 0;
  };

  void draw(const Fit& fit, const Partition& estimate, const Monitor& monitor);

  const ClosedForms* closed_forms_;
  std::vector<int> modes_;
  std::vector<Grid<Block>> blocks_;      ///< By relation.
  std::vector<Grid<DrawnBlock>> drawn_;  ///< Likewise, for a wider model.
  Grid<MeanAndInterval> propensities_;
  bool has_hurdle_ = false;
};

}  // namespace pexsbm
