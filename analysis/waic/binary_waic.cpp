// Each block keeps running totals, over draws, of the moments of an edge and of a non-edge. A
// dyad's total is then the growth of those totals over the spells that it spent in each block, so
// it needs attention only when one of its ends shifts.

#include <array>
#include <cmath>

#include "analysis/waic/waic.hpp"

namespace pexsbm {
namespace {

/// E p, E log p and E log^2 p, padded to fill a vector register.
struct alignas(32) MomentSums {
  double density = 0;
  double log = 0;
  double squared_log = 0;
  double unused = 0;

  MomentSums operator+(const MomentSums& x) const {
    return {density + x.density, log + x.log, squared_log + x.squared_log, unused + x.unused};
  }
  MomentSums operator*(double x) const {
    return {density * x, log * x, squared_log * x, unused * x};
  }
  MomentSums operator-(const MomentSums& x) const { return *this + x * -1; }
};

/// Indexed by the dyad's weight.
using BothMoments = std::array<MomentSums, 2>;

/// Blocks keep returning to the same counts, and their special functions are dear.
class MomentCache {
 public:
  explicit MomentCache(const Likelihood& likelihood, int draws)
      : likelihood_(likelihood), entries_(draws < 1000 ? 1U << 8U : 1U << 13U) {}

  const BothMoments& of(const Block& block) {
    const auto key = static_cast<std::uint64_t>(static_cast<std::int64_t>(block.dyads) << 31U |
                                                static_cast<std::int64_t>(block.tally.sum));
    Entry& entry = entries_[(key * 0x9e3779b97f4a7c15U >> 40U) & (entries_.size() - 1)];
    if (entry.key != key) {
      entry.key = key;
      for (const int weight : {0, 1}) {
        const DyadMoments m = likelihood_.moments(block, weight);
        entry.moments[weight] = {std::exp(m.log_mean), m.mean_log,
                                 m.variance_log + m.mean_log * m.mean_log};
      }
    }
    return entry.moments;
  }

 private:
  struct Entry {
    BothMoments moments;
    std::uint64_t key = 0;  ///< An empty block's, whose moments no dyad reads and so stay 0.
  };

  const Likelihood& likelihood_;
  std::vector<Entry> entries_;
};

class BinaryBand {
 public:
  BinaryBand(const Trace& trace, const AtomNetwork& network, MomentCache& cache, int first,
             int last)
      : trace_(trace),
        network_(network),
        cache_(cache),
        first_(first),
        last_(last),
        replay_(trace, network),
        totals_(trace.slots(), trace.slots()),
        gaps_(trace.atoms(), first, last),
        edges_(trace.atoms()),
        changes_(2, trace.slots()) {
    for (int atom = first; atom < trace.atoms(); ++atom) {
      edges_[atom].resize(network.bundles(atom).size());
    }
  }

  void run(Steps& steps) {
    double repeats = 0;
    for (int draw = 0; draw < trace_.draws(); ++draw) {
      steps.begin();
      if (!trace_.shifts(draw).empty()) {
        add_to_totals(repeats);
        repeats = 0;
      }
      for (const Shift& shift : trace_.shifts(draw)) {
        if (shift.atom >= first_) settle(shift);
        replay_.apply(shift);
      }
      ++repeats;
    }
    add_to_totals(repeats);
  }

  void report(const WaicVisitor& visit) const {
    const std::vector<int>& sizes = trace_.atom_sizes();
    for (int a = first_; a < last_; ++a) {
      std::size_t next = bundle_index(a, a);
      for (int b = a; b < trace_.atoms(); ++b) {
        const BothMoments& last = totals(replay_.slots()[a], replay_.slots()[b]);
        double gaps = dyads_between<double>(sizes[a], sizes[b], a == b);
        if (next < edges_[a].size() && network_.bundles(a)[next].other == b) {
          const double edges = network_.bundles(a)[next].edges;
          MomentSums sums = last[1] + edges_[a][next++];
          if (a != b) sums = sums + edges_[b][bundle_index(b, a)];
          visit({a, b, 1, edges, term(sums)});
          gaps -= edges;
        }
        if (gaps > 0) visit({a, b, 0, gaps, term(last[0] + gaps_.total(a, b))});
      }
    }
  }

 private:
  const BothMoments& totals(int h, int k) const { return totals_[std::max(h, k)][std::min(h, k)]; }

  std::size_t bundle_index(int atom, int other) const {
    const auto& bundles = network_.bundles(atom);
    return std::partition_point(bundles.begin(), bundles.end(),
                                [&](const auto& bundle) { return bundle.other < other; }) -
           bundles.begin();
  }

  double term(const MomentSums& sums) const {
    const MomentSums mean = sums * (1.0 / trace_.draws());
    return -2 * (std::log(mean.density) - (mean.squared_log - mean.log * mean.log));
  }

  void add_to_totals(double repeats) {
    occupied_.clear();
    for (int h = 0; h < trace_.slots(); ++h) {
      if (!replay_.occupied(h)) continue;
      occupied_.push_back(h);
      for (const int k : occupied_) {
        const BothMoments& moments = cache_.of(replay_.block(h, k));
        BothMoments& total = totals_[h][k];
        total = {total[0] + moments[0] * repeats, total[1] + moments[1] * repeats};
      }
    }
  }

  void settle(const Shift& shift) {
    MomentSums* const gap_changes = changes_[0];
    MomentSums* const edge_changes = changes_[1];
    for (int k = 0; k < trace_.slots(); ++k) {
      gap_changes[k] = totals(shift.from, k)[0] - totals(shift.to, k)[0];
      edge_changes[k] = totals(shift.from, k)[1] - totals(shift.to, k)[1];
    }
    // Both ends of the dyads inside the atom shift at once.
    const BothMoments& left = totals(shift.from, shift.from);
    const BothMoments& entered = totals(shift.to, shift.to);
    const int* const slots = replay_.slots().data();

    MomentSums* const row = gaps_.row(shift.atom);
    const int partners = gaps_.end_of_partners(shift.atom) - first_;
    const int self = shift.atom - first_;
    const MomentSums own = self < partners ? row[self] : MomentSums{};
    for (int i = 0; i < partners; ++i) row[i] = row[i] + gap_changes[slots[first_ + i]];
    if (self < partners) row[self] = own + left[0] - entered[0];

    MomentSums* sums = edges_[shift.atom].data();
    for (const auto& bundle : network_.bundles(shift.atom)) {
      if (bundle.other == shift.atom) [[unlikely]] {
        *sums = *sums + left[1] - entered[1];
      } else {
        *sums = *sums + edge_changes[slots[bundle.other]];
      }
      ++sums;
    }
  }

  const Trace& trace_;
  const AtomNetwork& network_;
  MomentCache& cache_;
  int first_;
  int last_;
  BlockReplay replay_;
  Grid<BothMoments> totals_;
  PairSums<MomentSums> gaps_;
  std::vector<std::vector<MomentSums>> edges_;  ///< Beside each atom's bundles.
  Grid<MomentSums> changes_;
  std::vector<int> occupied_;
};

}  // namespace

void binary_waic_terms(const Trace& trace, const Network& network, const Likelihood& likelihood,
                       const WaicVisitor& visit, const Monitor& monitor, std::size_t band_bytes) {
  const AtomNetwork atoms(trace, network, likelihood);
  MomentCache cache(likelihood, trace.draws());
  const int width = PairSums<MomentSums>::band_width(trace.atoms(), band_bytes);
  Steps steps(monitor, std::ceil(1.0 * trace.atoms() / width) * trace.draws());
  for (int first = 0; first < trace.atoms(); first += width) {
    BinaryBand band(trace, atoms, cache, first, std::min(first + width, trace.atoms()));
    band.run(steps);
    band.report(visit);
  }
}

}  // namespace pexsbm
