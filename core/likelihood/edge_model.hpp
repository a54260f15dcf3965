#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <optional>

#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

/// The observed part of one relation.
struct Observations {
  int nodes = 0;
  double dyads = 0;
  std::span<const Edge> edges = {};

  /// With room for the lanes of a row that are computed and then not used.
  double largest_block() const { return nodes * (nodes + 1.0); }

  static Observations of(const Network& network, int relation = 0) {
    return {network.size(), network.dyads(relation), network.edges(relation)};
  }
};

/// New values for those of a model's parameters that have a hyperprior.
struct LearntValues {
  std::optional<double> a;
  std::optional<double> b;
  int table_size = 0;
};

/// What a likelihood's author writes. `Statistic` is an integer or a SufficientStats: what an edge
/// adds to its block. A dyad of weight 0 adds nothing. The other members are as in Likelihood and
/// ClosedForms. One that is listed in EdgeModels also has a static `name` and `parameters()`, and
/// if `a` or `b` may have a hyperprior, `with_learnt(LearntValues)`. One of binary edges under a
/// beta prior may offer `beta_tables()`, for a ScoreCache and a quicker WAIC.
template <class T>
concept EdgeModel = std::constructible_from<T, const Parameters&, const Observations&> &&
    requires(const T model, typename T::Statistic statistic, Dyads dyads, Block block, double y,
             Random random) {
  { T::domain } -> std::convertible_to<WeightDomain>;
  { model.statistic(y) } -> std::same_as<typename T::Statistic>;
  { model.log_marginal(dyads, statistic) } -> std::same_as<double>;
  { model.log_constant(y) } -> std::same_as<double>;
  { model.moments(block, y) } -> std::same_as<DyadMoments>;
  { model.log_predictive(block, y) } -> std::same_as<double>;
  { model.draw(block, random) } -> std::same_as<BlockMean>;
  { model.mean(block) } -> std::same_as<double>;
  { model.quantile(block, y) } -> std::same_as<double>;
  { model.probability(block) } -> std::same_as<double>;
};

/// A model's statistic in the form that a Block holds.
inline SufficientStats as_stats(std::int64_t sum) { return {static_cast<double>(sum)}; }
inline SufficientStats as_stats(const SufficientStats& stats) { return stats; }

/// A node's `statistic` over its `dyads` to some group k, and the terms of the blocks (h, k): one
/// plane after another, each over h.
template <class Statistic>
struct Join {
  const double* planes = nullptr;
  Dyads dyads = 0;
  Statistic statistic{};
};

/// A model may score a node's edges in all groups at once, from a few terms that it keeps of each
/// block. `join_terms(dyads, statistic, added)` gives those, for a node that adds so many dyads.
/// `add_joins(joins, width, count, logs)` adds to each of `count` logs, and for each Join, the
/// block's log marginal with the node's statistic less that with an empty one. It may write up to
/// the next multiple of 4, where the planes hold 0 or older terms.
template <class T>
concept HasJoinTerms = requires {
  T::join_planes;
};

/// It may also evaluate many blocks at once, as `log_marginals(dyads, statistics, values)`.
template <class T>
concept HasLogMarginals = requires {
  &T::log_marginals;
};

/// Calls `action` with something that has the model's `log_marginal`, for blocks of up to so many
/// dyads. A model may offer a quicker stand-in that fits in registers, as
/// `std::optional<...> tabled(most_dyads)`; it must give the same bits.
template <EdgeModel Model, class Action>
auto with_quickest(const Model& model, const Action& action, double most_dyads) {
  if constexpr (requires { model.tabled(most_dyads); }) {
    if (const auto tabled = model.tabled(most_dyads)) return action(*tabled);
  }
  return action(model);
}

}  // namespace pexsbm
