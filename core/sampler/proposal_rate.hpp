#pragma once

#include <algorithm>

namespace pexsbm {

/// What one proposal cost, in units of one node dealt to a side, and whether it changed much.
struct Outcome {
  double work = 0;
  bool regrouped = false;
};

/// How many proposals of one move a sweep makes. Every network gets a fixed budget of work. A
/// large one gets more for as long as the move keeps being accepted. The rate is learnt from
/// counts, never from the clock, and only during the burn-in.
struct ProposalRate {
  double mean_work = 0;
  double effort = 1;

  /// `share` is the move's fixed budget, in hundreds of nodes dealt.
  double per_sweep(double share, int nodes) const {
    constexpr double fixed_nodes = 100;
    const double most_proposals = std::clamp(nodes / 5.0, 2.0, 16.0);
    if (mean_work == 0) return 1;
    const double budget = share * fixed_nodes +
                          (effort + std::min(share, 1.0) / 32) * std::max(nodes - fixed_nodes, 0.0);
    return std::min(budget / mean_work, most_proposals * std::max(share, effort * nodes / 2000));
  }

  void learn(const Outcome& outcome) {
    const double work = std::max(outcome.work, 1.0);
    mean_work = mean_work == 0 ? work : 0.98 * mean_work + 0.02 * work;
    if (outcome.regrouped) effort = std::min(effort + 0.5, 2.0);
  }
  void end_sweep() { effort *= 0.97; }
};

}  // namespace pexsbm
