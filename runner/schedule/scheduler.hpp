#pragma once

#include "runner/results/ledger.hpp"

namespace pexsbm {

struct ScheduleOptions {
  int threads = 1;
  double checkpoint_seconds = 60;
  std::function<bool()> should_stop;
};

/// Runs these fits and enters their outcomes in the ledger. Each chain is a task, and they start in
/// order, longest fit first, so at most one fit more than there are threads is ever in memory. The
/// last chain of a fit to end summarises and stores it.
///
/// A fit that fails is recorded and the rest go on. A StorageError stops them all and is thrown.
void run_fits(Ledger& ledger, const std::vector<int>& pending, const ScheduleOptions& options,
              Console& console);

}  // namespace pexsbm
