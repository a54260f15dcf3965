#pragma once

namespace pexsbm {

#if defined(__x86_64__)
template <class Action>
[[gnu::target("avx2,fma,bmi,bmi2,popcnt"), gnu::flatten, gnu::noinline]] auto with_avx2(
    const Action& action) {
  return action();
}
#endif

/// Calls `action`, compiled with all that it calls for the processor's wider vectors if it has
/// them. That changes no result, unless the file may fuse multiplies and adds. `allowed` is false
/// in tests of the code for older processors.
template <class Action>
auto with_wide_vectors(const Action& action, [[maybe_unused]] bool allowed = true) {
#if defined(__x86_64__)
  if (allowed && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi2"))
    return with_avx2(action);
#endif
  return action();
}

}  // namespace pexsbm
