#include "runner/system/environment.hpp"

#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <vector>

// POSIX declares it in no header.
extern "C" char** environ;

namespace pexsbm {
namespace {

const char* name_at_start = nullptr;

}  // namespace

std::optional<std::string> environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr && *value != '\0' ? std::optional<std::string>(value) : std::nullopt;
}

void forget_variables(std::string_view prefix) {
  std::vector<std::string> names;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view entry = *variable;
    if (entry.starts_with(prefix)) names.emplace_back(entry.substr(0, entry.find('=')));
  }
  for (const std::string& name : names) ::unsetenv(name.c_str());
}

fs::path find_program(const std::string& name) {
  const auto can_run = [](const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0;
  };
  if (name.find('/') != std::string::npos) return can_run(name) ? fs::absolute(name) : "";
  std::istringstream folders(environment_variable("PATH").value_or("/usr/bin:/bin") + ":");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (const fs::path path = fs::path(folder) / name; can_run(path)) return fs::absolute(path);
  }
  return {};
}

void remember_own_name(const char* started_as) { name_at_start = started_as; }

bool is_own_process() { return name_at_start != nullptr; }

fs::path own_program() {
  std::error_code no_proc;
  fs::path path = fs::read_symlink("/proc/self/exe", no_proc);
  if (no_proc && is_own_process()) path = find_program(name_at_start);
  if (path.empty()) throw std::runtime_error("cannot find this program; start it by its full path");
  return fs::canonical(path);
}

char** environment_entries() { return environ; }

}  // namespace pexsbm
