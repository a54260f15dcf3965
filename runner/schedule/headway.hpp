#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <mutex>
#include <vector>

#include "core/control/clock.hpp"
#include "runner/system/files.hpp"

namespace pexsbm {

/// Work on one fit that cannot be saved midway.
struct WholeStep {
  std::string fit;
  fs::path failure_file;
  std::string name;             ///< "its summary"
  double expected_seconds = 0;  ///< 0 if unknown.
  double most_seconds = 0;      ///< 0 if it has no limit.
  double seconds_run = 0;
  double share_done = 0;

  /// "needs about 12 min 00 s at one go for its summary, which was stopped after 58 s"
  std::string need() const;
};

/// Whether a run has saved anything new, and which steps a stop has cut short. Together they say
/// whether starting it again with the same time would get any further. For many threads.
class Headway {
  struct Entry {
    WholeStep step;
    Stopwatch watch = {};
    bool is_running = true;
  };

 public:
  /// A step is under way while this lives. One that ends after a stop counts as cut short.
  class Underway {
   public:
    Underway(Headway& headway, WholeStep step, const std::function<bool()>& should_stop);
    Underway(const Underway&) = delete;
    Underway& operator=(const Underway&) = delete;
    ~Underway();

    void advance(double share);

   private:
    Headway& headway_;
    const std::function<bool()>& should_stop_;
    std::list<Entry>::iterator entry_;
  };

  /// For what a later run need not do again. A record of failure is not that: it is tried again.
  void note_saved() { has_saved_ = true; }
  bool has_saved() const { return has_saved_; }
  /// With those still under way, and one for each fit.
  std::vector<WholeStep> cut_short() const;

 private:
  std::atomic<bool> has_saved_ = false;
  mutable std::mutex mutex_;
  std::list<Entry> entries_;
};

}  // namespace pexsbm
