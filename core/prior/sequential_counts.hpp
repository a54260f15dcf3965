#pragma once

#include <array>

#include "core/prior/prior.hpp"
#include "core/support/grid.hpp"

namespace pexsbm {

/// The counts that a prior reads while nodes are seated one by one, for a proposal or a prediction.
/// It does not record which node sits where, and leaves `partition` as it is.
class SequentialCounts {
 public:
  using Counts = PartitionState::Totals;

  /// The counts that change when a node of one layer enters one group.
  struct Entry {
    Counts& layer;
    Counts& in_layer;
    Counts& group;
    PartitionState::ModeTotals& all;
    int mode;

    SeatWeights seat(const Prior& prior) const {
      return prior.seat({layer.nodes, layer.subgroups, all.subgroups, all.groups, mode},
                        {group.nodes, group.subgroups, in_layer.nodes, in_layer.subgroups});
    }
    /// Adds nodes to one subgroup, which is a new one if `opens`.
    void add(bool opens, int nodes = 1) const {
      const int opened = opens ? 1 : 0;
      all.groups += group.nodes == 0 ? 1 : 0;
      all.subgroups += opened;
      for (Counts* counts : {&in_layer, &layer, &group}) {
        counts->nodes += nodes;
        counts->subgroups += opened;
      }
    }
  };

  explicit SequentialCounts(const PartitionState& partition) : partition_(partition) { clear(2); }

  /// Starts with no node seated, and with room for this many groups.
  void clear(int groups) {
    counts_.assign(partition_.layer_count() + 1, groups + 1);
    modes_ = {};
  }

  /// The same with the partition's own nodes seated.
  void start_with_all(int groups) {
    clear(groups);
    for (int layer = 0; layer < partition_.layer_count(); ++layer) {
      for (const Subgroup& subgroup : partition_.subgroups_in(layer))
        at(layer, subgroup.group).add(/*opens=*/true, subgroup.size);
    }
  }

  /// Starts from the partition without the nodes of two groups of one mode, which may be the same.
  /// Those nodes can then be added to two empty groups, numbered 0 and 1.
  void start_without(int group, int other) {
    clear(2);
    const int mode = partition_.mode_of_group(group);
    const FranchiseCounts of_mode = partition_.franchise_counts(layer_within_mode(0, mode));
    modes_[mode] = {of_mode.subgroups, of_mode.groups - (group == other ? 1 : 2)};
    for (int layer = 0; layer < partition_.layer_count(); ++layer) {
      const FranchiseCounts all = partition_.franchise_counts(layer);
      const GroupCounts first = partition_.group_counts(layer, group);
      const auto second = group == other ? GroupCounts{} : partition_.group_counts(layer, other);
      const int closed = first.subgroups + second.subgroups;
      counts_[layer + 1][0] = {all.layer_nodes - first.nodes - second.nodes,
                               all.layer_subgroups - closed};
      modes_[mode].subgroups -= closed;
    }
  }

  /// `group` must be empty or of the layer's mode.
  Entry at(int layer, int group) {
    const int mode = partition_.mode_of_layer(layer);
    Counts* const row = counts_[layer + 1];
    return {row[0], row[group + 1], counts_[0][group + 1], modes_[mode], mode};
  }

 private:
  const PartitionState& partition_;
  Grid<Counts> counts_;  ///< By layer and group, after a first row and column of totals.
  std::array<PartitionState::ModeTotals, 2> modes_{};
};

}  // namespace pexsbm
