#pragma once

#include <cstdint>
#include <vector>

#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/trace.hpp"
#include "core/control/monitor.hpp"

namespace pexsbm {

/// One relation of a network, pooled by the supernodes of a trace. No supernode may span both
/// modes.
class SupernodeNetwork {
 public:
  /// The edges and unobserved pairs between two supernodes, or inside one.
  struct Bundle {
    int other = 0;
    PairSums sums;
  };

  SupernodeNetwork(const Trace& trace, const Network& network, const Likelihood& likelihood,
                   int relation = 0);

  const NetworkLayout& layout() const { return layout_; }
  int relation() const { return layout_.channel(0).relation; }
  /// The directions of a pair: one, or for arcs two, outgoing and then incoming.
  int ways() const { return layout_.channels(); }
  int mirror(int way) const { return ways() - 1 - way; }
  /// Sorted by `other`. A bundle between two supernodes is listed at both, and one inside a
  /// supernode in the first way only.
  const std::vector<Bundle>& bundles(int way, int supernode) const {
    return bundles_[way][supernode];
  }

  const std::vector<int>& members(int supernode) const { return members_[supernode]; }
  Dyads size(int supernode) const { return std::ssize(members_[supernode]); }
  int mode(int supernode) const { return modes_[supernode]; }
  /// The pairs of nodes between two supernodes, or inside one, whether observed or not.
  double pairs(int a, int b) const {
    if (a == b) return static_cast<double>(pairs_inside(layout_.channel(0), size(a)));
    return layout_.has_two_modes() && mode(a) == mode(b) ? 0
                                                         : static_cast<double>(size(a) * size(b));
  }

 private:
  NetworkLayout layout_;
  std::vector<std::vector<int>> members_;
  std::vector<int> modes_;
  std::vector<std::vector<std::vector<Bundle>>> bundles_;
};

/// Follows the blocks of a trace's slots from draw to draw.
class BlockReplay {
 public:
  /// Starts at the first draw.
  BlockReplay(const Trace& trace, const SupernodeNetwork& network);

  void apply(const Shift& shift);

  const std::vector<int>& slots() const { return slots_; }
  /// From slot h to slot k.
  Block block(int h, int k) const { return block_of(sums_, 0, h, k); }

  /// Calls `visit(h, k)` once for each block among the occupied slots, with k <= h unless directed.
  template <class Visit>
  void for_each_block(const Visit& visit) const {
    for (int h = 0; h < sums_.capacity(); ++h) {
      if (sums_.masses()[h] == 0) continue;
      for (int k = 0; k < (network_.ways() == 2 ? sums_.capacity() : h + 1); ++k) {
        if (sums_.masses()[k] > 0) visit(h, k);
      }
    }
  }

 private:
  const SupernodeNetwork& network_;
  std::vector<int> slots_;
  BlockSums<PairSums> sums_;
};

/// Successive draws with the same groups and the same likelihood.
struct Segment {
  int first = 0;
  int draws = 0;
  const Likelihood& likelihood;
};

/// Calls `shift(Shift)` for each shift and `visit(Segment)` for each segment, in their order.
template <class OnShift, class Visit>
void for_each_segment(const Trace& trace, const DrawLikelihoods& likelihoods, Steps& steps,
                      const OnShift& shift, const Visit& visit) {
  for (int first = 0, last = 0; first < trace.draws(); first = last) {
    do {
      steps.begin();
    } while (++last < trace.draws() && !likelihoods.vary() && trace.shifts(last).empty());
    for (const Shift& each : trace.shifts(first)) shift(each);
    const std::unique_ptr<Likelihood> own = likelihoods.vary() ? likelihoods.of(first) : nullptr;
    visit(Segment{first, last - first, own ? *own : likelihoods.common()});
  }
}

/// log p(Y | z) of every draw.
std::vector<double> log_likelihoods(const Trace& trace, const Network& network,
                                    const DrawLikelihoods& likelihoods,
                                    const Monitor& monitor = {});

}  // namespace pexsbm
