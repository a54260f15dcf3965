#pragma once

#include <span>

namespace pexsbm {

/// Rank-normalised split R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and
/// Buerkner, 2021), as R's posterior package defines them. A quantity that is constant and equal
/// in all chains has R-hat 1 and every draw effective. Chains that are constant at different values
/// have an infinite R-hat.
struct Convergence {
  double rhat = 1;
  double ess_bulk = 0;
  double ess_tail = 0;
};

/// A chain needs this many draws for a diagnosis.
inline constexpr int least_draws_to_diagnose = 12;

/// `draws` holds the chains end to end.
Convergence diagnose(std::span<const double> draws, int chains);

}  // namespace pexsbm
