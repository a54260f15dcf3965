#pragma once

#include <atomic>
#include <mutex>

#include "runner/schedule/generated_networks.hpp"
#include "runner/store/ledger.hpp"

namespace pexsbm {

/// What the jobs of a run share.
struct JobContext {
  Ledger& ledger;
  Console& console;
  RunProgress& progress;
  double checkpoint_seconds;
  std::function<bool()> should_stop;
  bool may_sample;
  mutable std::atomic<bool> has_warned_of_unstored = false;
  mutable GeneratedNetworks generated{ledger, console, progress};
};

/// Takes a group of fits through one round: its chains, the stored draws and then the summary. If
/// their model has yet to be chosen, the job only chooses it, and the first round is the next
/// job's. Each step may throw, and only `run_chain` may be called from several threads at once.
class FitJob {
 public:
  FitJob(const JobContext& context, FitGroup group);

  const FitGroup& group() const { return group_; }
  /// One for any method but a model, for the choice of a model, and for a fit whose draws are
  /// stored.
  int chain_count() const { return count_of(chains_); }
  void run_chain(int chain);
  bool chooses() const { return method().chooses_model() && !was_stored_ && choice_.empty(); }

  bool has_all_chains() const;
  /// For a fit that cannot be finished now.
  void save_finished_chains() const;
  /// Ends the round. Unless the traces already call for another, it summarises the draws and stores
  /// both. The draws are stored even if the summary throws, as with Stopped. Returns the summary,
  /// if this process made one.
  std::optional<SummarisedFit> finish(int threads);
  /// After `finish`: whether the fit needs another job, for its next round.
  bool goes_on() const { return context_.may_sample && outcome().goes_on; }

 private:
  const PlannedFit& plan() const { return context_.ledger.fits[group_[0]]; }
  const Method& method() const { return context_.ledger.study.methods[plan().method]; }
  const FitOutcome& outcome() const { return context_.ledger.outcomes[group_[0]]; }
  FitFiles files() const { return context_.ledger.files(group_[0]); }
  ModelMethod chosen_model() const { return method().model()->as_chosen(choice_); }
  Rounds rounds_to_run() const;
  Instance instance_to_fit() const;
  bool prepare();
  IndivisibleStep step_of(int index, const char* name, double expected_seconds) const;
  IndivisibleStep sampling_step() const;
  std::optional<Checkpoint> run_saving(const Engine& engine, const Rounds& rounds, int chain,
                                       int saved_as, double work, char& is_saved) const;
  void choose(int threads);
  Checkpoint run_other_method() const;

  /// `records` has one for each fit of the group.
  std::vector<StoredFile> store_draws(const std::vector<FitRecord>& records) const;
  SummarisedFit summarise_into(int index, FitRecord& record, int threads, double cost) const;
  void store(const StoredFile& file) const;
  void renew_summary(const StoredFile& file, const FitRecord& record) const;
  void note_finished(int index, const FitRecord& record) const;
  SummarisedFit finish_sampled(const RoundHistory& history, int threads);
  void go_on(const RoundDecision& decision);
  std::optional<SummarisedFit> finish_stored(int threads) const;

  const JobContext& context_;
  FitGroup group_;
  bool had_draws_;   ///< A file had draws when the job began.
  bool was_stored_;  ///< Those draws were final, so the job only summarises them.
  ModelChoice choice_;
  Rounds rounds_;  ///< Empty unless a model is to be sampled.
  Checkpoints chains_;
  std::vector<char> is_saved_;  ///< For each chain: whether its checkpoint file is up to date.

  std::mutex preparing_;  ///< Guards what follows, which is fixed once `prepared_`.
  bool prepared_ = false;
  bool is_stored_ = false;  ///< As `was_stored_`, or another process has stored the draws since.
  Instance instance_;
  std::optional<Engine> engine_;
};

}  // namespace pexsbm
