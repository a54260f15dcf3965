#include "runner/cli/command.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // By default each fit's buffers go back to the kernel and are faulted in again, much of that
  // under HDF5's lock.
  ::mallopt(M_MMAP_THRESHOLD, 4 << 20);
  ::mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
  return pexsbm::run_program({argv + 1, argv + argc});
}
