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
  explicit MomentCache(int draws) : entries_(draws < 1000 ? 1U << 8U : 1U << 13U) {}

  /// For a likelihood with other values.
  void forget() { ++epoch_; }

  const BothMoments& of(const Block& block, const Likelihood& likelihood) {
    const auto key = static_cast<std::uint64_t>(static_cast<std::int64_t>(block.dyads) << 31U |
                                                static_cast<std::int64_t>(block.tally.sum));
    Entry& entry = entries_[(key * 0x9e3779b97f4a7c15U >> 40U) & (entries_.size() - 1)];
    if (entry.key != key || entry.epoch != epoch_) {
      entry.key = key;
      entry.epoch = epoch_;
      for (const int weight : {0, 1}) {
        const DyadMoments m = likelihood.moments(block, weight);
        entry.moments[weight] = {std::exp(m.log_mean), m.mean_log,
                                 m.variance_log + m.mean_log * m.mean_log};
      }
    }
    return entry.moments;
  }

 private:
  struct Entry {
    BothMoments moments;
    std::uint64_t key = 0;
    std::uint64_t epoch = 0;
  };

  std::vector<Entry> entries_;
  std::uint64_t epoch_ = 1;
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
        changes_(2, trace.slots()) {
    for (int way = 0; way < network.ways(); ++way) {
      gaps_.emplace_back(trace.atoms(), first, last);
      auto& edges = edges_.emplace_back(trace.atoms());
      for (int atom = first; atom < trace.atoms(); ++atom)
        edges[atom].resize(network.bundles(way, atom).size());
    }
  }

  void run(const DrawLikelihoods& likelihoods, Steps& steps) {
    const auto follow = [&](const Shift& shift) {
      for (int way = 0; way < network_.ways() && shift.atom >= first_; ++way) settle(shift, way);
      replay_.apply(shift);
    };
    for_each_spell(trace_, likelihoods, steps, follow, [&](const Spell& spell) {
      if (likelihoods.vary()) cache_.forget();
      add_to_totals(spell);
    });
  }

  void report(const WaicVisitor& visit) const {
    for (int a = first_; a < last_; ++a) {
      for (int way = 0; way < network_.ways(); ++way) report_row(a, way, visit);
    }
  }

 private:
  /// Of the block from slot h along a way to slot k.
  const BothMoments& totals(int way, int h, int k) const {
    if (network_.ways() == 1) return totals_[std::max(h, k)][std::min(h, k)];
    return way == 0 ? totals_[h][k] : totals_[k][h];
  }

  std::size_t bundle_index(int way, int atom, int other) const {
    const auto& bundles = network_.bundles(way, atom);
    return std::partition_point(bundles.begin(), bundles.end(),
                                [&](const auto& bundle) { return bundle.other < other; }) -
           bundles.begin();
  }

  void report_row(int a, int way, const WaicVisitor& visit) const {
    const int back = network_.mirror(way);
    const auto& bundles = network_.bundles(way, a);
    std::size_t next = bundle_index(way, a, a);
    for (int b = a + way; b < trace_.atoms(); ++b) {
      const auto class_of = [&](double weight) {
        return DyadClass{way == 0 ? a : b, way == 0 ? b : a, weight, network_.relation()};
      };
      const BothMoments& last = totals(way, replay_.slots()[a], replay_.slots()[b]);
      double gaps = network_.pairs(network_.mass(a), network_.mass(b), a == b);
      if (next < bundles.size() && bundles[next].other == b) {
        const double edges = bundles[next].edges;
        gaps -= edges + bundles[next].unobserved;
        MomentSums sums = last[1] + edges_[way][a][next++];
        if (a != b) sums = sums + edges_[back][b][bundle_index(back, b, a)];
        if (edges > 0) visit({class_of(1), edges, term(sums)});
      }
      if (gaps == 0) continue;
      const MomentSums& own = gaps_[way].part(a, b);
      visit({class_of(0), gaps, term(last[0] + (a == b ? own : own + gaps_[back].part(b, a)))});
    }
  }

  double term(const MomentSums& sums) const {
    const MomentSums mean = sums * (1.0 / trace_.draws());
    return -2 * (std::log(mean.density) - (mean.squared_log - mean.log * mean.log));
  }

  void add_to_totals(const Spell& spell) {
    replay_.for_each_block([&](int h, int k) {
      const Block block = replay_.block(h, k);
      if (block.dyads == 0) return;
      const BothMoments& moments = cache_.of(block, spell.likelihood);
      BothMoments& total = totals_[h][k];
      total = {total[0] + moments[0] * spell.draws, total[1] + moments[1] * spell.draws};
    });
  }

  void settle(const Shift shift, int way) {
    MomentSums* const gap_changes = changes_[0];
    MomentSums* const edge_changes = changes_[1];
    for (int k = 0; k < trace_.slots(); ++k) {
      gap_changes[k] = totals(way, shift.from, k)[0] - totals(way, shift.to, k)[0];
      edge_changes[k] = totals(way, shift.from, k)[1] - totals(way, shift.to, k)[1];
    }
    // Both ends of the dyads inside the atom shift at once.
    const BothMoments& left = totals(way, shift.from, shift.from);
    const BothMoments& entered = totals(way, shift.to, shift.to);
    const int* const slots = replay_.slots().data();

    MomentSums* const row = gaps_[way].row(shift.atom);
    const int partners = gaps_[way].end_of_partners(shift.atom) - first_;
    const int self = shift.atom - first_;
    const MomentSums own = self < partners ? row[self] : MomentSums{};
    for (int i = 0; i < partners; ++i) row[i] = row[i] + gap_changes[slots[first_ + i]];
    if (self < partners) row[self] = own + left[0] - entered[0];

    MomentSums* sums = edges_[way][shift.atom].data();
    for (const auto& bundle : network_.bundles(way, shift.atom)) {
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
  std::vector<PairSums<MomentSums>> gaps_;                   ///< By way.
  std::vector<std::vector<std::vector<MomentSums>>> edges_;  ///< Beside the bundles.
  Grid<MomentSums> changes_;
};

}  // namespace

void binary_waic_terms(const Trace& trace, const Network& network,
                       const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                       const Monitor& monitor, std::size_t band_bytes) {
  MomentCache cache(trace.draws());
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const AtomNetwork atoms(trace, network, likelihoods.common(), relation);
    const int width = PairSums<MomentSums>::band_width(trace.atoms(), band_bytes / atoms.ways());
    const Monitor part = monitor.part(1.0 / network.relation_count());
    Steps steps(part, std::ceil(1.0 * trace.atoms() / width) * trace.draws());
    for (int first = 0; first < trace.atoms(); first += width) {
      BinaryBand band(trace, atoms, cache, first, std::min(first + width, trace.atoms()));
      band.run(likelihoods, steps);
      band.report(visit);
    }
  }
}

}  // namespace pexsbm
