#pragma once

// From the engine's types to those of the public header.

#include "analysis/summary/fit.hpp"
#include "pexsbm/pexsbm.hpp"

namespace pexsbm {

/// All but the `posterior`.
FitResult public_result(const SummarisedFit& summarised, const FitOptions& options,
                        const Monitor& monitor);

PredictResult public_result(const Prediction& prediction, const Partition& allocation);

}  // namespace pexsbm
