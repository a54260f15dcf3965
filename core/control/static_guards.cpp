// A function's static variable is locked while its first caller initializes it, so a child that is
// forked at that moment would wait for it for ever. The linker's --wrap sends the calls that take
// and release such locks here, those of header libraries too, and a fork waits until none is held.

#ifdef __linux__

#include "core/control/forks.hpp"

namespace pexsbm::static_guards {
namespace {

std::mutex initializing;
/// An initializer may use other static variables.
thread_local int depth = 0;

/// Forks take their mutexes in reverse order of registration. This one must come last, since a
/// thread may want it while holding any other.
[[gnu::constructor(101)]] void register_first() { hold_during_forks<initializing>(); }

void enter() {
  if (depth++ == 0) initializing.lock();
}

void leave() {
  if (--depth == 0) initializing.unlock();
}

}  // namespace

int real_acquire(void* guard) asm("__real___cxa_guard_acquire");
void real_release(void* guard) asm("__real___cxa_guard_release");
void real_abort(void* guard) asm("__real___cxa_guard_abort");
int wrapped_acquire(void* guard) asm("__wrap___cxa_guard_acquire");
void wrapped_release(void* guard) asm("__wrap___cxa_guard_release");
void wrapped_abort(void* guard) asm("__wrap___cxa_guard_abort");

int wrapped_acquire(void* guard) {
  enter();
  const int must_initialize = real_acquire(guard);
  if (must_initialize == 0) leave();
  return must_initialize;
}

void wrapped_release(void* guard) {
  real_release(guard);
  leave();
}

void wrapped_abort(void* guard) {
  real_abort(guard);
  leave();
}

}  // namespace pexsbm::static_guards

#endif
