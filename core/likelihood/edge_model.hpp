#pragma once

#include <concepts>
#include <cstdint>

#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

using Dyads = std::int64_t;

/// What a likelihood's author writes. `Statistic` is an integer or a Tally: what an edge adds to
/// its block. A dyad of weight 0 adds nothing. The other members are as in Likelihood. One that is
/// listed in EdgeModels also has a static `name` and `parameters()`.
template <class T>
concept EdgeModel = std::constructible_from<T, const Parameters&, const Network&> &&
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
