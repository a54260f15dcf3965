// The *wider* models are all those but the paper's three: any with a learnt prior for the blocks,
// degree correction or a hurdle. One class serves them all, so that these combine freely.
#pragma once

#include <array>
#include <cmath>
#include <memory>

#include "core/likelihood/likelihood.hpp"
#include "core/likelihood/wider/block_law.hpp"
#include "core/likelihood/wider/propensity_law.hpp"
#include "core/likelihood/wider/weight_scale.hpp"

namespace pexsbm {

/// The roles of the hyperparameters, in the order in which draws record those that are learnt.
enum class HyperRole { a, b, location, dispersion, kappa, shape, spread, skew };

/// What a role is a parameter of.
enum class ModelPart { counts, values, propensities };
constexpr ModelPart part_of(HyperRole role) {
  return role <= HyperRole::b       ? ModelPart::counts
         : role <= HyperRole::shape ? ModelPart::values
                                    : ModelPart::propensities;
}

/// A value for each role and class of block.
class Hyperparameters {
 public:
  double operator()(HyperRole role, BlockClass kind = BlockClass::between) const {
    return values_[static_cast<int>(role)][static_cast<int>(kind)];
  }
  /// For one class, or for both.
  void set(HyperRole role, std::optional<BlockClass> kind, double value) {
    auto& of_role = values_[static_cast<int>(role)];
    kind ? void(of_role[static_cast<int>(*kind)] = value) : of_role.fill(value);
  }
  PropensityLaw propensity_law() const {
    return {(*this)(HyperRole::spread), (*this)(HyperRole::skew)};
  }

 private:
  std::array<std::array<double, 2>, static_cast<int>(HyperRole::skew) + 1> values_{};
};

/// A hyperparameter that is learnt, for one class of block or for both.
struct LearntRole {
  LearntParameter parameter;
  HyperRole role;
  std::optional<BlockClass> kind;
};

/// What complete `settings` learn. With two modes there is no block within a group. `density` is
/// the mean count of a pair, on which the default hyperprior of b is centred.
std::vector<LearntRole> learnt_roles(const LikelihoodSettings& settings, int mode_count,
                                     double density = 1);

std::vector<LearntParameter> parameters_in(const std::vector<LearntRole>& roles);

/// As a Likelihood, which only the search for a start uses, it sets every latent variable to a
/// typical value.
class WiderLikelihood final : public Likelihood {
 public:
  /// `settings` are complete.
  WiderLikelihood(const LikelihoodSettings& settings, const Network& network);

  WeightDomain domain() const override { return shared_->domain; }
  SufficientStats stats(double weight, int relation) const override;
  double log_marginal(const Block& block) const override;
  bool corrects_degrees() const override { return shared_->corrects_degrees; }
  double log_marginal_of_group(double size, const PairSums& ends) const override;
  const ClosedForms* closed_forms() const override { return nullptr; }

  CountLaw count_law() const { return shared_->counts; }
  ValueLaw value_law() const { return shared_->values; }
  /// Whether a pair's weight is its count. Otherwise an edge says only that its count is above 0.
  bool observes_counts() const { return shared_->observes_counts; }
  bool has_latent_counts() const { return count_law() == CountLaw::poisson && !observes_counts(); }
  bool has_hurdle() const { return count_law() != CountLaw::none && value_law() != ValueLaw::none; }
  const WeightScale& scale(int relation) const { return shared_->scales[relation]; }

  /// That of the first relation that has one; see WeightScale.
  std::optional<double> value_of_ties() const { return shared_->value_of_ties; }

  /// In the order of `learnt`.
  const std::vector<LearntRole>& roles() const { return shared_->roles; }
  Hyperparameters hyperparameters(std::span<const double> learnt_values) const;
  BlockLaw law(const Hyperparameters& values, int relation, BlockClass kind,
               double power = 1) const;

  /// The network with weights that are neither heavy-tailed nor dominated by hubs, for proposals
  /// that look for similar nodes. Null if its own will do.
  const Network* affinities() const { return shared_->affinities.get(); }

 private:
  /// What no learnt value changes.
  struct Shared {
    WeightDomain domain = WeightDomain::binary;
    CountLaw counts = CountLaw::none;
    ValueLaw values = ValueLaw::none;
    bool observes_counts = false;
    bool corrects_degrees = false;
    std::vector<WeightScale> scales;
    std::vector<double> automatic_means;  ///< By relation, the a / b that sets an automatic b.
    std::optional<double> value_of_ties;
    Hyperparameters fixed;
    std::vector<double> log_gammas;  ///< As in BlockLaw, if `a` is fixed.
    std::vector<LearntRole> roles;
    std::unique_ptr<Network> affinities;
  };

  static std::shared_ptr<const Shared> share(const LikelihoodSettings& settings,
                                             const Network& network);
  WiderLikelihood(std::shared_ptr<const Shared> shared, std::span<const double> values,
                  int table_size);
  std::unique_ptr<Likelihood> with_learnt(std::span<const double> values,
                                          int table_size) const override;

  std::shared_ptr<const Shared> shared_;
  std::vector<std::array<BlockLaw, 2>> laws_;  ///< By relation and class.
  std::vector<BetaTables> tables_;             ///< By class. The counts are whole numbers here.
  std::array<std::vector<double>, 2>
      log_rates_;  ///< Likewise log(b + dyads), if relations share b.
};

// The search spends its time here.
[[gnu::always_inline]] inline double WiderLikelihood::log_marginal(const Block& block) const {
  const BlockLaw& law = laws_[block.relation][static_cast<int>(block.kind)];
  const WiderSums sums{0, 1.0 * block.edges, block.stats.sum, block.stats.squares};
  const double of_values =
      law.values == ValueLaw::none ? 0 : law.log_marginal_of_values(block.dyads, sums);
  if (law.counts == CountLaw::none) return of_values;
  const BetaTables& tables = tables_[static_cast<int>(block.kind)];
  const double count = observes_counts() ? sums.sum : sums.edges;
  const double of_edges = of_values + tables.edges(static_cast<Dyads>(count));
  const auto dyads = static_cast<Dyads>(block.dyads);
  if (law.counts == CountLaw::bernoulli)
    return of_edges + tables.zeros(dyads - block.edges) - tables.dyads(dyads);
  const std::vector<double>& logs = log_rates_[static_cast<int>(block.kind)];
  const double log_rate = dyads < std::ssize(logs) ? logs[dyads] : std::log(law.b + block.dyads);
  return of_edges + law.a * law.log_b - (law.a + count) * log_rate;
}

/// Null for one of the paper's models.
inline const WiderLikelihood* as_wider(const Likelihood& likelihood) {
  return dynamic_cast<const WiderLikelihood*>(&likelihood);
}

}  // namespace pexsbm
