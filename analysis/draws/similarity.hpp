#pragma once

#include "analysis/draws/pair_sums.hpp"
#include "analysis/draws/trace.hpp"

namespace pexsbm {

/// Above this many atoms, the matrix and the tree built from it would take gigabytes.
inline constexpr int max_atoms_for_matrix = 5000;

/// The posterior similarity matrix, kept for pairs of atoms.
class Similarity {
 public:
  /// Without `keep_matrix` only the gap is computed.
  explicit Similarity(const Trace& trace, bool keep_matrix = true, const Monitor& monitor = {},
                      std::size_t band_bytes = default_band_bytes);

  bool has_matrix() const { return !together_.empty(); }
  double of_atoms(int a, int b) const { return together_[a][b] / draws_; }
  double of_nodes(int u, int v) const { return of_atoms(atom_of_[u], atom_of_[v]); }
  /// The largest difference between two chains' matrices; 0 for one chain.
  double gap() const { return gap_; }

 private:
  std::vector<int> atom_of_;
  Grid<int> together_;
  double draws_;
  double gap_ = 0;
};

/// The matrix among a few chosen nodes, whatever the size of the trace.
Grid<double> similarity_among(const Trace& trace, const std::vector<int>& nodes);

}  // namespace pexsbm
