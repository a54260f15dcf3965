#pragma once

// Python ends a daemon thread that wants its lock during shutdown by unwinding the thread's stack,
// which aborts the process if the engine's frames are on it. So every call is stopped before that.

#include <nanobind/nanobind.h>
#include <pthread.h>

#include <atomic>
#include <thread>

/// Lives for the length of a call to the engine. Every member needs Python's lock.
class RunningCall {
 public:
  RunningCall() {
    stop_if_python_exits();
    ++count_;
  }
  RunningCall(const RunningCall&) = delete;
  RunningCall& operator=(const RunningCall&) = delete;
  ~RunningCall() { --count_; }

  /// Raises SystemExit, which ends a thread silently. The exiting thread may still make calls.
  static void stop_if_python_exits() {
    if (exiting_thread_ == std::thread::id() || exiting_thread_ == std::this_thread::get_id())
      return;
    PyErr_SetNone(PyExc_SystemExit);
    throw nanobind::python_error();
  }

  static void watch_exit_and_forks() {
    nanobind::module_::import_("atexit").attr("register")(nanobind::cpp_function(stop_all));
    // Python never frees what a daemon thread holds, which nanobind would report as our leak.
    nanobind::set_leak_warnings(false);
    // A child has none of the other threads, and must not wait for them.
    ::pthread_atfork(nullptr, nullptr, [] { count_ = 0; });
  }

 private:
  static void stop_all() {
    exiting_thread_ = std::this_thread::get_id();
    const nanobind::gil_scoped_release unlock;
    while (count_ > 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }

  static inline std::atomic<int> count_ = 0;
  static inline std::thread::id exiting_thread_;
};
