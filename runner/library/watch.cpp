#include "runner/library/watch.hpp"

#include <algorithm>
#include <atomic>
#include <future>

#include "pexsbm/pexsbm.hpp"

namespace pexsbm {

void run_watched(const std::function<void(const Monitor&)>& work,
                 const std::function<bool()>& should_stop,
                 const std::function<void(double)>& progress) {
  if (!should_stop && !progress) return work({});
  if (should_stop && should_stop()) throw FitStopped();
  std::atomic<bool> stopping = false;
  std::atomic<double> done = 0;
  const Monitor monitor([&] { return stopping.load(std::memory_order_relaxed); },
                        [&](double share) { done += share; });
  // Its destructor waits for the work.
  std::future<void> running = std::async(std::launch::async, [&] { work(monitor); });
  try {
    while (running.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
      if (progress) progress(std::min(done.load(), 1.0));
      if (should_stop && should_stop()) throw FitStopped();
    }
  } catch (...) {
    stopping = true;
    throw;
  }
  running.get();
  if (progress) progress(1);
}

}  // namespace pexsbm
