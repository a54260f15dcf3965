#pragma once

#include <string>
#include <vector>

namespace pexsbm {

/// One of the TOML files in experiments/studies, which the build compiles in.
struct BuiltInStudy {
  std::string name;
  std::string text;

  /// The file's first line, a comment.
  std::string summary() const { return text.substr(2, text.find('\n') - 2); }
};

const std::vector<BuiltInStudy>& built_in_studies();

}  // namespace pexsbm
