#pragma once

#include <optional>

#include "runner/store/fit_record.hpp"
#include "runner/system/files.hpp"

namespace pexsbm {

/// A fit's file in memory.
struct StoredFile {
  fs::path path;
  bool intact = false;  ///< If not, nothing below is known.
  bool sealed = false;  ///< If not, another program has written it.
  int format = 0;
  int summary_version = 0;
  std::uint64_t identity = 0;
  std::string bytes = {};  ///< Without the seal.

  /// Checks it by its seal or, if it has lost that, by its content. Empty if there is no such file.
  /// Throws InputError for one of a newer format.
  static std::optional<StoredFile> read(const fs::path& path);
  /// Likewise for the bytes of one, which `path` only names.
  static StoredFile parse(const fs::path& path, std::string bytes);
  /// Also throws InputError if it is missing or damaged.
  static StoredFile read_intact(const fs::path& path);
  /// Not yet on disk.
  static StoredFile of(const fs::path& path, const FitRecord& record);

  /// What follows `bytes` on disk.
  std::string seal() const;
  FitRecord outline() const;
  FitRecord record() const;
  /// Takes the summary of `record`, which is otherwise this file's own, and the current format. If
  /// it throws, the bytes are gone.
  void set_summary(const FitRecord& record);
  /// Returns false, and leaves the disk alone, if the file exists and may not be replaced.
  bool write(bool may_replace) const;
};

}  // namespace pexsbm
