#pragma once

#include <cmath>

#include "core/sampler/configuration.hpp"

namespace pexsbm {

/// Draws the group of a whole subgroup from its full conditional. The move keeps the set of
/// subgroups, so choosing one through a uniformly drawn node is valid.
template <EdgeModel Model>
class SubgroupMove {
 public:
  explicit SubgroupMove(Configuration<Model>& configuration)
      : configuration_(configuration),
        seating_(configuration.seating()),
        blocks_(configuration.blocks()) {
    members_.reserve(seating_.size());
    edges_.reserve(blocks_.reserved_capacity());
    weights_.reserve(blocks_.reserved_capacity());
  }

  Outcome operator()(Random& random) {
    if (!configuration_.prior().has_subgroups()) return {};
    const int chosen = random.below(seating_.size());
    const int layer = seating_.layer_of(chosen);
    own_ = seating_.group_of()[chosen];
    gather(layer, seating_.subgroup_of()[chosen]);
    // A Gibbs sweep already makes this move for a single node.
    if (members_.size() == 1) return {};

    weigh(layer);
    const int target = random.choose(weights_);
    const Outcome outcome{
        .work = count_of(members_) / 2.0 + seating_.groups() * seating_.groups() / 16.0,
        .regrouped = target != own_};
    if (target == own_) return outcome;
    for (const int node : members_) configuration_.unseat(node);
    int subgroup = Seating::new_subgroup;
    for (const int node : members_) {
      configuration_.place(node, target, subgroup);
      subgroup = seating_.subgroup_of()[node];
    }
    configuration_.tidy(own_);
    return outcome;
  }

 private:
  using Statistic = typename Model::Statistic;

  /// Finds the members, their edges among themselves, and those to each group's other nodes.
  void gather(int layer, int subgroup) {
    members_.clear();
    for (const int node : seating_.members(layer)) {
      if (seating_.subgroup_of()[node] == subgroup) members_.push_back(node);
    }
    edges_.assign(seating_.groups() + 1, Statistic{});
    inner_ = {};
    for (const int node : members_) {
      for (int k = 0; k < seating_.groups(); ++k) edges_[k] += blocks_.to_group(k)[node];
      blocks_.for_each_edge(node, [&](int neighbour, Statistic statistic) {
        if (neighbour < node && seating_.subgroup_of()[neighbour] == subgroup) inner_ += statistic;
      });
    }
    edges_[own_] -= inner_ + inner_;
  }

  Dyads size_without(int group) const {
    return blocks_.sizes()[group] - (group == own_ ? count_of(members_) : 0);
  }

  Statistic statistic_without(int h, int k) const {
    const Statistic all = blocks_.statistics(h)[k];
    if (h == own_) return all - edges_[k] - (k == own_ ? inner_ : Statistic{});
    return k == own_ ? all - edges_[h] : all;
  }

  double log_gain(int h) const {
    const Model& model = blocks_.model();
    const Dyads size = size_without(h);
    const Dyads grown = size + count_of(members_);
    double gain = 0;
    for (int k = 0; k < seating_.groups(); ++k) {
      const Statistic before = statistic_without(h, k);
      gain += model.log_marginal(dyads_between(grown, size_without(k), h == k),
                                 before + edges_[k] + (h == k ? inner_ : Statistic{})) -
              model.log_marginal(dyads_between(size, size_without(k), h == k), before);
    }
    const bool is_new = h == seating_.groups();
    return is_new ? gain + model.log_marginal(grown * (grown - 1) / 2, inner_) : gain;
  }

  void weigh(int layer) {
    const int size = count_of(members_);
    const bool whole_group = seating_.group_size(own_) == size;
    const Crowd all = seating_.crowd(layer);
    const Crowd crowd{all.layer_nodes - size, all.layer_subgroups - 1, all.subgroups - 1,
                      all.groups - (whole_group ? 1 : 0)};
    // The group that it leaves empty stands for the new one.
    weights_.resize(seating_.groups() + (whole_group ? 0 : 1));
    for (int h = 0; h < count_of(weights_); ++h) weights_[h] = log_gain(h);
    const double largest = *std::max_element(weights_.begin(), weights_.end());
    for (int h = 0; h < count_of(weights_); ++h) {
      Cell cell = seating_.cell(layer, h);
      if (h == own_) {
        cell = {cell.group_nodes - size, cell.group_subgroups - 1, cell.nodes - size,
                cell.subgroups - 1};
      }
      weights_[h] = std::exp(weights_[h] - largest) * configuration_.prior().seat(crowd, cell).open;
    }
  }

  Configuration<Model>& configuration_;
  const Seating& seating_;
  const Blocks<Model>& blocks_;
  int own_ = 0;
  std::vector<int> members_;
  std::vector<Statistic> edges_;
  Statistic inner_{};
  std::vector<double> weights_;
};

}  // namespace pexsbm
