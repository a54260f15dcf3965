#pragma once

namespace pexsbm::testing {

/// How often this thread has called operator new. Always 0 under the address sanitizer.
long allocations_so_far();

}  // namespace pexsbm::testing
