#pragma once

#include <functional>

namespace pexsbm {

/// Calls `action` for 0 to `count` - 1 on up to `threads` OpenMP threads. An exception cannot leave
/// an OpenMP loop, so the first one skips what has not begun and is thrown again afterwards.
void parallel_for(int count, int threads, const std::function<void(int)>& action);

}  // namespace pexsbm
