#pragma once

#include <exception>
#include <functional>
#include <utility>

#include "core/control/clock.hpp"

namespace pexsbm {

/// Work was given up because its Monitor said to stop.
class Stopped : public std::exception {
 public:
  const char* what() const noexcept override { return "stopped"; }
};

/// How long work learns that it should stop, and says how far it is. Both functions are called
/// often and from several threads, and must not throw. The default never stops and hears nothing.
class Monitor {
 public:
  Monitor() = default;
  /// `progress` is given each share of the work as it is done. The shares add up to `share`.
  Monitor(std::function<bool()> should_stop, std::function<void(double)> progress, double share = 1)
      : should_stop_(std::move(should_stop)), progress_(std::move(progress)), share_(share) {}

  /// For a stage that makes up this share of the work. With 0, the stage only listens for a stop.
  Monitor part(double share) const { return {should_stop_, progress_, share_ * share}; }

  bool should_stop() const { return should_stop_ && should_stop_(); }
  void throw_if_stopped() const {
    if (should_stop()) throw Stopped();
  }
  void advance(double share) const {
    if (progress_ && share_ > 0) progress_(share_ * share);
  }

 private:
  std::function<bool()> should_stop_;
  std::function<void(double)> progress_;
  double share_ = 1;
};

/// Counts the steps of a loop, and passes them on to a Monitor a few times a second.
class Steps {
 public:
  Steps(const Monitor& monitor, double total)
      : monitor_(monitor),
        total_(total),
        stride_(total < 1000      ? 1
                : total < 100'000 ? 8
                                  : 64) {}
  Steps(Monitor&& temporary, double total) = delete;
  Steps(const Steps&) = delete;
  Steps& operator=(const Steps&) = delete;
  ~Steps() { report(); }

  /// Counts a step that is about to be made, or throws Stopped.
  void begin() {
    monitor_.throw_if_stopped();
    count();
  }
  void count() {
    if (++unreported_ % stride_ == 0 && since_report_.seconds() > 0.02) report();
  }

 private:
  void report() {
    if (unreported_ > 0) monitor_.advance(std::exchange(unreported_, 0) / total_);
    since_report_ = {};
  }

  const Monitor& monitor_;
  double total_;
  unsigned stride_;  ///< Reading the clock can take longer than a step.
  unsigned unreported_ = 0;
  Stopwatch since_report_;
};

}  // namespace pexsbm
