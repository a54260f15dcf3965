#include "core/control/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

namespace pexsbm {

void parallel_for(int count, int threads, const std::function<void(int)>& action) {
  std::atomic<bool> failed = false;
  std::exception_ptr error;
  const int team = std::max(std::min(threads, count), 1);
  // Where the library's host binds threads, OMP_PROC_BIND=primary would put them all on one core.
#pragma omp parallel for schedule(dynamic) num_threads(team) proc_bind(spread)
  for (int index = 0; index < count; ++index) {
    try {
      if (!failed) action(index);
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
  }
  if (error) std::rethrow_exception(error);
}

int processors_of_openmp() { return omp_get_num_procs(); }

}  // namespace pexsbm
