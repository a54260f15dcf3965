#pragma once

#include <memory>

#include "core/prior/prior.hpp"
#include "core/sampler/blocks.hpp"
#include "core/sampler/chain.hpp"

namespace pexsbm {

/// A chain's current point: the seating, the prior's parameters and the edge counts, which change
/// together. Moves score a proposal through the const members and commit it through the others.
template <EdgeModel Model>
class Configuration {
 public:
  Configuration(const Model& model, const ChainSetup& setup)
      : seating_(setup.network.layers(), setup.network.layer_count()),
        prior_(setup.prior.make(setup.network.layer_count())),
        blocks_(model, setup.network) {
    restore(setup.state);
  }

  const Seating& seating() const { return seating_; }
  const Prior& prior() const { return *prior_; }
  const Blocks<Model>& blocks() const { return blocks_; }
  /// Changes whenever a seat weight can.
  std::uint64_t seating_version() const { return seating_version_; }

  void set_power(double power) { blocks_.set_power(power); }

  void switch_subgroup(int node, int subgroup) { seating_.switch_subgroup(node, subgroup); }

  /// Takes a node out of its subgroup. The edge counts keep it in its group until `place`.
  void unseat(int node) { seating_.remove(node); }

  /// `group` may be a new one. The group that the node came from stays, even if it is empty.
  void place(int node, int group, int subgroup) {
    const int from = seating_.group_of()[node];
    seating_.place(node, group, subgroup);
    if (group != from) blocks_.move(node, from, group, seating_.groups());
    ++seating_version_;
  }

  /// Ends a move: drops `group` if it is empty, and keeps room for a new one.
  void tidy(int group) {
    if (seating_.group_size(group) == 0) {
      blocks_.drop_group(group, seating_.groups() - 1);
      seating_.drop_group(group);
    }
    const int groups = seating_.groups();
    if (groups + 2 > blocks_.capacity() ||
        blocks_.capacity() > 2 * blocks_.capacity_for(groups) + 8) {
      blocks_.recount(seating_.group_of(), groups);
    }
  }

  /// Seats every node afresh and in order, in a subgroup of its own where it `opens` one.
  void reseat(const Partition& groups, const std::vector<bool>& opens, Random& random) {
    const bool regroups = groups != seating_.group_of();
    seating_.remove_all();
    for (int node = 0; node < seating_.size(); ++node) {
      seating_.place(node, groups[node],
                     opens[node] ? Seating::new_subgroup
                                 : draw_subgroup(seating_.layer_of(node), groups[node], random));
    }
    if (regroups) blocks_.recount(seating_.group_of(), seating_.groups());
    ++seating_version_;
  }

  void restore(const ChainState& state) {
    seating_.restore(state.groups, state.subgroups);
    prior_->set_values(state.prior_values);
    blocks_.recount(seating_.group_of(), seating_.groups());
    ++seating_version_;
  }

  void resample_prior(Random& random) {
    if (prior_->resample(seating_, random)) ++seating_version_;
  }

  /// Draws among the subgroups that `layer` has in `group`, by their size less the discount.
  int draw_subgroup(int layer, int group, Random& random) const {
    const Cell cell = seating_.cell(layer, group);
    const double mass = cell.nodes - prior_->subgroup_discount() * cell.subgroups;
    return subgroup_at(layer, group, random.uniform() * mass, Seating::new_subgroup);
  }

  /// The subgroup at which those weights, leaving out `skipped`, add up to `position`.
  int subgroup_at(int layer, int group, double position, int skipped) const {
    const double discount = prior_->subgroup_discount();
    int chosen = skipped;
    int index = seating_.first_subgroup(layer);
    for (const Subgroup& subgroup : seating_.subgroups_in(layer)) {
      const int inside =
          static_cast<int>(subgroup.group == group) & static_cast<int>(index != skipped);
      chosen += (inside & static_cast<int>(position >= 0)) * (index - chosen);
      position -= inside * (subgroup.size - discount);
      ++index;
    }
    return chosen;
  }

 private:
  Seating seating_;
  std::unique_ptr<Prior> prior_;
  Blocks<Model> blocks_;
  std::uint64_t seating_version_ = 1;
};

}  // namespace pexsbm
