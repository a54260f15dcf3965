#pragma once

#include <atomic>
#include <mutex>

#include "runner/schedule/headway.hpp"
#include "runner/store/ledger.hpp"

namespace pexsbm {

/// Gives a run's fits the networks of their generators. For many threads.
class GeneratedNetworks {
 public:
  GeneratedNetworks(const Ledger& ledger, Console& console, Headway& headway)
      : ledger_(ledger), console_(console), headway_(headway) {}

  /// A generator that has failed on a network is not run for it again. Throws Stopped.
  Dataset of(int index, const std::function<bool()>& should_stop);

 private:
  /// Whatever their method and their layer noise.
  std::vector<PlannedFit> fits_of_same_network(const PlannedFit& fit) const;
  FitFiles files_of(const PlannedFit& fit) const;
  void check_against_stored_fits(const PlannedFit& fit, const Dataset& whole) const;
  void welcome(const PlannedFit& fit, const LoadedNetwork& loaded);

  const Ledger& ledger_;
  Console& console_;
  Headway& headway_;
  std::atomic<int> warnings_ = 0;
  std::mutex mutex_;
  std::map<fs::path, std::exception_ptr> failures_;
};

}  // namespace pexsbm
