#include "runner/system/start_up.hpp"

#include <array>
#include <string_view>

#include "runner/system/environment.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pexsbm {
namespace {

/// With any of these set, OpenMP pins the first thread to one core. TBB's workers and every child
/// inherit that, and users' programs that run side by side each pin themselves to the same core.
void switch_off_thread_binding(int /*count*/, char** /*arguments*/, char** variables) {
  static char off[] = "OMP_PROC_BIND=false";
  constexpr std::array<std::string_view, 4> binding{
      "OMP_PROC_BIND=", "OMP_PLACES=", "GOMP_CPU_AFFINITY=", "KMP_AFFINITY="};
  for (char** variable = variables; *variable != nullptr; ++variable) {
    for (const std::string_view name : binding) {
      if (std::string_view(*variable).starts_with(name)) *variable = off;
    }
  }
}

#ifdef __GLIBC__
// GCC's OpenMP pins the thread as it is loaded. Only this section runs before that, and since the C
// library is not ready either, the entries are replaced in place.
[[gnu::section(".preinit_array"), gnu::used]] auto* const before_libraries =
    &switch_off_thread_binding;
#endif

}  // namespace

void prepare_process(const char* started_as) {
  remember_own_name(started_as != nullptr ? started_as : "");
#ifdef __GLIBC__
  // By default each fit's buffers go back to the kernel and are faulted in again, much of that
  // under HDF5's lock.
  ::mallopt(M_MMAP_THRESHOLD, 4 << 20);
  ::mallopt(M_TRIM_THRESHOLD, 16 << 20);
#else
  // In time for children, and for an OpenMP that starts at its first use, as LLVM's does.
  switch_off_thread_binding(0, nullptr, environment_entries());
#endif
}

}  // namespace pexsbm
