#pragma once

// When a wider model replaces a simpler one. docs/models.md gives the reasons for the two bars.

#include <functional>

#include "core/model/model_choice.hpp"

namespace pexsbm {

/// A wider model must gain so many standard errors if it needs at most this share of the groups.
inline constexpr int errors_with_fewer_groups = 2;
inline constexpr double share_for_fewer_groups = 0.6;
inline constexpr int errors_otherwise = 10;

/// The index of the chosen one among scored candidates, which come simplest first. Those of each
/// width in turn meet the choice so far, and the best that clears its bar takes its place.
/// `error_between(i, j)` is the standard error of the difference of two scores.
int choose_among(const ModelChoice& candidates,
                 const std::function<double(int, int)>& error_between);

}  // namespace pexsbm
