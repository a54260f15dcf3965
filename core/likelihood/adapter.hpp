#pragma once

#include "core/likelihood/edge_model.hpp"

namespace pexsbm {

/// Presents an EdgeModel as a Likelihood.
template <EdgeModel Model>
class LikelihoodAdapter final : public Likelihood {
 public:
  LikelihoodAdapter(const Parameters& parameters, const Network& network)
      : model_(parameters, network) {}

  WeightDomain domain() const override { return Model::domain; }
  Tally tally(double weight) const override {
    if constexpr (std::integral<Statistic>) {
      return {static_cast<double>(model_.statistic(weight)), 0};
    } else {
      return model_.statistic(weight);
    }
  }
  double log_marginal(const Block& block) const override {
    const auto dyads = static_cast<Dyads>(block.dyads);
    if constexpr (std::integral<Statistic>) {
      return model_.log_marginal(dyads, static_cast<Statistic>(block.tally.sum));
    } else {
      return model_.log_marginal(dyads, block.tally);
    }
  }
  double log_constant(double weight) const override { return model_.log_constant(weight); }
  DyadMoments moments(const Block& block, double weight) const override {
    return model_.moments(block, weight);
  }
  double mean(const Block& block) const override { return model_.mean(block); }
  double quantile(const Block& block, double probability) const override {
    return model_.quantile(block, probability);
  }
  double probability(const Block& block) const override { return model_.probability(block); }

  const Model& model() const { return model_; }

 private:
  using Statistic = typename Model::Statistic;
  Model model_;
};

}  // namespace pexsbm
