#pragma once

#include <array>

namespace pexsbm {

/// Cuts the moves of many nodes down where a chain mixes well enough without most of them. It
/// watches from a tenth to half of the burn-in, and decides once.
struct Thrift {
  /// Sums from which a quantity's autocorrelation time follows, by batch means.
  struct Series {
    double first = 0;
    double sum = 0;
    double squares = 0;
    double batch = 0;
    double batch_squares = 0;
  };

  double share = 1;  ///< Of the proposals that would otherwise be made.
  int sweeps = 0;
  int regroupings = 0;
  std::array<Series, 2> series{};

  static bool watches(int sweep, int burn_in);
  /// After each sweep that it watches.
  void watch(int sweep, int burn_in, int regrouped, double log_likelihood, int groups);
};

}  // namespace pexsbm
