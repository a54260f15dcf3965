// Each block keeps running totals, over draws, of the moments of an edge and of a non-edge. A
// dyad's total is the sum of the growth of those totals while it was in each block. So a dyad is
// updated only when one of its ends changes group.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "analysis/scores/block_totals.hpp"
#include "analysis/scores/scores.hpp"
#include "core/support/order.hpp"

namespace pexsbm {
namespace {

DyadMoments moments_of(const MomentSums& sums, int draws) {
  const MomentSums mean = sums * (1.0 / draws);
  return {std::log(mean.density), mean.log, mean.squared_log - mean.log * mean.log,
          -std::log(mean.ratio)};
}

/// Less than a third of a ScoredClass's size, since a large network has one for each edge.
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

/// The sums of some classes, each of which is listed at both of its supernodes.
class ListedClasses {
 public:
  ListedClasses(const Trace& trace, std::vector<ListedClass> classes)
      : classes_(std::move(classes)), starts_(trace.supernodes() + 1) {
    for_each_end([&](int supernode, End /*end*/, int /*index*/) { ++starts_[supernode + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ends_.resize(starts_.back());
    sums_.resize(starts_.back());
    std::vector<std::size_t> next = starts_;
    for_each_end([&](int supernode, End end, int /*index*/) { ends_[next[supernode]++] = end; });
  }

  void accumulate(const Shift shift, const BlockTotals& totals) {
    const int* const slots = totals.slots().data();
    for (std::size_t i = starts_[shift.supernode]; i < starts_[shift.supernode + 1]; ++i) {
      const End end = ends_[i];
      sums_[i] = sums_[i] + (end.other == shift.supernode
                                 ? totals.change_inside(shift, end.weight)
                                 : totals.change(shift, end.way, slots[end.other], end.weight));
    }
  }

  void report(const BlockTotals& totals, int relation, int draws, const ClassVisitor& visit) {
    std::vector<std::size_t> next = starts_;
    MomentSums sums;
    for_each_end([&](int supernode, End end, int index) {
      if (end.way == 0)
        sums = totals.of(0, totals.slots()[supernode], totals.slots()[end.other])[end.weight];
      sums = sums + sums_[next[supernode]++];
      if (end.way == 0 && end.other != supernode) return;
      const ListedClass& of = classes_[index];
      visit({{of.a, of.b, 1.0 * of.weight, relation}, 1.0 * of.dyads, moments_of(sums, draws)});
    });
  }

 private:
  struct End {
    std::uint16_t other;
    std::uint8_t way;
    std::uint8_t weight;
  };

  /// A class inside one supernode has only its first end.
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

/// The supernodes, from the one that shifts most often.
std::vector<int> by_shift_count(const Trace& trace) {
  std::vector<std::int64_t> shifts(trace.supernodes());
  for (int draw = 0; draw < trace.draws(); ++draw) {
    for (const Shift& shift : trace.shifts(draw)) ++shifts[shift.supernode];
  }
  return ordered_by(0, trace.supernodes(), [&](int supernode) { return -shifts[supernode]; });
}

/// The sums of the non-edges whose less mobile end ranks from `first` to `last` - 1 by number of
/// shifts. Chunks bound the memory. A few supernodes make most of the shifts, so only the less
/// mobile end updates a pair. The other end keeps one sum for each slot, which is what a pair would
/// get if its partner stayed in that slot.
class NonEdgeChunk {
 public:
  NonEdgeChunk(const Trace& trace, const SupernodeNetwork& network, int first, int last)
      : trace_(trace),
        network_(network),
        first_(first),
        last_(last),
        supernodes_(by_shift_count(trace)),
        ranks_(trace.supernodes()),
        slots_(last),
        changes_(trace.slots()) {
    for (int way = 0; way < network.ways(); ++way) {
      with_slots_.emplace_back(trace.slots(), last);
      with_supernodes_.emplace_back(start_of_row(last));
    }
    for (int rank = 0; rank < trace.supernodes(); ++rank) ranks_[supernodes_[rank]] = rank;
    for (int rank = 0; rank < last; ++rank) slots_[rank] = trace.first_slots()[supernodes_[rank]];
  }

  void accumulate(const Shift shift, const BlockTotals& totals) {
    const int rank = ranks_[shift.supernode];
    if (rank >= last_) return;
    MomentSums* const changes = changes_.data();
    const int* const slots = slots_.data();
    for (int way = 0; way < network_.ways(); ++way) {
      for (int k = 0; k < trace_.slots(); ++k) {
        changes[k] = totals.change(shift, way, k, 0);
        with_slots_[way][k][rank] = with_slots_[way][k][rank] + changes[k];
      }
      if (rank < first_) continue;
      const MomentSums* const left = with_slots_[network_.mirror(way)][shift.from];
      const MomentSums* const entered = with_slots_[network_.mirror(way)][shift.to];
      MomentSums* const row = &with_supernodes_[way][start_of_row(rank)];
      for (int i = 0; i < rank; ++i) row[i] = row[i] + (changes[slots[i]] + (left[i] - entered[i]));
      row[rank] = row[rank] + totals.change_inside(shift, 0);
    }
    slots_[rank] = shift.to;
  }

  void report(const BlockTotals& totals, const ClassVisitor& visit) const {
    for (int rank = first_; rank < last_; ++rank) {
      for (int way = 0; way < network_.ways(); ++way) report_row(rank, way, totals, visit);
    }
  }

 private:
  /// A row has the supernodes that rank before its own, and then that one.
  std::size_t start_of_row(std::size_t rank) const {
    return (rank * (rank + 1) - std::size_t{1} * first_ * (first_ + 1)) / 2;
  }

  void report_row(int rank, int way, const BlockTotals& totals, const ClassVisitor& visit) const {
    const int own = supernodes_[rank];
    std::vector<int> others(trace_.supernodes());
    for (const auto& bundle : network_.bundles(way, own))
      others[bundle.other] = bundle.sums.edges + bundle.sums.unobserved;
    for (int i = 0; i <= rank - way; ++i) {
      const int other = supernodes_[i];
      const double non_edges = network_.pairs(own, other) - others[other];
      if (non_edges == 0) continue;
      MomentSums sums = totals.of(way, slots_[rank], slots_[i])[0] +
                        with_supernodes_[way][start_of_row(rank) + i];
      if (i != rank) sums = sums + with_slots_[network_.mirror(way)][slots_[rank]][i];
      const bool is_first = network_.ways() == 2 ? way == 0 : own < other;
      visit({{is_first ? own : other, is_first ? other : own, 0, network_.relation()},
             non_edges,
             moments_of(sums, trace_.draws())});
    }
  }

  const Trace& trace_;
  const SupernodeNetwork& network_;
  int first_;
  int last_;
  std::vector<int> supernodes_;  ///< By rank, as is all below but `ranks_`.
  std::vector<int> ranks_;
  std::vector<int> slots_;
  std::vector<Grid<MomentSums>> with_slots_;              ///< By way, slot and rank.
  std::vector<std::vector<MomentSums>> with_supernodes_;  ///< By way, in rows.
  std::vector<MomentSums> changes_;
};

/// The edges of a relation, and any chosen non-edges.
std::vector<ListedClass> classes_to_list(const Trace& trace, const SupernodeNetwork& network,
                                         SampledZeros zeros) {
  std::vector<ListedClass> classes;
  for (int a = 0; a < trace.supernodes(); ++a) {
    for (const auto& bundle : network.bundles(0, a)) {
      if (bundle.sums.edges > 0 && (network.ways() == 2 || bundle.other >= a))
        classes.emplace_back(a, bundle.other, 1, bundle.sums.edges);
    }
  }
  if (zeros == nullptr) return classes;
  for (const DyadClass& each : *zeros) {
    if (each.relation == network.relation()) classes.emplace_back(each.a, each.b, 0, 1);
  }
  return classes;
}

}  // namespace

void score_binary_classes(const Trace& trace, const Network& network,
                          const DrawLikelihoods& likelihoods, const ClassVisitor& visit,
                          SampledZeros zeros, const Monitor& monitor, std::size_t chunk_bytes) {
  BetaMoments moments(trace);
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const SupernodeNetwork supernodes(trace, network, likelihoods.common(), relation);
    const std::size_t row_bytes = sizeof(MomentSums) * trace.supernodes() * supernodes.ways();
    const int width = zeros != nullptr ? trace.supernodes()
                                       : static_cast<int>(std::clamp<std::size_t>(
                                             chunk_bytes / row_bytes, 1, trace.supernodes()));
    const Monitor part = monitor.part(1.0 / network.relation_count());
    Steps steps(part, std::ceil(1.0 * trace.supernodes() / width) * trace.draws());
    for (int first = 0; first < trace.supernodes(); first += width) {
      ListedClasses listed(trace, first == 0 ? classes_to_list(trace, supernodes, zeros)
                                             : std::vector<ListedClass>());
      std::optional<NonEdgeChunk> chunk;
      if (zeros == nullptr)
        chunk.emplace(trace, supernodes, first, std::min(first + width, trace.supernodes()));
      BlockTotals totals(trace, supernodes, moments);
      totals.run(likelihoods, steps, [&](const Shift& shift) {
        listed.accumulate(shift, totals);
        if (chunk) chunk->accumulate(shift, totals);
      });
      listed.report(totals, relation, trace.draws(), visit);
      if (chunk) chunk->report(totals, visit);
    }
  }
}

}  // namespace pexsbm
