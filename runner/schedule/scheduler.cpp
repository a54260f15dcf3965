#include "runner/schedule/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <utility>

#include "analysis/tables/fit_tables.hpp"
#include "core/options/message.hpp"
#include "core/text/words.hpp"
#include "runner/schedule/fit_job.hpp"
#include "runner/schedule/user_program.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

/// A fit whose chains have started, shared by their tasks.
struct ActiveFit {
  ActiveFit(const JobContext& context, FitGroup group) : job(context, std::move(group)) {}

  FitJob job;
  std::atomic<int> chains_ended = 0;
  std::mutex mutex;  ///< Guards what follows.
  std::string failure;
  std::string failure_output;
};

/// The earliest of all times for a fit that has not failed.
fs::file_time_type time_of_failure(const Ledger& ledger, int index) {
  if (ledger.outcomes[index].state != FitState::failed) return fs::file_time_type::min();
  std::error_code gone;
  return fs::last_write_time(ledger.files(index).failure_file(), gone);
}

/// Fits with stored draws come first. They are not grouped, since the files of fits with one
/// identity may differ. Failed fits come last, the oldest failure first, so that no single one uses
/// up the time of every run.
std::vector<FitGroup> queue_of(const Ledger& ledger, const std::vector<int>& pending,
                               bool may_sample) {
  std::vector<FitGroup> queue;
  std::vector<int> to_sample;
  for (const int index : pending) {
    (may_sample && ledger.outcomes[index].needs_sampling() ? to_sample : queue.emplace_back())
        .push_back(index);
  }
  for (FitGroup& group : order_of_work(ledger.fits, to_sample)) queue.push_back(std::move(group));
  std::multimap<fs::file_time_type, FitGroup> by_failure;
  for (const FitGroup& group : queue) by_failure.emplace(time_of_failure(ledger, group[0]), group);
  queue.clear();
  for (auto& [time, group] : by_failure) queue.push_back(std::move(group));
  return queue;
}

class Scheduler {
 public:
  Scheduler(Ledger& ledger, const std::vector<int>& pending, const ScheduleOptions& options,
            Console& console)
      : ledger_(ledger),
        options_(options),
        console_(console),
        context_{ledger,
                 console,
                 *options.progress,
                 options.checkpoint_seconds,
                 [this] { return should_stop(); },
                 options.may_sample},
        queue_(queue_of(ledger, pending, options.may_sample)),
        still_sampling_(count_of(queue_)) {}

  /// Before any chain has been taken.
  const std::vector<FitGroup>& queue() const { return queue_; }

  /// Returns false when there was no chain left to run.
  bool run_next_chain() {
    const auto [fit, chain] = take_chain();
    if (!fit) return false;
    attempt(*fit, [&job = fit->job, chain = chain] { job.run_chain(chain); });
    if (++fit->chains_ended == fit->job.chain_count()) finish_fit(*fit);
    --running_;
    return true;
  }

  std::optional<SummarisedFit> finish_pass() {
    // After a stop, one fit may have chains that never started.
    if (current_) current_->job.save_finished_chains();
    if (failures_ > most_failures_reported) {
      console_.warn(fmt::format("{} more fits failed; each has a .failed file that says why",
                                failures_ - most_failures_reported));
    }
    return std::move(only_fit_);
  }

 private:
  static constexpr int most_failures_reported = 10;

  bool should_stop() const {
    return aborted_.load(std::memory_order_relaxed) || options_.should_stop();
  }

  std::pair<std::shared_ptr<ActiveFit>, int> take_chain() {
    const std::lock_guard lock(queue_mutex_);
    if (should_stop() || next_fit_ == queue_.size()) return {};
    if (next_chain_ == 0)
      current_ = std::make_shared<ActiveFit>(context_, std::move(queue_[next_fit_]));
    ++running_;
    if (next_chain_ + 1 < current_->job.chain_count()) return {current_, next_chain_++};
    ++next_fit_;
    return {std::move(current_), std::exchange(next_chain_, 0)};
  }

  /// Runs one step of a fit. An error fails only that fit, except for a StorageError or
  /// ProgramRefused, which stop the run.
  template <class Step>
  void attempt(ActiveFit& fit, const Step& step) {
    try {
      step();
    } catch (const Stopped&) {
      return;
    } catch (const StorageError&) {
      aborted_ = true;
      throw;
    } catch (const ProgramRefused&) {
      aborted_ = true;
      throw;
    } catch (const std::exception& error) {
      const std::lock_guard lock(fit.mutex);
      fit.failure = cause_of(error);
      if (const auto* command = dynamic_cast<const CommandFailure*>(&error))
        fit.failure_output = command->output;
    }
  }

  void finish_fit(ActiveFit& fit) {
    FitJob& job = fit.job;
    if (!job.has_all_chains()) {
      attempt(fit, [&] { job.save_finished_chains(); });
    } else {
      if (--still_sampling_ == 0 && !job.chooses()) console_.set_activity("summarising");
      attempt(fit, [&] {
        std::optional<SummarisedFit> summarised = job.finish(1 + spare_threads());
        if (job.goes_on()) return;
        if (ledger_.fits.size() == 1) only_fit_ = std::move(summarised);
        console_.advance(0, count_of(job.group()));
      });
    }
    if (!fit.failure.empty()) record_failure(fit);
  }

  void record_failure(ActiveFit& fit) {
    for (const int index : fit.job.group()) {
      const FitFiles files = ledger_.files(index);
      if (ledger_.outcomes[index].state == FitState::failed) {
        context_.progress.note_repeated_failure();
      } else {
        context_.progress.note_saved();
      }
      ledger_.outcomes[index] = {FitState::failed};
      if (failures_++ < most_failures_reported) {
        console_.warn(fmt::format("{} failed: {} (see {})", ledger_.label(index), fit.failure,
                                  files.failure_file().string()));
      }
      attempt(fit,
              [&] { files.save_failure(as_flags(fit.failure) + "\n\n" + fit.failure_output); });
    }
  }

  /// One fit's share of the threads that have nothing left to start.
  int spare_threads() {
    const std::lock_guard lock(queue_mutex_);
    const int running = running_;
    return next_fit_ < queue_.size() ? 0 : std::max(options_.threads - running, 0) / running;
  }

  Ledger& ledger_;
  const ScheduleOptions& options_;
  Console& console_;
  JobContext context_;
  std::mutex queue_mutex_;
  std::vector<FitGroup> queue_;
  std::size_t next_fit_ = 0;
  int next_chain_ = 0;
  std::shared_ptr<ActiveFit> current_;
  std::optional<SummarisedFit> only_fit_;
  std::atomic<int> still_sampling_;
  std::atomic<int> running_ = 0;
  std::atomic<int> failures_ = 0;
  std::atomic<bool> aborted_ = false;
};

}  // namespace

void announce_round(const Ledger& ledger, const std::vector<FitGroup>& queue, bool may_sample,
                    const std::string& problem, Console& console) {
  double cost = 0;
  int going_on = 0;
  const Rounds* furthest = nullptr;
  for (const FitGroup& group : queue) {
    const PlannedFit& fit = ledger.fits[group[0]];
    const FitOutcome& outcome = ledger.outcomes[group[0]];
    const Rounds& rounds = outcome.open_rounds;
    if (!may_sample || !outcome.needs_sampling() || rounds.size() < 2) {
      cost += fit.cost.total();
      continue;
    }
    cost += work_left(rounds, ledger.study.methods[fit.method].model()->sampler, fit.cost);
    going_on += count_of(group);
    if (furthest == nullptr || rounds.size() > furthest->size()) furthest = &rounds;
  }
  const bool chooses = may_sample && std::ranges::any_of(queue, [&](const FitGroup& group) {
                         return ledger.outcomes[group[0]].needs_choice;
                       });
  if (chooses) console.note("Choosing the model from short pilot fits.");
  if (furthest == nullptr)
    return console.expect(cost, chooses ? "choosing the model" : "", /*may_end_early=*/false);
  if (!problem.empty()) console.note(fmt::format("Not there yet: {}.", problem));
  console.note(fmt::format("Round {}: {}.", furthest->size(),
                           ledger.fits.size() == 1
                               ? round_text(furthest->back())
                               : count_noun(going_on, "fit") + " yet to pass the checks"));
  console.expect(cost, fmt::format("round {}", furthest->size()), /*may_end_early=*/true);
}

std::optional<SummarisedFit> run_fits(Ledger& ledger, const std::vector<int>& pending,
                                      const ScheduleOptions& options, Console& console) {
  if (pending.empty()) return std::nullopt;
  console.begin_progress(count_of(pending), 0);
  std::optional<SummarisedFit> only_fit;
  std::string problem;
  std::vector<int> left = pending;
  do {
    Scheduler scheduler(ledger, left, options, console);
    announce_round(ledger, scheduler.queue(), options.may_sample, problem, console);
    run_tasks(options.threads, [&] { return scheduler.run_next_chain(); });
    only_fit = scheduler.finish_pass();
    if (ledger.fits.size() == 1) problem = ledger.outcomes[0].problem;
    left = ledger.where(left, &FitOutcome::goes_on);
  } while (options.may_sample && !left.empty() && !options.should_stop());
  console.end_progress();
  return only_fit;
}

SummarisedFit summarise_with_progress(std::shared_ptr<const FitDraws> draws,
                                      const FitSettings& settings, int threads, Console& console,
                                      const std::function<bool()>& should_stop) {
  console.begin_progress(1, 1);
  console.set_activity("summarising");
  SummarisedFit summarised =
      summarise_draws(std::move(draws), settings, threads,
                      {should_stop, [&](double share) { console.advance(share); }});
  console.advance(0, 1);
  console.end_progress();
  return summarised;
}

}  // namespace pexsbm
