#pragma once

#include "runner/schedule/workload.hpp"
#include "runner/slurm/sbatch_options.hpp"

namespace pexsbm {

/// Enough for about ten minutes each, but no more than the fits can keep busy, nor than `most`.
/// Here and below, the ledger must have inspected the `fits`.
int shards_for(const Ledger& ledger, const std::vector<int>& fits, int threads, int most);

/// The most that any one shard has left to do, by each measure.
Workload heaviest_shard(const Ledger& ledger, const std::vector<int>& fits, int shards,
                        int threads);

/// Lines that give the estimates, and a --time and --mem that leave room for their error.
std::vector<std::string> resource_advice(const Workload& shard, int threads,
                                         const SbatchOptions& options);

/// Warnings of limits that the estimates say are too tight.
std::vector<std::string> tight_limits(const Workload& shard, int threads,
                                      const SbatchOptions& options);

}  // namespace pexsbm
