#pragma once

// What the two ways to run a child process have in common.

#include <sys/types.h>

#include <array>
#include <string>

namespace pexsbm {

/// Collects the last `kept` bytes that a child writes, so that a chatty one cannot fill memory.
class Pipe {
 public:
  explicit Pipe(std::size_t kept);
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  int reading_end() const { return ends_[0]; }
  int writing_end() const { return ends_[1]; }
  /// Reads what is waiting, and returns all that is kept.
  std::string& drain();

 private:
  std::size_t kept_;
  std::array<int, 2> ends_{};
  std::string text_;
};

/// Leaves the child unreaped, so that its number cannot pass to another process.
bool has_ended(pid_t child);

/// Called in a child, it ends that child if this process is killed outright. Only Linux can.
void end_with_parent();

}  // namespace pexsbm
