#include "runner/system/subprocess.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <csignal>
#include <cstring>
#include <mutex>

#include "core/control/clock.hpp"

namespace pexsbm {
namespace {

/// Held from making a child's pipes to its fork, so that no other child inherits them unmarked.
std::mutex starting_child;

/// Collects the end of what a child writes, so that a chatty one cannot fill memory or a disk.
class Pipe {
 public:
  explicit Pipe(std::size_t kept = default_kept_output) : kept_(kept) {
    if (::pipe(ends_.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    for (const int end : ends_) ::fcntl(end, F_SETFD, FD_CLOEXEC);
    ::fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    for (const int end : ends_) ::close(end);
  }

  int reading_end() const { return ends_[0]; }
  int writing_end() const { return ends_[1]; }
  const std::string& drain() {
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

 private:
  std::size_t kept_;
  std::array<int, 2> ends_{};
  std::string text_;
};

/// Runs between fork and exec, where only async-signal-safe calls are allowed.
[[noreturn]] void become(char* const* arguments, const char* directory, const Pipe& output,
                         const Pipe& errors, const Pipe& start_failure) {
  ::setpgid(0, 0);
#ifdef __linux__
  // Elsewhere a child outlives us if we are killed outright.
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  ::dup2(output.writing_end(), STDOUT_FILENO);
  ::dup2(errors.writing_end(), STDERR_FILENO);
  if (*directory == '\0' || ::chdir(directory) == 0) ::execvp(arguments[0], arguments);
  const auto cause = static_cast<char>(errno);
  ::_exit(::write(start_failure.writing_end(), &cause, 1) == 1 ? 127 : 126);
}

/// Leaves the child unreaped, so that its number cannot pass to another process group.
bool has_ended(pid_t child) {
  siginfo_t info{};
  return ::waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == child;
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& command, const fs::path& directory,
                          double time_limit, const std::function<bool()>& should_stop,
                          std::size_t kept_output) {
  std::vector<std::string> words = command;
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  std::unique_lock starting(starting_child);
  Pipe output(kept_output);
  Pipe errors;
  Pipe start_failure;
  const pid_t child = ::fork();
  if (child < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start " + command[0]);
  if (child == 0) become(arguments.data(), directory.c_str(), output, errors, start_failure);
  starting.unlock();
  ::setpgid(child, child);

  ProcessResult result;
  const Stopwatch watch;
  while (!has_ended(child) && result.failure.empty() && !should_stop()) {
    std::array<pollfd, 2> waiting{
        {{output.reading_end(), POLLIN, 0}, {errors.reading_end(), POLLIN, 0}}};
    ::poll(waiting.data(), waiting.size(), watch.seconds() < 0.1 ? 1 : 20);
    output.drain();
    errors.drain();
    if (watch.seconds() > time_limit)
      result.failure = fmt::format("ran past its time limit of {} s", time_limit);
  }
  ::kill(-child, SIGKILL);
  int status = 0;
  ::waitpid(child, &status, 0);
  result.output = output.drain();
  result.errors = errors.drain();
  if (const std::string& cause = start_failure.drain(); !cause.empty()) {
    result.failure = "could not be started: " +
                     std::generic_category().message(static_cast<unsigned char>(cause[0]));
  } else if (result.failure.empty() && WIFSIGNALED(status)) {
    result.failure = fmt::format("was killed by signal {}", WTERMSIG(status));
  } else if (result.failure.empty() && WEXITSTATUS(status) != 0) {
    result.failure = fmt::format("ended with status {}", WEXITSTATUS(status));
  }
  // A scheduler signals the child as well as us, which is no fault of the child's.
  result.stopped = !result.failure.empty() && should_stop();
  return result;
}

}  // namespace pexsbm
