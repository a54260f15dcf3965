#pragma once

#include "runner/slurm/cluster.hpp"
#include "runner/system/console.hpp"

namespace pexsbm {

/// The live jobs of an output directory on that cluster; none if Slurm is not there.
/// Throws std::runtime_error if squeue fails.
std::vector<SlurmJob> jobs_in_queue(const Cluster& cluster, const fs::path& directory);

/// A line for each job or array: "  job array 12: 2 running, 8 pending (Resources)".
std::string queue_text(const std::vector<SlurmJob>& jobs);

/// Returns once these jobs have ended, with the state of the last summary job among them. That is
/// empty if Slurm no longer lists one.
std::string wait_for_jobs(const Cluster& cluster, const fs::path& directory,
                          const std::vector<std::string>& ids, Console& console);

}  // namespace pexsbm
