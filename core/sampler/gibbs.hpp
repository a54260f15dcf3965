#pragma once

#include "core/sampler/configuration.hpp"
#include "core/sampler/node_scores.hpp"

namespace pexsbm {

/// Algorithm 1 of the paper: each node in turn draws its group and subgroup from their full
/// conditional. The node is taken out in the formulas only, so one that stays writes no count.
template <EdgeModel Model>
class GibbsSweep {
 public:
  GibbsSweep(Configuration<Model>& configuration, ExponentiateSums kernel)
      : configuration_(configuration),
        seating_(configuration.seating()),
        prior_(configuration.prior()),
        scores_(configuration.blocks(), kernel),
        weight_versions_(seating_.layer_count()) {
    weights_.reserve(seating_.layer_count() + 1, configuration.blocks().reserved_capacity());
  }

  void operator()(Random& random) {
    discount_ = prior_.subgroup_discount();
    for (int node = 0; node < seating_.size(); ++node) update(node, random);
  }

 private:
  /// The prior's weights for the groups that a node is not in. They are the same for all nodes of
  /// a layer that are not alone in their subgroup, so those are kept until a count changes.
  const double* weigh_others(int layer, const Crowd& crowd, const Cell& home, bool alone) {
    if (weights_.columns() != configuration_.blocks().capacity()) [[unlikely]] {
      weights_.assign(seating_.layer_count() + 1, configuration_.blocks().capacity());
      std::fill(weight_versions_.begin(), weight_versions_.end(), 0);
    }
    if (alone) {
      double* const weights = weights_[seating_.layer_count()];
      prior_.weigh(seating_, layer, crowd, weights);
      // The group that it leaves empty stands for the new one.
      if (home.group_nodes == 0) weights[seating_.groups()] = 0;
      return weights;
    }
    if (weight_versions_[layer] != configuration_.seating_version()) {
      weight_versions_[layer] = configuration_.seating_version();
      prior_.weigh(seating_, layer, crowd, weights_[layer]);
    }
    return weights_[layer];
  }

  void update(int node, Random& random) {
    const int layer = seating_.layer_of(node);
    const int own = seating_.group_of()[node];
    const int subgroup = seating_.subgroup_of()[node];
    const int groups = seating_.groups();
    const int companions = seating_.subgroup(subgroup).size - 1;
    const bool alone = companions == 0;

    Crowd crowd = seating_.crowd(layer);
    Cell home = seating_.cell(layer, own);
    --crowd.layer_nodes;
    --home.group_nodes;
    --home.nodes;
    if (alone) {
      --crowd.layer_subgroups;
      --crowd.subgroups;
      --home.group_subgroups;
      --home.subgroups;
      if (home.group_nodes == 0) --crowd.groups;
    }
    const SeatWeights seat = prior_.seat(crowd, home);
    const double* const weights = weigh_others(layer, crowd, home, alone);
    const double* const scores = scores_.of(node, own, groups);

    double away = 0;
    for (int i = 0; i < groups; ++i) {
      const int group = i + (i >= own ? 1 : 0);
      away += weights[group] * scores[group];
    }
    const double join = seat.join * scores[own];
    const double open = seat.open * scores[own];
    // One uniform runs along: the same subgroup, the rest of the same group, the other groups.
    double position = random.uniform() * (join + open + away);
    if (alone) {
      if (position < open) return;
    } else if (position < join) {
      const double mass = home.nodes - discount_ * home.subgroups;
      if (home.subgroups == 1 || position * mass < (companions - discount_) * join) return;
      position = std::max(position * mass / join - (companions - discount_), 0.0);
      configuration_.switch_subgroup(node,
                                     configuration_.subgroup_at(layer, own, position, subgroup));
      return;
    }
    position -= join + open;
    if (position < 0 || away == 0) return move(node, own, /*opens=*/!alone, random);
    const int target = group_at(position, weights, scores, own);
    const SeatWeights there = prior_.seat(crowd, seating_.cell(layer, target));
    move(node, target, random.uniform() * there.total() >= there.join, random);
  }

  int group_at(double position, const double* weights, const double* scores, int own) const {
    int chosen = own;
    for (int group = 0; group <= seating_.groups() && position >= 0; ++group) {
      const double weight = group == own ? 0 : weights[group] * scores[group];
      if (weight > 0) chosen = group;
      position -= weight;
    }
    return chosen;
  }

  void move(int node, int group, bool opens, Random& random) {
    const int from = seating_.group_of()[node];
    configuration_.unseat(node);
    configuration_.place(
        node, group,
        opens ? Seating::new_subgroup
              : configuration_.draw_subgroup(seating_.layer_of(node), group, random));
    configuration_.tidy(from);
  }

  Configuration<Model>& configuration_;
  const Seating& seating_;
  const Prior& prior_;
  NodeScores<Model> scores_;
  Grid<double> weights_;
  std::vector<std::uint64_t> weight_versions_;
  double discount_ = 0;
};

}  // namespace pexsbm
