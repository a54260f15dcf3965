#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/control/monitor.hpp"
#include "core/network/partition.hpp"
#include "core/support/grid.hpp"

namespace pexsbm {

/// A supernode passes from one slot to another.
struct Shift {
  std::uint16_t supernode;
  Label from;
  Label to;
};

/// The draws of a partition, stored as the changes from each draw to the next, which are few. A
/// *slot* is a group's number, matched across draws so that it changes seldom. A *supernode* is a
/// set of nodes that share a group in every draw. Summaries treat it as one weighted node, so their
/// cost grows with the posterior's uncertainty and not with the network. Chains are concatenated.
class Trace {
 public:
  int nodes() const { return count_of(supernode_of_); }
  int supernodes() const { return count_of(supernode_sizes_); }
  int slots() const { return slots_; }
  int draws() const { return count_of(group_counts_); }
  int chains() const { return chains_; }
  int draws_per_chain() const { return draws() / chains_; }

  /// Supernodes are numbered in the order of their first nodes.
  const std::vector<int>& supernode_of() const { return supernode_of_; }
  const std::vector<int>& supernode_sizes() const { return supernode_sizes_; }
  const std::vector<int>& group_counts() const { return group_counts_; }

  /// Each supernode's slot in the first draw.
  const std::vector<int>& first_slots() const { return first_slots_; }
  /// What turns the draw before into this one. Empty for the first.
  std::span<const Shift> shifts(int draw) const {
    return {shifts_.data() + shift_ends_[draw], shifts_.data() + shift_ends_[draw + 1]};
  }
  /// Each supernode's slot in a draw, by replaying the shifts up to it.
  std::vector<int> slots_at(int draw) const;

  /// From a group for each supernode to a canonical one for each node.
  Partition to_nodes(std::span<const int> supernode_groups) const;

 private:
  friend class TraceBuilder;

  std::vector<int> supernode_of_;
  std::vector<int> supernode_sizes_;
  std::vector<int> first_slots_;
  std::vector<int> group_counts_;
  std::vector<Shift> shifts_;
  std::vector<std::size_t> shift_ends_{0};
  int slots_ = 0;
  int chains_ = 1;
};

/// Calls `visit(draw, partition)` for so many evenly spaced draws.
template <class Visit>
void for_each_chosen_draw(const Trace& trace, int chosen, const Monitor& monitor,
                          const Visit& visit) {
  std::vector<int> slots = trace.first_slots();
  Steps steps(monitor, chosen);
  for (int index = 0, draw = 0; index < chosen; ++index) {
    steps.begin();
    for (; draw <= (2 * std::int64_t{index} + 1) * trace.draws() / (2 * chosen); ++draw) {
      for (const Shift& shift : trace.shifts(draw)) slots[shift.supernode] = shift.to;
    }
    visit(draw - 1, trace.to_nodes(slots));
  }
}

class TraceBuilder {
 public:
  explicit TraceBuilder(int nodes);

  /// Labels from 1 without gaps. O(nodes), and a comparison alone for a repeated draw.
  void add(std::span<const Label> labels);
  /// The draws must divide evenly among the chains.
  Trace finish(int chains) &&;

 private:
  void match_slots(std::span<const Label> labels, int groups);

  Trace trace_;
  std::vector<Label> previous_;
  std::vector<Label> slot_of_;
  std::vector<std::uint64_t> histories_;
  std::vector<int> slot_of_label_;
  std::vector<int> label_of_slot_;
  std::vector<int> votes_;
};

Trace trace_of(const std::vector<Partition>& draws, int chains = 1);

}  // namespace pexsbm
