#pragma once

#include <memory>

#include "core/likelihood/learning.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/chain.hpp"
#include "core/sampler/state/blocks.hpp"

namespace pexsbm {

/// A chain's current point: the partition, the prior's parameters and the edge counts, which change
/// together. Moves score a proposal through the const members and commit it through the others.
template <class Sbm>
class Configuration {
 public:
  Configuration(Sbm sbm, const ChainSetup& setup)
      : partition_(setup.network),
        prior_(setup.prior.make(setup.network)),
        blocks_(std::move(sbm)) {
    restore(setup.state);
  }

  const PartitionState& partition() const { return partition_; }
  const Prior& prior() const { return *prior_; }
  const Blocks<Sbm>& blocks() const { return blocks_; }
  Blocks<Sbm>& blocks() { return blocks_; }
  /// Changes whenever a seat weight can.
  std::uint64_t partition_version() const { return partition_version_; }

  void set_power(double power) { blocks_.set_power(power); }

  void switch_subgroup(int node, int subgroup) { partition_.switch_subgroup(node, subgroup); }

  /// Takes a node out of its subgroup. The edge counts keep it in its group until `place`.
  void unseat(int node) { partition_.remove(node); }

  /// `group` may be a new one. The group that the node came from stays, even if it is empty.
  void place(int node, int group, int subgroup) {
    const int from = partition_.group_of()[node];
    partition_.place(node, group, subgroup);
    if (group != from) blocks_.move(node, from, group, partition_.groups());
    ++partition_version_;
  }

  /// Ends a move: drops `group` if it is empty, and keeps room for a new one.
  void finish_move(int group) {
    if (partition_.group_size(group) == 0) {
      blocks_.drop_group(group, partition_.groups() - 1);
      partition_.drop_group(group);
    }
    const int groups = partition_.groups();
    if (groups + 2 > blocks_.capacity() ||
        blocks_.capacity() > 2 * blocks_.capacity_for(groups) + 8) {
      blocks_.recount(partition_.group_of(), groups);
    }
  }

  /// Moves one node, into a new subgroup if it `opens` one, and else into a random one.
  [[gnu::noinline]] void move(int node, int group, bool opens, Random& random) {
    const int from = partition_.group_of()[node];
    unseat(node);
    place(node, group,
          opens ? PartitionState::new_subgroup
                : draw_subgroup(partition_.layer_of(node), group, random));
    finish_move(from);
  }

  /// Seats every node again in order: in a new subgroup if it `opens` one, and else in a random
  /// one.
  void reseat(const Partition& groups, const std::vector<bool>& opens, Random& random) {
    const bool regroups = groups != partition_.group_of();
    partition_.remove_all();
    for (int node = 0; node < partition_.size(); ++node) {
      partition_.place(node, groups[node],
                       opens[node]
                           ? PartitionState::new_subgroup
                           : draw_subgroup(partition_.layer_of(node), groups[node], random));
    }
    if (regroups) blocks_.recount(partition_.group_of(), partition_.groups());
    ++partition_version_;
  }

  void restore(const ChainState& state) {
    partition_.restore(state.groups, state.subgroups);
    const std::span<const double> values = state.prior_values;
    const std::size_t of_prior = prior_->values().size();
    prior_->set_values(values.first(of_prior));
    if constexpr (may_learn) {
      blocks_.sbm().set_learnt_values(values.size() > of_prior
                                          ? values.subspan(of_prior)
                                          : starting_values(blocks_.sbm().likelihood()));
    }
    if constexpr (is_wider<Sbm>) blocks_.sbm().set_latents(state.latents, partition_.group_of());
    blocks_.recount(partition_.group_of(), partition_.groups());
    ++partition_version_;
  }

  void resample_parameters(Random& random) {
    if (prior_->resample(partition_, random)) ++partition_version_;
    if constexpr (may_learn && !is_wider<Sbm>) {
      if (learnt_values().empty()) return;
      std::vector<double> values = blocks_.sbm().learnt_values();
      resample_learnt(blocks_.sbm().likelihood(), blocks_.list(partition_.groups()),
                      blocks_.power(), values, random);
      blocks_.set_learnt_values(values, partition_.groups());
    }
  }

  std::span<const double> learnt_values() const {
    if constexpr (may_learn) return blocks_.sbm().learnt_values();
    return {};
  }

  /// Draws among the subgroups that `layer` has in `group`, by their size less the discount.
  int draw_subgroup(int layer, int group, Random& random) const {
    const GroupCounts counts = partition_.group_counts(layer, group);
    const double mass = counts.nodes - prior_->subgroup_discount(partition_.mode_of_layer(layer)) *
                                           counts.subgroups;
    return subgroup_at(layer, group, random.uniform() * mass, PartitionState::new_subgroup);
  }

  /// The subgroup at which those weights, without that of `skipped`, add up to `position`.
  int subgroup_at(int layer, int group, double position, int skipped) const {
    const double discount = prior_->subgroup_discount(partition_.mode_of_layer(layer));
    int chosen = skipped;
    for (int index = partition_.first_subgroup_of(layer, group);
         index != PartitionState::new_subgroup && position >= 0;
         index = partition_.next_subgroup(index)) {
      if (index == skipped) continue;
      chosen = index;
      position -= partition_.subgroup(index).size - discount;
    }
    return chosen;
  }

 private:
  static constexpr bool may_learn = requires(const Sbm sbm) { sbm.learnt_values(); };

  PartitionState partition_;
  std::unique_ptr<Prior> prior_;
  Blocks<Sbm> blocks_;
  std::uint64_t partition_version_ = 1;
};

}  // namespace pexsbm
