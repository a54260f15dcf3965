// Each block keeps running totals, over draws, of the moments of an edge and of a non-edge. A
// dyad's total is then the growth of those totals over the spells that it spent in each block, so
// it needs attention only when one of its ends shifts.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>

#include "analysis/waic/pair_sums.hpp"
#include "analysis/waic/waic.hpp"
#include "core/numeric/widest.hpp"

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
  MomentSums operator-(const MomentSums& x) const {
    return {density - x.density, log - x.log, squared_log - x.squared_log, unused - x.unused};
  }
};

/// Indexed by the dyad's weight.
using BothMoments = std::array<MomentSums, 2>;

/// Under Beta(alpha, beta), E log p is digamma(alpha) - digamma(alpha + beta), and its variance is
/// the like difference of trigammas. These are dear, and the same counts keep returning.
class BetaMoments {
 public:
  explicit BetaMoments(const Trace& trace) {
    const auto nodes = static_cast<std::size_t>(trace.nodes());
    const auto draws = static_cast<std::size_t>(trace.draws());
    const std::size_t size = std::bit_ceil(std::min({nodes * nodes / 4, 16 * draws, most_kept}));
    for (std::vector<Entry>* table : {&by_edges_, &by_gaps_, &by_dyads_}) table->resize(size);
  }

  BothMoments of(const Block& block, double a, double b) {
    const Entry& all = look_up(by_dyads_, a + b, block.dyads);
    const auto moments = [&](const Entry& own) {
      const double log = own.digamma - all.digamma;
      return MomentSums{own.x * all.inverse, log, own.trigamma - all.trigamma + log * log};
    };
    return {moments(look_up(by_gaps_, b, block.dyads - block.tally.sum)),
            moments(look_up(by_edges_, a, block.tally.sum))};
  }

 private:
  static constexpr std::size_t most_kept = 1U << 15U;

  struct Entry {
    double x = 0;
    double inverse = 0;
    double digamma = 0;
    double trigamma = 0;
  };

  static const Entry& look_up(std::vector<Entry>& table, double prior, double count) {
    Entry& entry = table[static_cast<std::int64_t>(count) & (std::ssize(table) - 1)];
    const double x = prior + count;
    if (entry.x != x) [[unlikely]]
      entry = {x, 1 / x, digamma(x), trigamma(x)};
    return entry;
  }

  std::vector<Entry> by_edges_;
  std::vector<Entry> by_gaps_;
  std::vector<Entry> by_dyads_;
};

double term_of(const MomentSums& sums, int draws) {
  const MomentSums mean = sums * (1.0 / draws);
  return -2 * (std::log(mean.density) - (mean.squared_log - mean.log * mean.log));
}

/// Each block's totals, up to the draw that the replay has reached.
class BlockTotals {
 public:
  BlockTotals(const Trace& trace, const AtomNetwork& network, BetaMoments& moments)
      : trace_(trace),
        is_directed_(network.ways() == 2),
        moments_(moments),
        replay_(trace, network),
        totals_(trace.slots(), trace.slots()) {}

  /// Calls `settle(shift)` before each shift is made.
  template <class Settle>
  void run(const DrawLikelihoods& likelihoods, Steps& steps, const Settle& settle) {
    const auto follow = [&](const Shift& shift) {
      with_wide_vectors([&] { settle(shift); });
      replay_.apply(shift);
    };
    for_each_spell(trace_, likelihoods, steps, follow,
                   [&](const Spell& spell) { with_wide_vectors([&] { add(spell); }); });
  }

  const std::vector<int>& slots() const { return replay_.slots(); }
  /// Of the block from slot h along a way to slot k.
  const BothMoments& of(int way, int h, int k) const {
    if (!is_directed_) return totals_[std::max(h, k)][std::min(h, k)];
    return way == 0 ? totals_[h][k] : totals_[k][h];
  }
  /// What a shift settles with an atom in slot k, or with itself, where both ends shift at once.
  MomentSums change(const Shift& shift, int way, int k, int weight) const {
    return of(way, shift.from, k)[weight] - of(way, shift.to, k)[weight];
  }
  MomentSums change_inside(const Shift& shift, int weight) const {
    return totals_[shift.from][shift.from][weight] - totals_[shift.to][shift.to][weight];
  }

 private:
  void add(const Spell& spell) {
    const double a = spell.likelihood.beta_tables()->a;
    const double b = spell.likelihood.beta_tables()->b;
    replay_.for_each_block([&](int h, int k) {
      const Block block = replay_.block(h, k);
      if (block.dyads == 0) return;
      const BothMoments moments = moments_.of(block, a, b);
      BothMoments& total = totals_[h][k];
      total = {total[0] + moments[0] * spell.draws, total[1] + moments[1] * spell.draws};
    });
  }

  const Trace& trace_;
  bool is_directed_;
  BetaMoments& moments_;
  BlockReplay replay_;
  Grid<BothMoments> totals_;
};

/// Less than a third of a WaicTerm's size, since a large network has one for each edge.
struct ListedClass {
  ListedClass(int from, int to, int its_weight, int its_dyads)
      : a(static_cast<std::uint16_t>(from)),
        b(static_cast<std::uint16_t>(to)),
        weight(static_cast<std::uint8_t>(its_weight)),
        dyads(its_dyads) {}

  std::uint16_t a;
  std::uint16_t b;
  std::uint8_t weight;
  int dyads;
};

/// The sums of some classes, each of which is listed at both of its atoms.
class ListedClasses {
 public:
  ListedClasses(const Trace& trace, std::vector<ListedClass> classes)
      : classes_(std::move(classes)), starts_(trace.atoms() + 1) {
    for_each_end([&](int atom, End /*end*/, int /*index*/) { ++starts_[atom + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ends_.resize(starts_.back());
    sums_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    for_each_end([&](int atom, End end, int /*index*/) { ends_[next[atom]++] = end; });
  }

  void settle(const Shift shift, const BlockTotals& totals) {
    const int* const slots = totals.slots().data();
    for (std::size_t i = starts_[shift.atom]; i < starts_[shift.atom + 1]; ++i) {
      const End end = ends_[i];
      sums_[i] = sums_[i] + (end.other == shift.atom
                                 ? totals.change_inside(shift, end.weight)
                                 : totals.change(shift, end.way, slots[end.other], end.weight));
    }
  }

  void report(const BlockTotals& totals, int relation, int draws, const WaicVisitor& visit) {
    std::vector<std::size_t> next = starts_;
    MomentSums sums;
    for_each_end([&](int atom, End end, int index) {
      if (end.way == 0)
        sums = totals.of(0, totals.slots()[atom], totals.slots()[end.other])[end.weight];
      sums = sums + sums_[next[atom]++];
      if (end.way == 0 && end.other != atom) return;
      const ListedClass& of = classes_[index];
      visit({{of.a, of.b, 1.0 * of.weight, relation}, 1.0 * of.dyads, term_of(sums, draws)});
    });
  }

 private:
  struct End {
    std::uint16_t other;
    std::uint8_t way;
    std::uint8_t weight;
  };

  /// A class inside one atom has only its first end.
  template <class Visit>
  void for_each_end(const Visit& visit) const {
    for (int index = 0; index < count_of(classes_); ++index) {
      const ListedClass& of = classes_[index];
      visit(of.a, End{of.b, 0, of.weight}, index);
      if (of.a != of.b) visit(of.b, End{of.a, 1, of.weight}, index);
    }
  }

  std::vector<ListedClass> classes_;
  std::vector<std::size_t> starts_;
  std::vector<End> ends_;
  std::vector<MomentSums> sums_;
};

/// The sums of all non-edges in a band of atoms.
class GapBand {
 public:
  GapBand(const Trace& trace, const AtomNetwork& network, int first, int last)
      : trace_(trace), network_(network), first_(first), last_(last), changes_(trace.slots()) {
    for (int way = 0; way < network.ways(); ++way) sums_.emplace_back(trace.atoms(), first, last);
  }

  void settle(const Shift shift, const BlockTotals& totals) {
    for (int way = 0; way < network_.ways() && shift.atom >= first_; ++way) {
      MomentSums* const changes = changes_.data();
      for (int k = 0; k < trace_.slots(); ++k) changes[k] = totals.change(shift, way, k, 0);
      const int* const slots = totals.slots().data() + first_;
      MomentSums* const row = sums_[way].row(shift.atom);
      const int partners = sums_[way].end_of_partners(shift.atom) - first_;
      const int self = shift.atom - first_;
      const MomentSums own = self < partners ? row[self] : MomentSums{};
      for (int i = 0; i < partners; ++i) row[i] = row[i] + changes[slots[i]];
      if (self < partners) row[self] = own + totals.change_inside(shift, 0);
    }
  }

  void report(const BlockTotals& totals, const WaicVisitor& visit) const {
    for (int a = first_; a < last_; ++a) {
      for (int way = 0; way < network_.ways(); ++way) report_row(a, way, totals, visit);
    }
  }

 private:
  void report_row(int a, int way, const BlockTotals& totals, const WaicVisitor& visit) const {
    const auto& bundles = network_.bundles(way, a);
    auto bundle = bundles.begin();
    for (int b = a + way; b < trace_.atoms(); ++b) {
      while (bundle != bundles.end() && bundle->other < b) ++bundle;
      double gaps = network_.pairs(network_.mass(a), network_.mass(b), a == b);
      if (bundle != bundles.end() && bundle->other == b) gaps -= bundle->edges + bundle->unobserved;
      if (gaps == 0) continue;
      MomentSums sums =
          totals.of(way, totals.slots()[a], totals.slots()[b])[0] + sums_[way].part(a, b);
      if (a != b) sums = sums + sums_[network_.mirror(way)].part(b, a);
      visit({{way == 0 ? a : b, way == 0 ? b : a, 0, network_.relation()},
             gaps,
             term_of(sums, trace_.draws())});
    }
  }

  const Trace& trace_;
  const AtomNetwork& network_;
  int first_;
  int last_;
  std::vector<PairSums<MomentSums>> sums_;  ///< By way.
  std::vector<MomentSums> changes_;
};

/// The edges of a relation, and any chosen non-edges.
std::vector<ListedClass> classes_to_list(const Trace& trace, const AtomNetwork& network,
                                         WaicScope scope) {
  std::vector<ListedClass> classes;
  for (int a = 0; a < trace.atoms(); ++a) {
    for (const auto& bundle : network.bundles(0, a)) {
      if (bundle.edges > 0 && (network.ways() == 2 || bundle.other >= a))
        classes.emplace_back(a, bundle.other, 1, bundle.edges);
    }
  }
  if (scope.zeros == nullptr) return classes;
  for (const DyadClass& each : *scope.zeros) {
    if (each.relation == network.relation()) classes.emplace_back(each.a, each.b, 0, 1);
  }
  return classes;
}

}  // namespace

void binary_waic_terms(const Trace& trace, const Network& network,
                       const DrawLikelihoods& likelihoods, const WaicVisitor& visit,
                       WaicScope scope, const Monitor& monitor, std::size_t band_bytes) {
  BetaMoments moments(trace);
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const AtomNetwork atoms(trace, network, likelihoods.common(), relation);
    const int width = scope.zeros != nullptr ? trace.atoms()
                                             : PairSums<MomentSums>::band_width(
                                                   trace.atoms(), band_bytes / atoms.ways());
    const Monitor part = monitor.part(1.0 / network.relation_count());
    Steps steps(part, std::ceil(1.0 * trace.atoms() / width) * trace.draws());
    for (int first = 0; first < trace.atoms(); first += width) {
      ListedClasses listed(
          trace, first == 0 ? classes_to_list(trace, atoms, scope) : std::vector<ListedClass>());
      std::optional<GapBand> band;
      if (scope.zeros == nullptr)
        band.emplace(trace, atoms, first, std::min(first + width, trace.atoms()));
      BlockTotals totals(trace, atoms, moments);
      totals.run(likelihoods, steps, [&](const Shift& shift) {
        listed.settle(shift, totals);
        if (band) band->settle(shift, totals);
      });
      listed.report(totals, relation, trace.draws(), visit);
      if (band) band->report(totals, visit);
    }
  }
}

}  // namespace pexsbm
