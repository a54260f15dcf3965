#pragma once

namespace pexsbm::testing {

/// How often this thread has called operator new. Always 0 under the address sanitizer.
long allocations_so_far();

/// The next call of operator new inside an OpenMP loop, on any thread, throws std::bad_alloc. Does
/// nothing under the address sanitizer.
void fail_next_parallel_allocation();

}  // namespace pexsbm::testing
