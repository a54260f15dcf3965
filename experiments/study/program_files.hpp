#pragma once

// The files that a user's program consists of.

#include <functional>

#include "experiments/study/study.hpp"

namespace pexsbm {

/// Gives the file of a command on the PATH, or an empty path.
using FindProgram = std::function<std::filesystem::path(const std::string& name)>;

/// Sets the program's `files` and `fingerprint`. docs/studies.md says which files count. Throws
/// InputError for a pattern of `depends` that matches nothing.
void take_fingerprint(UserProgram& program, const FindProgram& find_program);

/// One of its files whose content may have changed since, if the program has; otherwise empty.
std::filesystem::path changed_file_of(const UserProgram& program);

}  // namespace pexsbm
