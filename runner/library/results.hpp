#pragma once

// From the engine's types to those of the public header.

#include "analysis/summary/fit.hpp"
#include "pexsbm/pexsbm.hpp"

namespace pexsbm {

/// The library's Spelling of an option.
std::string as_member(std::string_view name, std::string_view value);

/// All but the `posterior`.
FitResult public_result(const SummarisedFit& summarised, const FitOptions& options,
                        const Monitor& monitor);

PredictResult public_result(const Prediction& prediction, const Partition& allocation);

}  // namespace pexsbm
