#include "runner/cli/side_directory.hpp"

#include <fmt/format.h>

#include "runner/store/run_directory.hpp"

namespace pexsbm {
namespace {

fs::path side_mark(const fs::path& directory, const std::string& command) {
  return directory / (".pexsbm-" + command);
}

}  // namespace

void mark_side_directory(const fs::path& directory, const std::string& command) {
  write_file(side_mark(directory, command), "", false);
}

fs::path read_side_directory(const Arguments& arguments, const std::string& command,
                             const std::vector<std::string>& inputs,
                             const std::vector<std::string>& written) {
  fs::path directory = arguments.required("out");
  if (RunDirectory(directory).holds_study()) {
    throw InputError(directory.string() +
                     " holds a study, whose results would be overwritten; choose another --out");
  }
  check_output_directory(directory, written,
                         [&] { return fs::exists(side_mark(directory, command)); });
  std::error_code ignored;
  for (const std::string& flag : inputs) {
    for (const std::string& name : written) {
      if (!arguments.has(flag) ||
          !fs::equivalent(arguments.required(flag), directory / name, ignored))
        continue;
      throw InputError(fmt::format("the output would overwrite --{} {}; choose another --out", flag,
                                   arguments.required(flag)));
    }
  }
  return directory;
}

}  // namespace pexsbm
