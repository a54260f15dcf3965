#pragma once

#include <functional>

#include "runner/store/fit_files.hpp"

namespace pexsbm {

/// A user's program failed. `what()` says how, and `output` is what it wrote.
class CommandFailure : public std::runtime_error {
 public:
  CommandFailure(const std::string& cause, std::string written)
      : std::runtime_error(cause), output(std::move(written)) {}
  std::string output;
};

/// Runs the user's program on copies of the network and of its nodes without their truth, and
/// returns the partitions that it writes, or none if it was stopped. Throws CommandFailure.
std::vector<Partition> run_command_method(const CommandMethod& method, Dataset data,
                                          const StreamKey& key, const FitFiles& files,
                                          const std::function<bool()>& should_stop);

}  // namespace pexsbm
