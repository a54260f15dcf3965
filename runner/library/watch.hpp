#pragma once

#include "core/control/monitor.hpp"

namespace pexsbm {

/// Runs `work`, calling a user's two functions on this thread only, as R and Python demand. Throws
/// FitStopped if `should_stop` returns true.
void run_watched(const std::function<void(const Monitor&)>& work,
                 const std::function<bool()>& should_stop,
                 const std::function<void(double)>& progress);

}  // namespace pexsbm
