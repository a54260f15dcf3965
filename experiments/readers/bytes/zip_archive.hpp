#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/readers/bytes/source.hpp"

struct zip;

namespace pexsbm::reading {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// `bytes` must outlive it. Members are found in any letter case.
class ZipArchive {
 public:
  ZipArchive(std::string_view bytes, const Source& source);

  std::vector<std::string> members() const;
  bool has(const std::string& member) const;
  std::string read(const std::string& member) const;

 private:
  const Source& source_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace pexsbm::reading
