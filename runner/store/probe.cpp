#include "runner/store/probe.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5.hpp"

namespace pexsbm {
namespace {

[[noreturn]] void read_and_exit(std::string_view bytes) {
  // Ample even for draws that unpack to a thousand times their size. The alarm ends a mere wait.
  const unsigned cpu_seconds = 10 + bytes.size() / 10'000;
  const rlimit cpu{cpu_seconds, cpu_seconds + 1};
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CPU, &cpu);
  ::setrlimit(RLIMIT_CORE, &no_core);
  ::signal(SIGALRM, SIG_DFL);
  ::alarm(10 * cpu_seconds);
  ::close(STDERR_FILENO);
  try {
    decode_fit(bytes, "");
    decode_node_scales(bytes);
  } catch (const std::exception&) {
    ::_exit(1);
  }
  ::_exit(0);
}

pid_t fork_outside_hdf5() {
  const hdf5::Lock lock;
  return ::fork();
}

}  // namespace

bool crashes_hdf5(std::string_view bytes) {
  const pid_t child = fork_outside_hdf5();
  if (child == 0) read_and_exit(bytes);
  int status = 0;
  while (child > 0 && ::waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  // Any other end, such as SIGKILL from outside, says nothing of the file.
  constexpr std::array faults{SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGXCPU};
  return WIFSIGNALED(status) && std::count(faults.begin(), faults.end(), WTERMSIG(status)) > 0;
}

}  // namespace pexsbm
