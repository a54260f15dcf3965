#include "analysis/draws/similarity.hpp"

#include <cmath>
#include <limits>

namespace pexsbm {
namespace {

/// Counts the draws of one chain in which two atoms share a slot: a pair gains the time when it
/// parts and loses the time when it meets. `slots` enters at the draw before the chain's first and
/// leaves at its last.
PairSums<int> settle_chain(const Trace& trace, int chain, int first, int last,
                           std::vector<int>& slots, Steps& steps) {
  PairSums<int> sums(trace.atoms(), first, last);
  const int length = trace.draws_per_chain();
  for (int time = 0; time < length; ++time) {
    steps.begin();
    for (const Shift& shift : trace.shifts(chain * length + time)) {
      const int partners = sums.end_of_partners(shift.atom) - first;
      int* const row = partners > 0 ? sums.row(shift.atom) : nullptr;
      const int* const others = slots.data() + first;
      const int from = shift.from;
      const int to = shift.to;
      slots[shift.atom] = -1;
#pragma omp simd
      for (int i = 0; i < partners; ++i) {
        row[i] += (others[i] == from ? time : 0) - (others[i] == to ? time : 0);
      }
      slots[shift.atom] = to;
    }
  }
  return sums;
}

}  // namespace

Similarity::Similarity(const Trace& trace, bool keep_matrix, const Monitor& monitor,
                       std::size_t band_bytes)
    : atom_of_(trace.atom_of()), draws_(trace.draws()) {
  const int atoms = trace.atoms();
  if (keep_matrix) together_.assign(atoms, atoms);
  if (!keep_matrix && trace.chains() == 1) {
    monitor.advance(1);
    return;
  }
  const int width = PairSums<int>::band_width(atoms, band_bytes / 2);
  int widest_gap = 0;
  Steps steps(monitor, std::ceil(1.0 * atoms / width) * trace.draws());
  for (int first = 0; first < atoms; first += width) {
    const int last = std::min(first + width, atoms);
    Grid<int> fewest(last - first, atoms, std::numeric_limits<int>::max());
    Grid<int> most(last - first, atoms, 0);
    std::vector<int> slots = trace.first_slots();
    for (int chain = 0; chain < trace.chains(); ++chain) {
      const PairSums<int> sums = settle_chain(trace, chain, first, last, slots, steps);
      for (int a = first; a < last; ++a) {
        for (int b = a; b < atoms; ++b) {
          const int count = sums.total(a, b) + (slots[a] == slots[b] ? trace.draws_per_chain() : 0);
          fewest[a - first][b] = std::min(fewest[a - first][b], count);
          most[a - first][b] = std::max(most[a - first][b], count);
          widest_gap = std::max(widest_gap, most[a - first][b] - fewest[a - first][b]);
          if (keep_matrix) together_[b][a] = together_[a][b] += count;
        }
      }
    }
  }
  gap_ = static_cast<double>(widest_gap) / trace.draws_per_chain();
}

Grid<double> similarity_among(const Trace& trace, const std::vector<int>& nodes) {
  TraceBuilder builder(count_of(nodes));
  std::vector<int> slots = trace.first_slots();
  std::vector<Label> labels(nodes.size());
  std::vector<Label> label_of_slot(trace.slots());
  for (int draw = 0; draw < trace.draws(); ++draw) {
    for (const Shift& shift : trace.shifts(draw)) slots[shift.atom] = shift.to;
    if (draw == 0 || !trace.shifts(draw).empty()) {
      std::fill(label_of_slot.begin(), label_of_slot.end(), 0);
      Label next = 0;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        Label& label = label_of_slot[slots[trace.atom_of()[nodes[i]]]];
        labels[i] = label = label == 0 ? ++next : label;
      }
    }
    builder.add(labels);
  }
  const Similarity similarity(std::move(builder).finish(1));
  Grid<double> matrix(count_of(nodes), count_of(nodes));
  for (int u = 0; u < matrix.rows(); ++u) {
    for (int v = 0; v < matrix.rows(); ++v) matrix[u][v] = similarity.of_nodes(u, v);
  }
  return matrix;
}

}  // namespace pexsbm
