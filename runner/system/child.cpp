#include "runner/system/child.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <csignal>
#include <system_error>
#include <vector>

namespace pexsbm {

Pipe::Pipe(std::size_t kept) : kept_(kept) {
  if (::pipe(ends_.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  for (const int end : ends_) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  ::fcntl(ends_[0], F_SETFL, O_NONBLOCK);
}

Pipe::~Pipe() {
  for (const int end : ends_) ::close(end);
}

std::string& Pipe::drain() {
  // A pipe holds 16 pages, and a page can be 64 kB.
  constexpr int most_reads = 16;
  std::vector<char> buffer(1U << 16U);
  for (int read = 0; read < most_reads; ++read) {
    const ssize_t count = ::read(ends_[0], buffer.data(), buffer.size());
    if (count <= 0) break;
    text_.append(buffer.data(), count);
  }
  if (text_.size() > kept_) text_.erase(0, text_.size() - kept_);
  return text_;
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return ::waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == child;
}

void end_with_parent() {
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
}

}  // namespace pexsbm
