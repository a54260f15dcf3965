#pragma once

#include "core/likelihood/wider/pair_law.hpp"
#include "core/sampler/wider/parameter_sampler.hpp"

namespace pexsbm {

/// A chain on all of a wider model but its partition. Stored draws have neither the propensities
/// nor the blocks' parameters, so summaries draw those again with this.
class ConditionalChain {
 public:
  /// The likelihood and the network must outlive this.
  ConditionalChain(const WiderLikelihood& likelihood, const Network& network, Random random);

  /// The latent variables stay as they were, or start afresh if the chain `restarts`.
  void move_to(Partition partition, std::span<const double> learnt_values, bool restarts);
  /// The hyperparameters move only if it `learns`.
  void advance(int sweeps, bool learns = false);

  const WiderSbm& sbm() const { return sums_.sbm(); }
  const SumsOf<WiderSbm>& sums() const { return sums_.sums(); }
  const Partition& partition() const { return partition_; }
  int groups() const { return groups_; }
  /// As a Chain has it.
  double log_likelihood() const { return sums_.log_likelihood(groups_) + sbm().log_constant(1); }

  /// For the pairs from group h along the channel to group k. These two remember their results
  /// until the chain moves.
  const PairLaw& law(int channel, int h, int k) const {
    std::optional<PairLaw>& known = laws_[channel * groups_ + h][k];
    return known ? *known : known.emplace(find_law(channel, h, k));
  }
  /// Either group may be `groups()`, a new one.
  const PairForecast& forecast(int channel, int h, int k) const;
  /// From one new group to another.
  PairForecast forecast_between_new_groups(int channel) const;
  /// The log predictive of an observed pair, given the latent variables of all the others. `edge`
  /// is its index among the network's edges, if it is one.
  double log_left_out(const Edge& pair, int edge) const;

 private:
  template <class T>
  using Remembered = Grid<std::optional<T>>;

  void forget();
  PairLaw find_law(int channel, int h, int k) const;

  Partition partition_;
  int groups_ = 0;
  int turn_ = 0;
  Random random_;
  Blocks<WiderSbm> sums_;
  ParameterSampler sampler_;
  mutable Remembered<PairLaw> laws_;
  mutable Remembered<PairForecast> forecasts_;
};

/// One propensity from each of so many equally likely strata of their prior, at the same `offset`
/// from 0 to 1 in each. If the degrees are equal it is a single 1.
std::vector<double> spread_propensities(const WiderSbm& sbm, int strata, double offset);

}  // namespace pexsbm
