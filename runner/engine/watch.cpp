#include "runner/engine/watch.hpp"

#include <atomic>
#include <future>

namespace pexsbm {

void run_watched(const std::function<void(const Monitor&)>& work,
                 const std::function<void(double)>& tick) {
  std::atomic<bool> stopping = false;
  std::atomic<double> done = 0;
  const Monitor monitor([&] { return stopping.load(std::memory_order_relaxed); },
                        [&](double share) { done += share; });
  // Its destructor waits for the work.
  std::future<void> running = std::async(std::launch::async, [&] { work(monitor); });
  try {
    while (running.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) tick(done);
  } catch (...) {
    stopping = true;
    throw;
  }
  running.get();
}

}  // namespace pexsbm
