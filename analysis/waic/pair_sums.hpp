#pragma once

#include <algorithm>
#include <cstddef>

#include "core/model/grid.hpp"

namespace pexsbm {

/// Running sums for the pairs (a, b) of atoms with `first` <= a < `last` and a <= b. A pair's sum
/// is settled only when one of its ends shifts, and by that end, so a shift writes one contiguous
/// row. The WAIC works through a large trace one such band at a time, to bound their memory.
template <class T>
class PairSums {
 public:
  PairSums(int atoms, int first, int last)
      : first_(first),
        last_(last),
        atoms_(atoms),
        inside_(last - first, atoms - first),
        outside_(atoms - last, last - first) {}

  /// How many atoms a band may have.
  static int band_width(int atoms, std::size_t bytes) {
    const std::size_t row = static_cast<std::size_t>(atoms) * sizeof(T);
    return row * atoms <= bytes ? atoms : std::max(1, static_cast<int>(bytes / (2 * row)));
  }

  /// `atom` settles with the atoms from `first` up to this one: none, if it lies before the band.
  int end_of_partners(int atom) const {
    if (atom < first_) return first_;
    return atom < last_ ? atoms_ : last_;
  }
  /// Element b - `first` is the part that `atom` has settled with b.
  T* row(int atom) { return atom < last_ ? inside_[atom - first_] : outside_[atom - last_]; }

  /// What `atom` has settled with `other`. One of them lies in the band, and neither before it.
  const T& part(int atom, int other) const {
    return (atom < last_ ? inside_[atom - first_] : outside_[atom - last_])[other - first_];
  }

 private:
  int first_;
  int last_;
  int atoms_;
  Grid<T> inside_;
  Grid<T> outside_;
};

}  // namespace pexsbm
