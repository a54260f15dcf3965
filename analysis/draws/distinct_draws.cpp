#include "analysis/draws/distinct_draws.hpp"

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

}  // namespace pexsbm
