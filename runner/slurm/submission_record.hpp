#pragma once

#include <set>
#include <string>
#include <vector>

#include "runner/system/files.hpp"

namespace pexsbm {

/// What one `submit` queued, kept as slurm/submission-N.txt so that the next can tell whether its
/// own work is queued already. Slurm, not the record, says whether the jobs are still there.
struct SubmissionRecord {
  int number = 0;  ///< From 1; 0 if there has been none.
  std::string cluster;
  std::string study;              ///< A hash.
  std::set<std::string> methods;  ///< By the names of their folders.
  /// Those that do the work: the arrays, or else the summary. None unless sbatch took every job.
  std::vector<std::string> jobs;
  bool is_closed = false;  ///< Its `submit` has ended.

  /// Returns false if another process has taken this number.
  bool open_in(const fs::path& directory) const;
  void close_in(const fs::path& directory);
};

SubmissionRecord last_submission(const fs::path& directory);

/// The same, after some patience with one that is still open. Its `submit` may have been killed.
SubmissionRecord last_settled_submission(const fs::path& directory);

}  // namespace pexsbm
