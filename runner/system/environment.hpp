#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runner/system/files.hpp"

namespace pexsbm {

/// Nothing for one that is not set or is empty.
std::optional<std::string> environment_variable(const std::string& name);

/// Hides every variable whose name starts so from later children. No other thread may be at work.
void forget_variables(std::string_view prefix);

/// The program that a shell would start for `name`, by its absolute path; empty if there is none.
fs::path find_program(const std::string& name);

void remember_own_name(const char* started_as);
/// False within R or Python.
bool is_own_process();
/// The absolute path of the running program.
fs::path own_program();

/// The array of NAME=VALUE entries, which ends in a null pointer.
char** environment_entries();

}  // namespace pexsbm
