#pragma once

#include <functional>

#include "runner/store/fit_files.hpp"

namespace pexsbm {

/// Runs the user's program on copies of the network and of its nodes without their truth, and
/// returns the partitions that it writes. Throws CommandFailure and Stopped.
std::vector<Partition> run_command_method(const CommandMethod& method, Dataset data,
                                          const StreamKey& key, const FitFiles& files,
                                          const std::function<bool()>& should_stop);

}  // namespace pexsbm
