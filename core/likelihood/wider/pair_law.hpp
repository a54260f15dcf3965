// What a wider model says of one pair, whose `exposure` is d_u d_v.
#pragma once

#include "core/likelihood/wider/wider_likelihood.hpp"

namespace pexsbm {

/// Given a draw of its block's parameters.
class PairLaw {
 public:
  PairLaw() = default;
  /// The likelihood must outlive this.
  PairLaw(const WiderLikelihood& likelihood, int relation, const BlockLaw& law,
          const BlockParameters& parameters);

  /// The log of the probability of a weight, or of its density if it is real and not 0 under a
  /// hurdle.
  double log_density(double weight, double exposure) const {
    return weight == 0 ? log_of_zero_ * exposure : log_density_of_edge(weight, exposure);
  }
  /// The mean weight, and that of an edge.
  double mean(double exposure) const;
  double mean_of_edge() const;
  double probability_of_edge(double exposure) const;
  double draw(double exposure, Random& random) const;

 private:
  double log_density_of_edge(double weight, double exposure) const;
  double log_density_of_value(double weight) const;

  const WiderLikelihood* likelihood_ = nullptr;
  const WeightScale* scale_ = nullptr;
  BlockParameters parameters_;
  double size_ = 1;
  double log_of_zero_ = 0;
};

/// With its block's parameters integrated over their posterior.
class PairForecast {
 public:
  PairForecast(const WiderLikelihood& likelihood, int relation, const BlockLaw& law,
               const BlockPosterior& posterior);

  PairPrediction at(double exposure) const;
  double probability_of_edge(double exposure) const;
  /// A lognormal weight has no finite posterior mean, so this takes its block's variance at the
  /// posterior mean of that.
  double mean_of_edge() const { return mean_of_edge_; }

 private:
  CountLaw counts_ = CountLaw::none;
  bool observes_counts_ = false;
  double a_ = 1;
  double b_ = 1;
  double mean_of_edge_ = 1;
  double share_above_zero_ = 1;
};

}  // namespace pexsbm
