#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include "tests/support/catch.hpp"

namespace pexsbm::testing {

inline std::filesystem::path fixture(const std::string& name) {
  return std::filesystem::path(PEXSBM_SOURCE_DIR) / "tests/fixtures" / name;
}

/// A file of the paper's data, which is not part of this repository. Without it the test should
/// return at once: it has then warned, or failed if CI=true.
inline std::optional<std::filesystem::path> paper_data(const std::string& name) {
  const char* chosen = std::getenv("PEXSBM_DATA");
  const auto root = chosen != nullptr ? std::filesystem::path(chosen)
                                      : std::filesystem::path(PEXSBM_SOURCE_DIR) / "../shared/data";
  if (std::filesystem::exists(root / name)) return root / name;
  const char* ci = std::getenv("CI");
  if (ci != nullptr && std::string(ci) == "true") FAIL("missing " << root / name);
  WARN("SKIPPED: missing " << root / name << "; set PEXSBM_DATA");
  return std::nullopt;
}

/// A fresh directory that is removed with its contents.
class ScratchDirectory {
 public:
  ScratchDirectory() {
    std::string name = std::filesystem::temp_directory_path() / "pexsbm-test-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
  }
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;
  ~ScratchDirectory() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace pexsbm::testing
