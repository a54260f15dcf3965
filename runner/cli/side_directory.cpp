#include "runner/cli/side_directory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "runner/store/run_directory.hpp"

namespace pexsbm {

SideDirectory::SideDirectory(const Arguments& arguments, std::string command,
                             const std::vector<std::string>& inputs,
                             const std::vector<std::string>& written)
    : path_(arguments.required("out")), command_(std::move(command)) {
  if (RunDirectory(path_).holds_study()) {
    throw InputError(path_.string() +
                     " holds a study, whose results would be overwritten; choose another --out");
  }
  check_output_directory(path_, written, [&] {
    return has_results_ = read_file(mark_file()).value_or("").starts_with(command_ + '\n');
  });
  std::error_code ignored;
  for (const std::string& flag : inputs) {
    for (const std::string& name : written) {
      if (!arguments.has(flag) || !fs::equivalent(arguments.required(flag), path_ / name, ignored))
        continue;
      throw InputError(fmt::format("the output would overwrite --{} {}; choose another --out", flag,
                                   arguments.required(flag)));
    }
  }
}

void SideDirectory::expect(Settings sources) {
  sources_ = std::move(sources);
  if (!has_results_) return;
  std::istringstream lines(read_file(mark_file()).value_or("").substr(command_.size() + 1));
  for (std::string name, fingerprint;
       std::getline(lines, name, '=') && std::getline(lines, fingerprint);) {
    if (std::ranges::count(sources_, std::pair(name, fingerprint)) > 0) continue;
    throw InputError(
        fmt::format("{} holds results that came from {}. Nothing was changed; choose another --out",
                    path_.string(), name));
  }
}

void SideDirectory::mark() const {
  std::string text = command_ + '\n';
  for (const auto& [name, fingerprint] : sources_)
    text += fmt::format("{}={}\n", name, fingerprint);
  write_file(mark_file(), text, false);
}

}  // namespace pexsbm
