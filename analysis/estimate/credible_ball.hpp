#pragma once

#include "analysis/draws/trace.hpp"

namespace pexsbm {

/// Different partitions at one distance can differ by this much, in bits.
inline constexpr double rounding_of_distances = 1e-11;

struct BallBound {
  Partition partition;
  double distance_bits = 0;
};

/// Wade and Ghahramani's 95% credible ball around an estimate. Each bound is the first draw that
/// meets its definition.
struct CredibleBall {
  BallBound horizontal;      ///< The farthest draw inside. Its distance is the radius.
  BallBound upper_vertical;  ///< The farthest of those inside with the fewest groups.
  BallBound lower_vertical;  ///< The farthest of those inside with the most.
};

/// `distances` runs from each draw to the estimate.
CredibleBall credible_ball(const Trace& trace, const std::vector<double>& distances);

}  // namespace pexsbm
