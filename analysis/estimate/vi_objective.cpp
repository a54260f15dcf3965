#include "analysis/estimate/vi_objective.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

/// For each draw, a hash that does not depend on which slot a group has.
std::vector<std::uint64_t> partition_hashes(const Trace& trace) {
  std::vector<std::uint64_t> slot_keys(trace.slots());
  std::uint64_t hash = 0;
  const auto toggle = [&](int atom, int slot) {
    hash -= scramble(slot_keys[slot]);
    slot_keys[slot] ^= scramble(atom);
    hash += scramble(slot_keys[slot]);
  };
  for (int atom = 0; atom < trace.atoms(); ++atom) toggle(atom, trace.first_slots()[atom]);
  std::vector<std::uint64_t> hashes;
  for (int draw = 0; draw < trace.draws(); ++draw) {
    for (const Shift& shift : trace.shifts(draw)) {
      toggle(shift.atom, shift.from);
      toggle(shift.atom, shift.to);
    }
    hashes.push_back(hash);
  }
  return hashes;
}

}  // namespace

Partition WeightedDraws::draw(int index) const {
  Partition groups(slots.rows());
  for (int atom = 0; atom < slots.rows(); ++atom) groups[atom] = slots[atom][index];
  return canonical(groups);
}

WeightedDraws distinct_draws(const Trace& trace, int most) {
  const std::vector<std::uint64_t> hashes = partition_hashes(trace);
  WeightedDraws result;
  std::vector<int> first_seen;
  for (int stride = 1; first_seen.empty() || count_of(first_seen) > most;
       stride += 1 + stride / 2) {
    std::unordered_map<std::uint64_t, int> index_of;
    first_seen.clear();
    result.shares.clear();
    const int taken = (trace.draws() + stride - 1) / stride;
    for (int draw = 0; draw < trace.draws() && count_of(first_seen) <= most; draw += stride) {
      const auto [entry, is_new] = index_of.try_emplace(hashes[draw], count_of(first_seen));
      if (is_new) {
        first_seen.push_back(draw);
        result.shares.push_back(0);
      }
      result.shares[entry->second] += 1.0 / taken;
    }
  }
  result.slots.assign(trace.atoms(), count_of(first_seen));
  std::vector<int> slots = trace.first_slots();
  for (int draw = 0, column = 0; column < count_of(first_seen); ++draw) {
    for (const Shift& shift : trace.shifts(draw)) slots[shift.atom] = shift.to;
    if (draw != first_seen[column]) continue;
    for (int atom = 0; atom < trace.atoms(); ++atom) {
      result.slots[atom][column] = static_cast<Label>(slots[atom]);
    }
    ++column;
  }
  return result;
}

ViObjective::ViObjective(const Trace& trace, const WeightedDraws& draws, int capacity)
    : draws_(draws),
      atom_sizes_(trace.atom_sizes()),
      slots_(trace.slots()),
      capacity_(capacity),
      f_(2 * trace.nodes() + 1),
      step_(trace.nodes() + 1),
      counts_(draws.shares.size() * slots_ * capacity),
      sizes_(capacity),
      gains_(capacity),
      group_of_(trace.atoms(), left_out) {
  for (int n = 1; n < count_of(f_); ++n) f_[n] = n * std::log2(n);
  for (int n = 0; n < count_of(step_); ++n) step_[n] = f_[n + 1] - f_[n];
}

void ViObjective::change(int atom, int group, int sign) {
  const int size = sign * atom_sizes_[atom];
  double shared = 0;
  for (int draw = 0; draw < count_of(draws_.shares); ++draw) {
    Label& count = counts(draw, atom)[group];
    shared += draws_.shares[draw] * (f_[count + size] - f_[count]);
    count = static_cast<Label>(count + size);
  }
  value_ += f_[sizes_[group] + size] - f_[sizes_[group]] - 2 * shared;
  sizes_[group] += size;
}

void ViObjective::set(int atom, int group) {
  if (group == group_of_[atom]) return;
  if (group_of_[atom] != left_out) change(atom, group_of_[atom], -1);
  if (group != left_out) change(atom, group, 1);
  group_of_[atom] = group;
}

void ViObjective::set_all(const Partition& groups) {
  for (int atom = 0; atom < count_of(groups); ++atom) set(atom, groups[atom]);
}

bool ViObjective::improve(int atom) {
  const int own = group_of_[atom];
  const int size = atom_sizes_[atom];
  int used = capacity_;
  while (used > 0 && sizes_[used - 1] == 0) --used;
  const int candidates = std::min(used + 1, capacity_);

  std::fill(gains_.begin(), gains_.end(), 0.0);
  double own_gain = 0;
  for (int draw = 0; draw < count_of(draws_.shares); ++draw) {
    const Label* const row = counts(draw, atom);
    const double share = draws_.shares[draw];
    if (size == 1) {
      for (int k = 0; k < candidates; ++k) gains_[k] += share * step_[row[k]];
    } else {
      for (int k = 0; k < candidates; ++k) gains_[k] += share * (f_[row[k] + size] - f_[row[k]]);
    }
    if (own != left_out) own_gain += share * (f_[row[own]] - f_[row[own] - size]);
  }

  const auto cost = [&](int k) {
    // The margin keeps rounding from moving an atom back and forth.
    return k == own ? f_[sizes_[k]] - f_[sizes_[k] - size] - 2 * own_gain - 1e-9
                    : f_[sizes_[k] + size] - f_[sizes_[k]] - 2 * gains_[k];
  };
  int best = 0;
  for (int k = 1; k < candidates; ++k) best = cost(k) < cost(best) ? k : best;
  set(atom, best);
  return best != own;
}

}  // namespace pexsbm
