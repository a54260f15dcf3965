#pragma once

#include <functional>

#include "core/control/monitor.hpp"

namespace pexsbm {

/// Does the work on another thread, since R and Python may only be called on their own. That one
/// calls `tick` with the progress every 20 ms or so. An exception from `tick` stops the work, and
/// passes through once that has ended.
void run_watched(const std::function<void(const Monitor&)>& work,
                 const std::function<void(double)>& tick);

}  // namespace pexsbm
