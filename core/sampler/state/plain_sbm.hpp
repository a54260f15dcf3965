// An `Sbm` is a network together with its edge model. The samplers keep a statistic for each block
// of each channel, and ask the Sbm which pairs there are and what each one adds.
#pragma once

#include <array>
#include <utility>

#include "core/likelihood/edge_model.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {

template <class Model>
concept HasBatchBounds = requires(const Model model) {
  model.batch_bounder(1);
};

/// For an undirected, fully observed network under fixed parameters.
template <EdgeModel ItsModel>
class PlainSbm : public PlainLayout {
 public:
  using Model = ItsModel;
  using Statistic = typename Model::Statistic;
  using Mass = Dyads;
  using Layout = PlainLayout;
  static constexpr WeightDomain domain = Model::domain;
  /// See JoinRows. Skipping rounds differently, so it would change the draws of a given seed.
  static constexpr bool skips_empty_blocks = false;

  PlainSbm(const ItsModel& model, const Network& network) : model_(model), network_(network) {}

  const Network& network() const { return network_; }
  /// The network in which proposals look for similar nodes.
  const Network& affinities() const { return network_; }
  const Model& model(int /*channel*/) const { return model_; }
  static constexpr Mass mass(int /*channel*/, int /*node*/) { return 1; }

  template <class T>
  static std::array<T, 1> one_for_each_channel() {
    return {};
  }

  /// Of a block with so many pairs, observed or not.
  double log_marginal(int /*channel*/, Dyads pairs, const Statistic& statistic,
                      BlockClass /*kind*/ = BlockClass::between) const {
    return model_.log_marginal(pairs, statistic);
  }

  /// Calls `action` with something that has that `log_marginal` for one channel.
  template <class Action>
  auto with_marginal(int /*channel*/, const Action& action, double most_dyads = infinity) const {
    return with_quickest(model_, action, most_dyads);
  }

  double log_constant(double weight) const { return model_.log_constant(weight); }

  /// For each channel an object like BernoulliBounds, or none if the structure does not allow it.
  auto batch_bounders() const requires HasBatchBounds<Model> {
    return std::array{model_.batch_bounder(network_.size())};
  }

  /// Calls `visit(other_end, statistic)` for each of the node's pairs that adds something.
  template <class Visit>
  void for_each_end(int node, int /*channel*/, const Visit& visit) const {
    const auto neighbours = network_.neighbours(node);
    const auto weights = network_.weights(node);
    for (std::size_t i = 0; i < neighbours.size(); ++i)
      visit(neighbours[i], model_.statistic(domain == WeightDomain::binary ? 1 : weights[i]));
  }

  /// Calls `visit(pair, channel, statistic)` for all such pairs, with the channel of the source.
  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (const Edge& edge : network_.edges()) visit(edge, 0, model_.statistic(edge.weight));
  }

  static const Statistic& edges(const Statistic& statistic) { return statistic; }
  static constexpr int unobserved(const Statistic& /*statistic*/) { return 0; }

  /// The statistic as a whole number by which JoinRows can index it, or -1 if it is not one.
  static Dyads key(const Statistic& statistic) {
    if constexpr (std::integral<Statistic>) {
      return statistic;
    } else {
      return -1;
    }
  }

 private:
  const Model& model_;
  const Network& network_;
};

class WiderSbm;

/// Such an Sbm has latent variables, and a sweep of its own.
template <class Sbm>
inline constexpr bool is_wider = std::is_same_v<Sbm, WiderSbm>;

template <class Sbm, class T>
using ByChannel = decltype(std::declval<const Sbm&>().template one_for_each_channel<T>());

}  // namespace pexsbm
