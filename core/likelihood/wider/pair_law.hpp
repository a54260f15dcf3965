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
  /// The part of it that does not depend on the value of an edge.
  double log_probability_of_count(double weight, double exposure) const;
  /// The mean weight, and that of an edge.
  double mean(double exposure) const;
  double mean_of_edge() const;
  double probability_of_edge(double exposure) const;
  double draw(double exposure, Random& random) const;
  /// -log P(no edge) at an exposure of 1. It is infinite if every pair has an edge.
  double hazard() const;
  /// A weight, given that the pair has an edge.
  double draw_edge(double exposure, Random& random) const;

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
  /// A lognormal weight has no finite posterior mean. So this takes its block's mean and precision
  /// at their posterior means.
  double mean_of_edge() const { return mean_of_edge_; }
  /// As in PairLaw. Its tails are far heavier than a few draws of the parameters can show.
  double log_density(double weight, double exposure) const;

 private:
  const WiderLikelihood* likelihood_;
  const WeightScale* scale_;
  BlockPosterior posterior_;
  double size_;
  double mean_of_edge_ = 1;
  double share_above_zero_ = 1;
};

/// `PairForecast::log_density`, without the cost of the forecast's means.
double log_predictive(const WiderLikelihood& likelihood, const WeightScale& scale, double size,
                      const BlockPosterior& posterior, double weight, double exposure);

/// The part of it for the weight of an edge. `size` is as in BlockLaw.
double log_predictive_of_weight(ValueLaw law, const WeightScale& scale, double size,
                                const BlockPosterior& posterior, double weight);

/// The value of a weight or, if it is rounded, a draw of that from the same predictive law.
double draw_value(const WeightScale& scale, const BlockPosterior& posterior, double weight,
                  Random& random);

}  // namespace pexsbm
