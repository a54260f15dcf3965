#pragma once

#include "runner/cli/flags.hpp"
#include "runner/system/files.hpp"

namespace pexsbm {

/// The --out of a command that writes results but no study. Throws InputError if they would replace
/// anything but the same command's earlier results, or a file that one of the `inputs` flags names.
fs::path read_side_directory(const Arguments& arguments, const std::string& command,
                             const std::vector<std::string>& inputs,
                             const std::vector<std::string>& written);
/// Lets `command` write there again.
void mark_side_directory(const fs::path& directory, const std::string& command);

}  // namespace pexsbm
