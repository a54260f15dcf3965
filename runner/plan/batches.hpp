#pragma once

// Replicates to a precision. The batches are fixed beforehand, and whether a cell takes the next
// depends on its own measures alone, so no thread, shard or interruption can change the result.

#include <functional>

#include "analysis/summary/measures.hpp"
#include "experiments/study/study.hpp"

namespace pexsbm {

/// How many replicates a cell should have, as far as its finished ones tell. `measures_of` takes a
/// replicate, and gives null for one that is not finished.
int replicates_called_for(const Precision& precision, int most,
                          const std::function<const Measures*(int)>& measures_of);

}  // namespace pexsbm
