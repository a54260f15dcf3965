#pragma once

// For what goes into a report, which names files but not the folders that they lie in.

#include "experiments/study/study.hpp"

namespace pexsbm {

/// A message or a word of a command. Paths within `directory` become relative to it.
std::string without_folders(std::string text, const std::filesystem::path& directory = {});
Study without_folders(Study study);

}  // namespace pexsbm
