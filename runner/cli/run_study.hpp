#pragma once

// What `run` and `fit` both do once they have a study.

#include "runner/cli/shared_flags.hpp"

namespace pexsbm {

/// --out, --max-time and --checkpoint-every, with `output_flags`.
Flags execution_flags();

/// Runs what is not yet done and writes the outputs. Returns the exit status.
int run_study(const ChosenStudy& chosen, const Arguments& arguments, Console& console);

}  // namespace pexsbm
