#pragma once

#include <string>
#include <vector>

#include "runner/system/files.hpp"

namespace pexsbm {

/// A study as Slurm jobs: arrays of shards, and a summary that waits for them.
class Submission {
 public:
  /// Paths are absolute. `run_flags` go to each shard, and `sbatch_options` to every job.
  Submission(fs::path program, fs::path directory, int shards, std::vector<std::string> run_flags,
             std::vector<std::string> sbatch_options);

  /// The scripts and the sbatch commands, for --dry-run.
  std::string describe() const;
  /// Writes the scripts and submits them. Returns a line for each job. Throws std::runtime_error,
  /// with sbatch's own words and any jobs already queued, when it refuses.
  std::string submit() const;

 private:
  fs::path script_path(const char* name) const;
  std::string shard_script() const;
  std::string summary_script() const;
  std::vector<std::vector<std::string>> array_commands() const;
  std::vector<std::string> summary_command(const std::vector<std::string>& arrays) const;
  std::vector<std::string> sbatch(const char* log,
                                  const std::vector<std::string>& own_options) const;

  fs::path program_;
  fs::path directory_;
  int shards_;
  std::vector<std::string> run_flags_;
  std::vector<std::string> sbatch_options_;
};

}  // namespace pexsbm
