#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "core/sampler/chain.hpp"

namespace pexsbm {

/// Replica exchange, or parallel tempering (Geyer, 1991), with even and odd neighbours swapping in
/// turn (Syed, Bouchard-Cote, Deligiannidis and Doucet, 2022). Rung i targets the prior times the
/// likelihood to the power b_i, with b_0 = 1. Rungs i and j swap with the acceptance ratio
///   (p(Y | z_j) / p(Y | z_i))^(b_i - b_j).
/// A wider model has its own tempered targets; see WiderSbm.
class Ladder {
 public:
  /// The log of the acceptance ratio. Tests pass wrong ones, to see them detected.
  using SwapRule = double (*)(double colder_power, double hotter_power, const Chain& colder,
                              const Chain& hotter);
  static double exact_swap(double colder_power, double hotter_power, const Chain& colder,
                           const Chain& hotter);

  /// The coldest first. Each rung's power is exp(-step) times the one before it.
  Ladder(std::vector<std::unique_ptr<Chain>> replicas, std::vector<double> steps,
         SwapRule rule = exact_swap);
  /// The step that adaptation starts from. The log-likelihood's standard deviation grows like the
  /// square root of the number of nodes.
  static double usual_step(int nodes) { return 1 / std::sqrt(nodes); }

  /// Sweeps every rung, and then swaps. `adapts` tunes each step towards `target_rejection`.
  void sweep(bool adapts, Random& random);

  Chain& rung(int index) const { return *replicas_[index]; }
  int rungs() const { return count_of(replicas_); }
  const std::vector<double>& steps() const { return steps_; }

 private:
  void set_powers();

  std::vector<std::unique_ptr<Chain>> replicas_;
  std::vector<double> steps_;
  std::vector<double> powers_;
  SwapRule rule_;
};

}  // namespace pexsbm
