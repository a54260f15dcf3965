#pragma once

// What a single fit's report says of how far to trust it, and of what to do next.

#include "analysis/report/report.hpp"
#include "analysis/summary/fit.hpp"

namespace pexsbm {

/// Adds the warnings, or the assurance.
void judge_convergence(const Fit& fit, const FitSummary& summary, bool is_stored, Report& report);

/// Empty unless the posterior number of groups lies far in a tail of `prior`, its prior law.
std::string prior_conflict_text(const Fit& fit, const FitSummary& summary,
                                const std::vector<double>& prior);

}  // namespace pexsbm
