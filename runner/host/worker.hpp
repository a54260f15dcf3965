#pragma once

#include <atomic>
#include <thread>

#include "core/control/monitor.hpp"

namespace pexsbm::host {

/// Work on a thread of its own, for which the thread that started it runs errands.
class Worker {
 public:
  /// `work` must not throw. With `takes_hdf5`, all work with HDF5 is from now on an errand, so only
  /// one thread of the process may start workers.
  Worker(std::function<void(const Monitor&)> work, bool takes_hdf5);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  /// Stops the work, and runs its last errands.
  ~Worker();

  /// Runs errands for 20 ms or so, and returns false as soon as the work has ended.
  bool attend();

  struct Desk;

 private:
  std::shared_ptr<Desk> desk_;
  bool has_ended_ = false;  ///< The desk's mutex guards it.
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace pexsbm::host
