#pragma once

// When a wider model replaces a simpler one. docs/choosing.md gives the reasons for the bars.

#include <functional>

#include "analysis/draws/trace.hpp"
#include "core/model/model_choice.hpp"

namespace pexsbm {

/// A wider model must gain so many standard errors.
inline constexpr int errors_to_widen = 3;
/// Likewise if its pilot chains disagree, since its full fit will then seldom converge.
inline constexpr int errors_despite_disagreement = 20;
inline constexpr double largest_disagreement_bits = 0.05;
/// It must also gain this much, since the scores of short pilots vary by a few units.
inline constexpr int least_gain_to_widen = 10;
/// With at most this share of the groups, any gain will do.
inline constexpr double share_of_far_fewer_groups = 0.5;

/// As in CandidateModel.
double disagreement_of_chains(const Trace& trace, const Monitor& monitor);

/// The index of the chosen one among scored candidates, which come simplest first. Those of each
/// width in turn meet the choice so far, and the best that clears its bar takes its place.
/// `error_between(i, j)` is the standard error of the difference of two scores.
int choose_among(const ModelChoice& candidates,
                 const std::function<double(int, int)>& error_between);

}  // namespace pexsbm
