#pragma once

#include <mutex>
#include <string>

#include "core/control/clock.hpp"

namespace pexsbm {

/// Standard error, for many threads: notes, warnings, and progress as a bar on a terminal or as
/// plain lines in a log.
class Console {
 public:
  /// A quiet console gives warnings only.
  explicit Console(bool quiet);

  void note(const std::string& text);
  void warn(const std::string& text);

  /// `cost` is the estimated work in all, in the unit of `advance`.
  void begin_progress(int fits, double cost);
  /// Starts the bar again, for the work that is now left.
  void expect(double cost, const std::string& activity, bool may_end_early);
  /// `resumed` work was done by an earlier run, so it says nothing of this one's pace.
  void advance(double cost, int fits = 0, bool resumed = false);
  /// Names what the rest of the work is.
  void set_activity(const std::string& activity);
  void end_progress();

 private:
  void print(const std::string& line);
  std::string progress_text() const;

  bool quiet_;
  bool on_terminal_;
  std::mutex mutex_;
  bool bar_showing_ = false;
  Stopwatch watch_;
  double bar_began_ = 0;
  bool may_end_early_ = false;
  std::string activity_;
  double last_shown_ = 0;
  int fits_ = 0;
  int fits_done_ = 0;
  double cost_ = 0;
  double cost_done_ = 0;
  double cost_resumed_ = 0;
};

/// "4.2 s", "3 min 05 s", "2 h 10 min".
std::string duration_text(double seconds);
/// "340 kB", "1.2 GB".
std::string size_text(double bytes);

}  // namespace pexsbm
