#pragma once

// The state of a Chinese restaurant franchise: a layer is a restaurant, a subgroup a table and a
// group a dish. The paper's z is `group_of`, w is `subgroup_of`, and q_jht is `Subgroup::size`.

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "core/network/network.hpp"
#include "core/network/partition.hpp"

namespace pexsbm {

/// The counts that a node of layer j sees, whichever group it enters. They cover its mode only.
struct FranchiseCounts {
  int layer_nodes = 0;
  int layer_subgroups = 0;  ///< l_j.
  int subgroups = 0;        ///< |l|
  int groups = 0;           ///< H
  int mode = 0;
};

/// The counts of a group h, in all and within layer j. All zero for a new group.
struct GroupCounts {
  int group_nodes = 0;
  int group_subgroups = 0;  ///< l_.h
  int nodes = 0;            ///< n_jh
  int subgroups = 0;        ///< l_jh
  bool is_of_other_mode = false;
};

struct Subgroup {
  int size = 0;
  int group = 0;
};

/// Which subgroup and group each node is in, with the counts that priors read. Groups are
/// numbered from 0 without gaps, and so are a layer's subgroups from `first_subgroup(layer)`.
class PartitionState {
 public:
  static constexpr int new_subgroup = -1;

  struct Totals {
    int nodes = 0;
    int subgroups = 0;
  };
  struct ModeTotals {
    int subgroups = 0;
    int groups = 0;
  };

  /// Starts as one group for each mode, in which every node is a subgroup. `layer_count` may
  /// include layers without nodes. With two modes, even layers are of the first and odd ones of the
  /// second, and no group may span both.
  PartitionState(const std::vector<int>& layers, int layer_count, int mode_count = 1);
  explicit PartitionState(const Network& network)
      : PartitionState(network.layers(), network.layer_count(), network.mode_count()) {}

  /// Takes the numbers as they are; they must be ones that a PartitionState could hold.
  void restore(std::span<const int> groups, std::span<const int> subgroups);
  /// From labels counted from 1. A subgroup label belongs to one layer and one group.
  void assign(std::span<const Label> groups, std::span<const Label> subgroups);
  /// From groups without gaps, with one subgroup for each layer of each.
  void assign_groups(const Partition& groups);
  /// The labels of a stored draw.
  void write_labels(std::span<Label> groups, std::span<Label> subgroups) const;

  int size() const { return static_cast<int>(layers_.size()); }
  int layer_count() const { return static_cast<int>(layer_nodes_.size()); }
  int layer_of(int node) const { return layers_[node]; }
  int groups() const { return group_count_; }
  int subgroups() const { return mode_totals_[0].subgroups + mode_totals_[1].subgroups; }
  int mode_of_layer(int layer) const { return layer & mode_mask_; }
  int mode_of_group(int group) const { return group_modes_[group]; }
  const std::vector<int>& group_of() const { return group_of_; }
  const std::vector<int>& subgroup_of() const { return subgroup_of_; }
  int group_size(int group) const { return group_totals_[group].nodes; }
  int group_subgroups(int group) const { return group_totals_[group].subgroups; }
  const Subgroup& subgroup(int index) const { return subgroup_table_[index]; }
  int first_subgroup(int layer) const { return layer_start_[layer]; }
  /// These two list a layer's subgroups in a group by rising number, ending with `new_subgroup`.
  int first_subgroup_of(int layer, int group) const {
    return in_layers_[index_of(layer, group)].first_subgroup;
  }
  int next_subgroup(int subgroup) const { return next_subgroups_[subgroup]; }
  std::span<const Subgroup> subgroups_in(int layer) const {
    return {subgroup_table_.data() + layer_start_[layer],
            static_cast<std::size_t>(layer_subgroups_[layer])};
  }
  std::span<const int> members(int layer) const {
    return {by_layer_.data() + layer_start_[layer], by_layer_.data() + layer_start_[layer + 1]};
  }

  [[gnu::always_inline]] FranchiseCounts franchise_counts(int layer) const {
    const int mode = mode_of_layer(layer);
    return {layer_nodes_[layer], layer_subgroups_[layer], mode_totals_[mode].subgroups,
            mode_totals_[mode].groups, mode};
  }
  /// `group` may be `groups()`, the new one.
  [[gnu::always_inline]] GroupCounts group_counts(int layer, int group) const {
    const Totals& inside = in_layers_[index_of(layer, group)];
    return {group_totals_[group].nodes, group_totals_[group].subgroups, inside.nodes,
            inside.subgroups, group_modes_[group] == 1 - mode_of_layer(layer)};
  }

  /// Both counts for a layer and a group, without one node of theirs.
  std::pair<FranchiseCounts, GroupCounts> counts_without_one(int layer, int group,
                                                             bool is_alone_in_subgroup) const {
    const int closed = is_alone_in_subgroup ? 1 : 0;
    const FranchiseCounts all = franchise_counts(layer);
    const GroupCounts own = group_counts(layer, group);
    return {
        {all.layer_nodes - 1, all.layer_subgroups - closed, all.subgroups - closed,
         all.groups - (own.group_nodes == 1 ? 1 : 0), all.mode},
        {own.group_nodes - 1, own.group_subgroups - closed, own.nodes - 1, own.subgroups - closed}};
  }
  bool is_alone_in_subgroup(int node) const { return subgroup(subgroup_of_[node]).size == 1; }

  /// Between two subgroups of the same layer and group, the first of which keeps a member.
  void switch_subgroup(int node, int subgroup) {
    --subgroup_table_[subgroup_of_[node]].size;
    ++subgroup_table_[subgroup].size;
    subgroup_of_[node] = subgroup;
  }
  /// May renumber the layer's last subgroup. An emptied group stays until `drop_group`.
  void remove(int node);
  /// Leaves no group. The nodes may then be placed in groups of any numbers without gaps.
  void remove_all();
  /// `group` may be `groups()`, and `subgroup` may be `new_subgroup`.
  void place(int node, int group, int subgroup);
  /// The last group takes the number of this empty one.
  void drop_group(int group);

 private:
  struct LayerTotals : Totals {
    int first_subgroup = new_subgroup;
  };

  static constexpr int no_mode = -1;

  std::size_t index_of(int layer, int group) const {
    return static_cast<std::size_t>(group) * layer_nodes_.size() + layer;
  }
  void count(int layer, int group, int nodes, int subgroups);
  int& link_to(int layer, int subgroup);
  void link(int layer, int subgroup) {
    next_subgroups_[subgroup] = std::exchange(link_to(layer, subgroup), subgroup);
  }
  void unlink(int layer, int subgroup) { link_to(layer, subgroup) = next_subgroups_[subgroup]; }

  std::vector<int> layers_;
  std::vector<int> layer_start_;
  std::vector<int> by_layer_;
  std::vector<int> group_of_;
  std::vector<int> subgroup_of_;
  std::vector<Subgroup> subgroup_table_;
  std::vector<int> next_subgroups_;
  std::vector<int> layer_nodes_;
  std::vector<int> layer_subgroups_;
  std::vector<Totals> group_totals_;
  std::vector<LayerTotals> in_layers_;
  int group_count_ = 0;
  int mode_mask_;
  std::array<ModeTotals, 2> mode_totals_{};
  std::vector<int> group_modes_;
  mutable std::vector<Label> label_scratch_;
};

}  // namespace pexsbm
