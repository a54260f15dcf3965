#pragma once

#include "analysis/report/report.hpp"
#include "analysis/summary/fit.hpp"

namespace pexsbm {

struct NamedFit {
  std::string name;
  Fit fit;
  Measures measures;         ///< Of its summary, for the checks that it failed.
  std::string label = name;  ///< For text that people read, and may pass on.
};

/// Ranks two or more fits by `loo`, with comparison.csv. Throws Stopped, or an InputError that says
/// why if their data or the scales of their scores differ.
Report comparison_report(const std::vector<NamedFit>& fits, int threads, const Monitor& monitor);

}  // namespace pexsbm
