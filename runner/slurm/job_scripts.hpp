#pragma once

#include <string>
#include <vector>

#include "runner/system/files.hpp"

namespace pexsbm {

/// How long before its time limit a shard asks Slurm to warn it.
constexpr int default_warning_seconds = 30;

/// Where an output directory keeps its scripts, logs and records of submission.
inline fs::path slurm_folder(const fs::path& directory) { return directory / "slurm"; }
inline fs::path shard_script_path(const fs::path& directory) {
  return slurm_folder(directory) / "shard.sbatch";
}
inline fs::path summary_script_path(const fs::path& directory) {
  return slurm_folder(directory) / "summary.sbatch";
}

inline bool was_ever_submitted(const fs::path& directory) {
  return fs::exists(summary_script_path(directory));
}

/// Paths are absolute.
std::string shard_script(const fs::path& program, const fs::path& directory, int shards,
                         const std::vector<std::string>& run_flags);
std::string summary_script(const fs::path& program, const fs::path& directory);

std::string shell_line(const std::vector<std::string>& words);

}  // namespace pexsbm
