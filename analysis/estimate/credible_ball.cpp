#include "analysis/estimate/credible_ball.hpp"

#include <algorithm>

namespace pexsbm {

CredibleBall credible_ball(const Trace& trace, const std::vector<double>& distances) {
  std::vector<double> sorted = distances;
  const auto edge = sorted.begin() + (std::int64_t{95} * trace.draws() + 99) / 100 - 1;
  std::nth_element(sorted.begin(), edge, sorted.end());
  const double radius = *edge + rounding_of_distances;

  const auto farthest = [&](int sign) {
    const auto rank = [&](int draw) {
      return std::pair(sign * trace.group_counts()[draw], distances[draw]);
    };
    int best = -1;
    for (int draw = 0; draw < trace.draws(); ++draw) {
      if (distances[draw] <= radius && (best < 0 || rank(draw) > rank(best))) best = draw;
    }
    return BallBound{trace.to_nodes(trace.slots_at(best)), distances[best]};
  };
  return {farthest(0), farthest(-1), farthest(1)};
}

}  // namespace pexsbm
