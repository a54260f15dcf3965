#pragma once

#include <span>
#include <utility>

#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

/// Turns the weights of one relation into the values of a BlockLaw, which have no unit.
///
/// Weights that are all multiples of one `step`, as counts are of 1, have many ties. A continuous
/// law would explain those by blocks with no variance. So the two hurdle laws that are continuous
/// take such a weight for an unseen amount that was rounded away from 0 to the next multiple.
class WeightScale {
 public:
  /// `settings` are complete. `dyads` counts the observed pairs.
  WeightScale(const LikelihoodSettings& settings, std::span<const Edge> edges, double dyads);

  bool is_rounded() const { return step_ > 0 && law_ != Weights::negative_binomial; }
  /// On the scale of the values, the centre of the prior of the blocks' means.
  double prior_mean() const { return prior_mean_; }

  /// If over half of the weights are rounded to one number, a value in its interval, less the prior
  /// mean: its upper end if it has no lower one, and else its middle.
  std::optional<double> value_of_ties() const { return value_of_ties_; }

  /// For a rounded weight, the value of the middle of its interval.
  double value(double weight) const;
  /// The values that give a rounded weight.
  std::pair<double, double> interval(double weight) const;
  /// The inverse of `value`, after any rounding.
  double weight(double value) const;
  /// log |d value / d weight| if there is no step. Otherwise it spreads the probability of a
  /// multiple evenly over the weights that are rounded to it.
  double log_jacobian(double weight) const;

  /// The mean weight, if the values have this mean and variance.
  double mean_weight(double mean, double variance) const;
  /// The value above which a weight is positive.
  double value_of_zero() const { return standardised(0); }

 private:
  double standardised(double amount) const;
  double multiples(double weight) const;
  void find_ties(std::span<const Edge> edges);

  Weights law_;
  double step_ = 0;
  double centre_ = 0;
  double scale_ = 1;
  double prior_mean_ = 0;
  std::optional<double> value_of_ties_;
};

}  // namespace pexsbm
