#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

using Dyads = std::int64_t;

/// What was seen of one relation.
struct Observations {
  int nodes = 0;
  double dyads = 0;
  std::span<const Edge> edges = {};

  static Observations of(const Network& network, int relation = 0) {
    return {network.size(), network.dyads(relation), network.edges(relation)};
  }
};

/// New values for those of a model's parameters that have a hyperprior.
struct Retuning {
  std::optional<double> a;
  std::optional<double> b;
  int table_size = 0;
};

/// What a likelihood's author writes. `Statistic` is an integer or a Tally: what an edge adds to
/// its block. A dyad of weight 0 adds nothing. The other members are as in Likelihood. One that is
/// listed in EdgeModels also has a static `name` and `parameters()`, and if `a` or `b` may have a
/// hyperprior, `retuned(Retuning)`.
template <class T>
concept EdgeModel = std::constructible_from<T, const Parameters&, const Observations&> &&
    requires(const T model, typename T::Statistic statistic, Dyads dyads, Block block, double y) {
  { T::domain } -> std::convertible_to<WeightDomain>;
  { model.statistic(y) } -> std::same_as<typename T::Statistic>;
  { model.log_marginal(dyads, statistic) } -> std::same_as<double>;
  { model.log_constant(y) } -> std::same_as<double>;
  { model.moments(block, y) } -> std::same_as<DyadMoments>;
  { model.mean(block) } -> std::same_as<double>;
  { model.quantile(block, y) } -> std::same_as<double>;
  { model.probability(block) } -> std::same_as<double>;
};

/// Calls `action` with something that has the model's `log_marginal`. A model may offer a quicker
/// stand-in that fits in registers, as `std::optional<...> tabled()`; it must give the same bits.
template <EdgeModel Model, class Action>
auto with_quickest(const Model& model, const Action& action) {
  if constexpr (requires { model.tabled(); }) {
    if (const auto tabled = model.tabled()) return action(*tabled);
  }
  return action(model);
}

}  // namespace pexsbm
