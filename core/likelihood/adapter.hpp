#pragma once

#include "core/likelihood/edge_model.hpp"

namespace pexsbm {

/// Presents an EdgeModel for each relation as one Likelihood.
template <EdgeModel Model>
class LikelihoodAdapter final : public Likelihood, public ClosedForms {
 public:
  LikelihoodAdapter(const Parameters& parameters, const Network& network)
      : Likelihood(learnt_among(Model::parameters(), parameters)) {
    // No default of a binary model depends on the edges, so its relations share their tables.
    const int count = Model::domain == WeightDomain::binary ? 1 : network.relation_count();
    for (int relation = 0; relation < count; ++relation)
      models_.emplace_back(parameters, Observations::of(network, relation));
  }
  LikelihoodAdapter(const LikelihoodAdapter& other, const LearntValues& values)
      : Likelihood(other.learnt()) {
    for (const Model& model : other.models_) {
      if constexpr (requires { model.with_learnt(values); }) {
        models_.push_back(model.with_learnt(values));
      } else {
        models_.push_back(model);
      }
    }
  }

  WeightDomain domain() const override { return Model::domain; }
  SufficientStats stats(double weight, int relation) const override {
    return as_stats(model(relation).statistic(weight));
  }
  double log_marginal(const Block& block) const override {
    const auto dyads = static_cast<Dyads>(block.dyads);
    if constexpr (std::integral<Statistic>) {
      return model(block.relation).log_marginal(dyads, static_cast<Statistic>(block.stats.sum));
    } else {
      return model(block.relation).log_marginal(dyads, block.stats);
    }
  }
  double log_constant(double weight) const override { return model().log_constant(weight); }
  const ClosedForms* closed_forms() const override { return this; }

  DyadMoments moments(const Block& block, double weight) const override {
    return model(block.relation).moments(block, weight);
  }
  double log_predictive(const Block& block, double weight) const override {
    return model(block.relation).log_predictive(block, weight);
  }
  BlockMean draw(const Block& block, Random& random) const override {
    return model(block.relation).draw(block, random);
  }
  double mean(const Block& block) const override { return model(block.relation).mean(block); }
  double quantile(const Block& block, double probability) const override {
    return model(block.relation).quantile(block, probability);
  }
  double probability(const Block& block) const override {
    return model(block.relation).probability(block);
  }
  const BetaTables* beta_tables() const override {
    if constexpr (requires(const Model model) { model.beta_tables(); }) {
      return &model().beta_tables();
    } else {
      return nullptr;
    }
  }

  const Model& model(int relation = 0) const {
    return models_[Model::domain == WeightDomain::binary ? 0 : relation];
  }

 private:
  using Statistic = typename Model::Statistic;

  std::unique_ptr<Likelihood> with_learnt(std::span<const double> values,
                                          int table_size) const override {
    LearntValues learnt_values{{}, {}, table_size};
    for (std::size_t i = 0; i < values.size(); ++i)
      (learnt()[i].name == "a" ? learnt_values.a : learnt_values.b) = values[i];
    return std::make_unique<LikelihoodAdapter>(*this, learnt_values);
  }

  std::vector<Model> models_;
};

}  // namespace pexsbm
