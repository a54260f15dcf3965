#include "experiments/study/paths.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

namespace pexsbm {
namespace {

/// Pads every run of digits, so that plain comparison puts 2 before 10.
std::string natural_key(const std::string& text) {
  std::string key;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", i), text.size());
    if (end > i) key += fmt::format("{:0>20}", text.substr(i, end - i));
    if (end < text.size()) key += text[end];
    i = end + 1;
  }
  return key + text;
}

}  // namespace

std::filesystem::path resolved(const std::filesystem::path& file) {
  std::error_code error;
  const std::filesystem::path folder =
      std::filesystem::canonical(absolute(file).parent_path(), error);
  return error ? absolute(file) : folder / file.filename();
}

std::vector<std::filesystem::path> matching_files(const std::filesystem::path& directory,
                                                  const std::string& pattern) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (fs::exists(directory / pattern, ignored)) return {resolved(directory / pattern)};
  std::vector<fs::path> found{directory};
  for (const fs::path& part : fs::path(pattern)) {
    std::vector<fs::path> deeper;
    for (const fs::path& parent : found) {
      if (fs::exists(parent / part, ignored)) {
        deeper.push_back(resolved(parent / part));
        continue;
      }
      for (const auto& child : fs::directory_iterator(parent, ignored)) {
        if (::fnmatch(part.c_str(), child.path().filename().c_str(), FNM_PERIOD) == 0) {
          deeper.push_back(resolved(child.path()));
        }
      }
    }
    found = std::move(deeper);
  }
  std::sort(found.begin(), found.end(), [](const fs::path& a, const fs::path& b) {
    return natural_key(a.string()) < natural_key(b.string());
  });
  return found;
}

}  // namespace pexsbm
