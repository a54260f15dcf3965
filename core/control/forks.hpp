#pragma once

#include <pthread.h>

#include <mutex>

namespace pexsbm {

/// Makes every fork wait for the mutex. A child has only the thread that forked, so it would
/// otherwise find the mutex locked for ever, and what it guards half changed. Call this once, as
/// the program loads, and never fork while holding the mutex.
template <std::mutex& mutex>
bool hold_during_forks() noexcept {
  const auto unlock = [] { mutex.unlock(); };
  return ::pthread_atfork([] { mutex.lock(); }, unlock, unlock) == 0;
}

}  // namespace pexsbm
