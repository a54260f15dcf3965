#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runner/system/files.hpp"

namespace pexsbm {

struct ProcessResult {
  bool stopped = false;  ///< Killed because `should_stop` said so.
  std::string failure;   ///< How it ended, unless with status 0.
  std::string output;    ///< The end of what it wrote to standard output.
  std::string errors;    ///< Likewise for standard error.
};

inline constexpr std::size_t default_kept_output = 1U << 16U;

/// Runs a program without a shell and without input, in `directory` unless that is empty. When it
/// ends, overruns or is stopped, whatever it started is killed too.
ProcessResult run_process(const std::vector<std::string>& command, const fs::path& directory,
                          double time_limit, const std::function<bool()>& should_stop,
                          std::size_t kept_output = default_kept_output);

}  // namespace pexsbm
