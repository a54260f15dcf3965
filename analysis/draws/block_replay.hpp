#pragma once

#include <vector>

#include "analysis/draws/trace.hpp"
#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

/// The edges of a network, pooled by the atoms of a trace.
class AtomNetwork {
 public:
  /// The edges between two atoms, or inside one.
  struct Bundle {
    int other = 0;
    int edges = 0;
    Tally tally;
  };

  AtomNetwork(const Trace& trace, const Network& network, const Likelihood& likelihood);

  /// Sorted by `other`. A bundle between two atoms is listed at both.
  const std::vector<Bundle>& bundles(int atom) const { return bundles_[atom]; }

 private:
  std::vector<std::vector<Bundle>> bundles_;
};

/// Follows the blocks of a trace's slots from draw to draw.
class BlockReplay {
 public:
  /// Starts at the first draw.
  BlockReplay(const Trace& trace, const AtomNetwork& network);

  void apply(const Shift& shift);
  const std::vector<int>& slots() const { return slots_; }
  bool occupied(int slot) const { return sizes_[slot] > 0; }
  Block block(int h, int k) const {
    // Changes are booked to the row of the atom that shifts, so a block is the sum of two cells.
    return {dyads_between<double>(sizes_[h], sizes_[k], h == k),
            h == k ? tallies_[h][h] : tallies_[h][k] + tallies_[k][h]};
  }

 private:
  const Trace& trace_;
  const AtomNetwork& network_;
  std::vector<int> slots_;
  std::vector<int> sizes_;
  Grid<Tally> tallies_;
};

/// log p(Y | z) of every draw.
std::vector<double> log_likelihoods(const Trace& trace, const Network& network,
                                    const Likelihood& likelihood, const Monitor& monitor = {});

}  // namespace pexsbm
