#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "analysis/draws/block_replay.hpp"
#include "core/numeric/special.hpp"
#include "core/numeric/widest.hpp"

namespace pexsbm {

/// E p, E log p, E log^2 p and 1 / p(y | the other dyads), which fill a vector register.
struct alignas(32) MomentSums {
  double density = 0;
  double log = 0;
  double squared_log = 0;
  double ratio = 0;

  MomentSums operator+(const MomentSums& x) const {
    return {density + x.density, log + x.log, squared_log + x.squared_log, ratio + x.ratio};
  }
  MomentSums operator*(double x) const {
    return {density * x, log * x, squared_log * x, ratio * x};
  }
  MomentSums operator-(const MomentSums& x) const {
    return {density - x.density, log - x.log, squared_log - x.squared_log, ratio - x.ratio};
  }
};

/// Indexed by the dyad's weight.
using BothMoments = std::array<MomentSums, 2>;

/// Under Beta(alpha, beta), E log p is digamma(alpha) - digamma(alpha + beta), and Var log p is the
/// same difference of trigammas. They are cached, since they are costly and counts recur.
class BetaMoments {
 public:
  explicit BetaMoments(const Trace& trace) {
    const auto nodes = static_cast<std::size_t>(trace.nodes());
    const auto draws = static_cast<std::size_t>(trace.draws());
    const std::size_t size = std::bit_ceil(std::min({nodes * nodes / 4, 16 * draws, most_kept}));
    for (std::vector<Entry>* table : {&by_edges_, &by_non_edges_, &by_dyads_}) table->resize(size);
  }

  BothMoments of(const Block& block, double a, double b) {
    const Entry& all = look_up(by_dyads_, a + b, block.dyads);
    const auto moments = [&](const Entry& own) {
      const double log = own.digamma - all.digamma;
      return MomentSums{own.x * all.inverse, log, own.trigamma - all.trigamma + log * log,
                        (a + b + (block.dyads - 1)) * own.inverse_without_one};
    };
    return {moments(look_up(by_non_edges_, b, block.dyads - block.stats.sum)),
            moments(look_up(by_edges_, a, block.stats.sum))};
  }

 private:
  static constexpr std::size_t most_kept = 1U << 15U;

  struct Entry {
    double x = 0;
    double inverse = 0;
    double digamma = 0;
    double trigamma = 0;
    double inverse_without_one = 0;  ///< 1 / (x - 1). It is read only if x counts a dyad.
  };

  static const Entry& look_up(std::vector<Entry>& table, double prior, double count) {
    Entry& entry = table[static_cast<std::int64_t>(count) & (std::ssize(table) - 1)];
    const double x = prior + count;
    if (entry.x != x) [[unlikely]]
      entry = {x, 1 / x, digamma(x), trigamma(x), x > 1 ? 1 / (x - 1) : 0};
    return entry;
  }

  std::vector<Entry> by_edges_;
  std::vector<Entry> by_non_edges_;
  std::vector<Entry> by_dyads_;
};

/// Each block's totals, up to the draw that the replay has reached.
class BlockTotals {
 public:
  BlockTotals(const Trace& trace, const SupernodeNetwork& network, BetaMoments& moments)
      : trace_(trace),
        is_directed_(network.ways() == 2),
        moments_(moments),
        replay_(trace, network),
        totals_(trace.slots(), trace.slots()) {}

  /// Calls `accumulate(shift)` before each shift is made.
  template <class Accumulate>
  void run(const DrawLikelihoods& likelihoods, Steps& steps, const Accumulate& accumulate) {
    const auto follow = [&](const Shift& shift) {
      with_wide_vectors([&] { accumulate(shift); });
      replay_.apply(shift);
    };
    for_each_segment(trace_, likelihoods, steps, follow,
                     [&](const Segment& segment) { with_wide_vectors([&] { add(segment); }); });
  }

  const std::vector<int>& slots() const { return replay_.slots(); }
  /// Of the block from slot h along a way to slot k.
  const BothMoments& of(int way, int h, int k) const {
    if (!is_directed_) return totals_[std::max(h, k)][std::min(h, k)];
    return way == 0 ? totals_[h][k] : totals_[k][h];
  }
  /// What a shift adds to the sums of a pair whose other end is in slot k, or inside the supernode.
  MomentSums change(const Shift& shift, int way, int k, int weight) const {
    return of(way, shift.from, k)[weight] - of(way, shift.to, k)[weight];
  }
  MomentSums change_inside(const Shift& shift, int weight) const {
    return totals_[shift.from][shift.from][weight] - totals_[shift.to][shift.to][weight];
  }

 private:
  void add(const Segment& segment) {
    const double a = segment.likelihood.closed_forms()->beta_tables()->a;
    const double b = segment.likelihood.closed_forms()->beta_tables()->b;
    replay_.for_each_block([&](int h, int k) {
      const Block block = replay_.block(h, k);
      if (block.dyads == 0) return;
      const BothMoments moments = moments_.of(block, a, b);
      BothMoments& total = totals_[h][k];
      total = {total[0] + moments[0] * segment.draws, total[1] + moments[1] * segment.draws};
    });
  }

  const Trace& trace_;
  bool is_directed_;
  BetaMoments& moments_;
  BlockReplay replay_;
  Grid<BothMoments> totals_;
};

}  // namespace pexsbm
