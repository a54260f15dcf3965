#include "core/control/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

namespace pexsbm {

void parallel_for(int count, int threads, const std::function<void(int)>& action) {
  std::atomic<bool> failed = false;
  std::exception_ptr error;
#pragma omp parallel for schedule(dynamic) num_threads(std::max(std::min(threads, count), 1))
  for (int index = 0; index < count; ++index) {
    try {
      if (!failed) action(index);
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace pexsbm
