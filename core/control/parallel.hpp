#pragma once

#include <functional>

namespace pexsbm {

/// Calls `action` for 0 to `count` - 1 on up to `threads` OpenMP threads. An exception cannot leave
/// an OpenMP loop, so the first one skips what has not begun and is thrown again afterwards.
void parallel_for(int count, int threads, const std::function<void(int)>& action);

/// Those of the affinity mask.
int processors_of_openmp();

/// Calls `action` for 0 to `count` - 1, on as many threads as it likes.
using ForEach = std::function<void(int count, const std::function<void(int)>& action)>;

inline void one_by_one(int count, const std::function<void(int)>& action) {
  for (int index = 0; index < count; ++index) action(index);
}

}  // namespace pexsbm
