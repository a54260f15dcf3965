#pragma once

#include <string>
#include <vector>

#include "runner/system/files.hpp"

namespace pexsbm {

/// Where an output directory keeps its scripts, logs and records of submission.
inline fs::path slurm_folder(const fs::path& directory) { return directory / "slurm"; }
inline fs::path shard_script_path(const fs::path& directory) {
  return slurm_folder(directory) / "shard.sbatch";
}
inline fs::path summary_script_path(const fs::path& directory) {
  return slurm_folder(directory) / "summary.sbatch";
}

/// Paths are absolute.
std::string shard_script(const fs::path& program, const fs::path& directory, int shards,
                         const std::vector<std::string>& run_flags);
std::string summary_script(const fs::path& program, const fs::path& directory);

std::string shell_line(const std::vector<std::string>& words);

}  // namespace pexsbm
