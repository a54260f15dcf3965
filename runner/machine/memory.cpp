#include "runner/machine/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "runner/machine/control_groups.hpp"

namespace pexsbm {
namespace {

double bytes_of_pages(double pages) { return pages * static_cast<double>(::sysconf(_SC_PAGESIZE)); }

}  // namespace

double address_space_in_use() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return bytes_of_pages(pages);
}

double usable_memory() {
  double most = bytes_of_pages(static_cast<double>(::sysconf(_SC_PHYS_PAGES)));
  for (const auto& folder :
       control_group_folders("memory", control_group_membership(), control_groups_root)) {
    // Version 2 has the first, with "max" where there is no limit.
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (double limit = 0; std::ifstream(folder / name) >> limit) most = std::min(most, limit);
    }
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const double in_use = resource == RLIMIT_AS ? address_space_in_use() : 0;
    most = std::min(most, static_cast<double>(limit.rlim_cur) - in_use);
  }
  return std::max(most, 0.0);
}

}  // namespace pexsbm
