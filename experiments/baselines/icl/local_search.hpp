#pragma once

#include <vector>

#include "core/random/random.hpp"
#include "experiments/baselines/icl/icl_state.hpp"

namespace pexsbm {

/// The groups of two parent partitions from which a group descends. Groups may exchange nodes or
/// merge only if they have one in common, so equal lineages allow every move.
struct Lineage {
  int first = 0;
  int second = 0;

  bool meets(const Lineage& other) const { return first == other.first || second == other.second; }
  bool operator==(const Lineage&) const = default;
  bool operator<(const Lineage& other) const {
    return first != other.first ? first < other.first : second < other.second;
  }
};

/// Moves single nodes, in random order, while that raises the ICL. `lineages` is indexed by label.
void climb_icl(IclState& state, const std::vector<Lineage>& lineages, Random& random);

/// Merges the best allowed pair again and again, even at a loss. The lower label survives, with
/// its lineage. Gains are kept up to date, so that a merge costs O(pairs) instead of
/// O(pairs x groups).
class GreedyMerges {
 public:
  GreedyMerges(IclState start, const std::vector<Lineage>& lineages);

  /// Makes one merge, or returns false if none is allowed.
  bool advance();
  const IclState& state() const { return state_; }
  /// `state().icl()`, up to rounding, in constant time.
  double icl() const;

 private:
  struct Pair {
    int low;
    int high;
    double gain;
  };

  IclState state_;
  std::vector<Pair> pairs_;
  double icl_less_count_term_;
};

}  // namespace pexsbm
