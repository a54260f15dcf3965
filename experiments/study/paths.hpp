#pragma once

// The files that a study names.

#include <filesystem>
#include <string>
#include <vector>

namespace pexsbm {

/// An absolute path to the same file, with the links and dots among its folders followed.
std::filesystem::path resolved(const std::filesystem::path& file);

/// The files that match a pattern with * ? or [ ], in natural order (2 before 10). The name of an
/// existing file stands for itself.
std::vector<std::filesystem::path> matching_files(const std::filesystem::path& directory,
                                                  const std::string& pattern);

}  // namespace pexsbm
