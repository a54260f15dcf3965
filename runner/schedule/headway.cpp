#include "runner/schedule/headway.hpp"

#include <fmt/format.h>

#include <set>

#include "runner/system/console.hpp"

namespace pexsbm {

std::string WholeStep::need() const {
  constexpr double least_share_to_judge = 0.02;
  const double expected =
      share_done > least_share_to_judge ? seconds_run / share_done : expected_seconds;
  const std::string ran = duration_text(seconds_run);
  if (expected > seconds_run) {
    return fmt::format("needs roughly {} at one go for {}, which was stopped after {}",
                       duration_text(expected), name, ran);
  }
  return fmt::format(
      "needs more than {} at one go for {}{}", ran, name,
      most_seconds > 0 ? ", whose time_limit is " + duration_text(most_seconds) : "");
}

Headway::Underway::Underway(Headway& headway, WholeStep step,
                            const std::function<bool()>& should_stop)
    : headway_(headway), should_stop_(should_stop) {
  const std::lock_guard lock(headway_.mutex_);
  entry_ = headway_.entries_.insert(headway_.entries_.end(), {std::move(step)});
}

Headway::Underway::~Underway() {
  const bool is_cut_short = should_stop_();
  const std::lock_guard lock(headway_.mutex_);
  entry_->step.seconds_run = entry_->watch.seconds();
  entry_->is_running = false;
  if (!is_cut_short) headway_.entries_.erase(entry_);
}

void Headway::Underway::advance(double share) {
  const std::lock_guard lock(headway_.mutex_);
  entry_->step.share_done += share;
}

std::vector<WholeStep> Headway::cut_short() const {
  const std::lock_guard lock(mutex_);
  std::vector<WholeStep> steps;
  std::set<fs::path> listed;
  for (const Entry& entry : entries_) {
    if (!listed.insert(entry.step.failure_file).second) continue;
    steps.push_back(entry.step);
    if (entry.is_running) steps.back().seconds_run = entry.watch.seconds();
  }
  return steps;
}

}  // namespace pexsbm
