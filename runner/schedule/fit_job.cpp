#include "runner/schedule/fit_job.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/errors.hpp"
#include "experiments/baselines/baseline.hpp"
#include "runner/engine/pilots.hpp"
#include "runner/schedule/user_program.hpp"

namespace pexsbm {

FitJob::FitJob(const JobContext& context, FitGroup group)
    : context_(context),
      group_(std::move(group)),
      had_draws_(outcome().has_draws),
      was_stored_(had_draws_ && !goes_on()),
      choice_(was_stored_ ? ModelChoice() : files().load_choice()),
      rounds_(rounds_to_run()),
      chains_(rounds_.empty() ? 1 : rounds_.back().chains),
      is_saved_(chains_.size()) {}

Rounds FitJob::rounds_to_run() const {
  if (method().model() == nullptr || was_stored_ || chooses()) return {};
  const Rounds& open = outcome().open_rounds;
  return open.empty() ? Rounds{first_round(chosen_model(), plan().extent)} : open;
}

Instance FitJob::instance_to_fit() const {
  const Study& study = context_.ledger.study;
  if (!study.data[plan().data].generator) return instance_of(study, plan());
  Dataset whole = context_.generated.of(group_[0], context_.should_stop);
  // Other data is checked for this before any work, but a generated network is only known now.
  const std::string obstacle = obstacle_for_baselines(whole.structure, !whole.nodes.modes.empty());
  if (method().baseline() != nullptr && !obstacle.empty())
    throw InputError("a baseline cannot take the generated network, which " + obstacle);
  fits_with_room(MemoryNeed::of(whole, study.data[plan().data].hide));
  return instance_of(study, plan(), std::move(whole));
}

/// Makes the network and the engine on the first call. Returns false if the draws are stored
/// already, perhaps by another process.
bool FitJob::prepare() {
  const std::lock_guard lock(preparing_);
  if (prepared_) return !is_stored_;
  const Ledger& ledger = context_.ledger;
  const auto has_a_file = [&](int index) { return fs::exists(ledger.files(index).path()); };
  is_stored_ = had_draws_ ? was_stored_ : std::all_of(group_.begin(), group_.end(), has_a_file);
  if (!is_stored_) {
    const Study& study = ledger.study;
    instance_ = instance_to_fit();
    if (!rounds_.empty())
      engine_.emplace(instance_.fitted().network(), chosen_model(), key_of(study, plan()));
  }
  prepared_ = true;
  return !is_stored_;
}

IndivisibleStep FitJob::step_of(int index, const char* name, double expected_seconds) const {
  return {context_.ledger.label(index), context_.ledger.files(index).failure_file(), name,
          expected_seconds};
}

IndivisibleStep FitJob::sampling_step() const {
  if (method().model() != nullptr) return step_of(group_[0], "a chain's next sweep", 0);
  if (method().baseline() != nullptr) return step_of(group_[0], "its method", plan().cost.sampling);
  IndivisibleStep step = step_of(group_[0], "its program", 0);
  step.most_seconds = method().command()->time_limit;
  return step;
}

void FitJob::run_chain(int chain) {
  const double work =
      rounds_.empty() ? plan().cost.sampling : work_of_chain(rounds_, chain, plan().cost);
  // The generator records its own step. It runs first, so that a stop while it runs is not
  // attributed to the sampling.
  if (context_.ledger.study.data[plan().data].generator) prepare();
  const RunProgress::ActiveStep step(context_.progress, sampling_step(), context_.should_stop);
  if (!prepare()) return context_.console.advance(work, 0, /*resumed=*/true);
  if (chooses()) return;
  if (engine_) {
    chains_[chain] = run_saving(*engine_, rounds_, chain, chain, work, is_saved_[chain]);
    return;
  }
  chains_[chain] = run_other_method();
  context_.console.advance(work);
}

/// Runs the chain from its checkpoint, or from its start. After a stop it is saved, and the result
/// is empty. `is_saved` says whether the checkpoint's file has the chain's end.
std::optional<Checkpoint> FitJob::run_saving(const Engine& engine, const Rounds& rounds, int chain,
                                             int saved_as, double work, char& is_saved) const {
  Console& console = context_.console;
  Stopwatch since_saved;
  ChainRun run(engine, rounds,
               engine.start_of(chain, rounds, {context_.should_stop, {}},
                               files().load_checkpoint(saved_as, console)));
  int saved = run.sweeps_done();
  console.advance(work * run.share_done(), 0, /*resumed=*/true);

  const auto save = [&] {
    if (run.sweeps_done() == saved) return;
    files().save_checkpoint(saved_as, run.checkpoint());
    context_.progress.note_saved();
    saved = run.sweeps_done();
    since_saved = {};
  };
  const auto should_pause = [&] {
    return context_.should_stop() ||
           (run.sweeps_done() > saved && since_saved.seconds() > context_.checkpoint_seconds);
  };
  const Monitor monitor(
      should_pause, [&](double done) { console.advance(done); }, work);
  while (!run.run(monitor)) {
    save();
    if (context_.should_stop()) return std::nullopt;
  }
  // The fit may wait long for its other chains, so more than a second's work is saved now.
  if (since_saved.seconds() > 1) save();
  is_saved = static_cast<char>(run.sweeps_done() == saved);
  return std::move(run.checkpoint());
}

void FitJob::choose(int threads) {
  const RunProgress::ActiveStep step(
      context_.progress, step_of(group_[0], "the choice of its model", 0), context_.should_stop);
  const Monitor monitor(
      context_.should_stop, [&](double done) { context_.console.advance(done); },
      plan().cost.total());
  std::mutex mutex;
  std::map<int, Checkpoint> unsaved;
  const auto run = [&](const Engine& engine, const Rounds& rounds, int chain, int number,
                       const Monitor& part) {
    char is_saved = 0;
    std::optional<Checkpoint> ended =
        run_saving(engine, rounds, chain, pilot_chain(number), 0, is_saved);
    if (!ended) throw Stopped();
    part.advance(1);
    if (const std::lock_guard lock(mutex); is_saved == 0) unsaved.emplace(number, *ended);
    return std::move(*ended);
  };
  try {
    files().save_choice(choose_model(instance_, *method().model(),
                                     key_of(context_.ledger.study, plan()), threads, monitor, run));
  } catch (const Stopped&) {
    for (const auto& [number, ended] : unsaved) files().save_checkpoint(pilot_chain(number), ended);
    if (!unsaved.empty()) context_.progress.note_saved();
    throw;
  }
  context_.progress.note_saved();
  for (const int index : group_) {
    context_.ledger.outcomes[index] = {.state = FitState::partial,
                                       .open_rounds = context_.ledger.outcomes[index].open_rounds,
                                       .goes_on = true};
  }
}

Checkpoint FitJob::run_other_method() const {
  const Stopwatch watch;
  const StreamKey key = key_of(context_.ledger.study, plan());
  std::vector<Partition> partitions;
  if (const BaselineMethod* baseline = method().baseline()) {
    Random random = key.stream("baseline");
    // To a baseline, a hidden pair has no edge.
    const Dataset data = instance_.fitted();
    partitions = {baseline_named(baseline->algorithm)
                      .run({data.nodes.layers, data.edges}, baseline->parameters, random)};
  } else {
    partitions = run_command_method(*method().command(), instance_.fitted(), key, files(),
                                    context_.should_stop);
  }
  Checkpoint ended;
  ended.draws = std::move(chains_of(partitions, 1).front());
  ended.draws.seconds = watch.seconds();
  return ended;
}

bool FitJob::has_all_chains() const {
  return is_stored_ || (chooses() && prepared_) ||
         std::ranges::all_of(chains_, &std::optional<Checkpoint>::has_value);
}

void FitJob::save_finished_chains() const {
  for (int chain = 0; engine_ && chain < chain_count(); ++chain) {
    if (!chains_[chain] || is_saved_[chain] != 0) continue;
    files().save_checkpoint(chain, *chains_[chain]);
    context_.progress.note_saved();
  }
}

void FitJob::store(const StoredFile& file) const {
  if (const std::optional<fs::path> kept = file.replace()) {
    context_.console.warn(
        fmt::format("what was added to {} could not be copied, so the earlier file stays as {}",
                    file.path.string(), kept->filename().string()));
  }
  context_.progress.note_saved();
}

/// Stores a new summary, unless the file has a current one. If the file has an earlier summary and
/// cannot be written, as in an archive, that is only a warning.
void FitJob::renew_summary(const StoredFile& file, const FitRecord& record) const {
  if (file.summary_version == summary_version) return;
  const bool was_finished = file.summary_version != 0;
  try {
    if (was_finished && is_write_protected(file.path))
      throw StorageError(file.path.string() + " is write-protected");
    store(StoredFile::of(file.path, record));
  } catch (const StorageError& error) {
    if (!was_finished) throw;
    if (!context_.has_warned_of_unstored.exchange(true)) {
      context_.console.warn(
          fmt::format("the new measures of some fits are not stored: {}", error.what()));
    }
  }
}

void FitJob::note_finished(int index, const FitRecord& record) const {
  const FitFiles own = context_.ledger.files(index);
  context_.ledger.outcomes[index] = own.outcome_of(record);
  context_.ledger.outcomes[index].is_final() ? own.remove_leftovers() : own.remove_failure();
}

SummarisedFit FitJob::summarise_into(int index, FitRecord& record, int threads, double cost) const {
  RunProgress::ActiveStep step(
      context_.progress, step_of(index, "its summary", plan().cost.summary), context_.should_stop);
  const Monitor monitor(context_.should_stop, [&](double share) {
    step.advance(share);
    context_.console.advance(share * cost);
  });
  FitSettings settings = fit_settings(record.header);
  settings.is_one_of_many = context_.ledger.fits.size() > 1;
  SummarisedFit summarised = summarise_draws(record.draws, settings, threads, monitor);
  record.summary = stored_summary(summarised);
  return summarised;
}

std::vector<StoredFile> FitJob::store_draws(const std::vector<FitRecord>& records) const {
  std::vector<StoredFile> stored;
  stored.reserve(records.size());
  for (int member = 0; member < count_of(group_); ++member) {
    stored.push_back(StoredFile::of(context_.ledger.files(group_[member]).path(), records[member]));
    // Another process may have finished this fit, and its file must not lose its summary.
    if (had_draws_) {
      store(stored.back());
    } else {
      stored.back().write_if_absent();
    }
  }
  context_.progress.note_saved();
  if (records[0].header.history.rounds.empty()) files().remove_leftovers();
  return stored;
}

SummarisedFit FitJob::finish_sampled(const RoundHistory& history, int threads) {
  const Ledger& ledger = context_.ledger;
  engine_.reset();
  const auto draws =
      std::make_shared<FitDraws>(FitDraws{std::move(instance_), {}, history, choice_});
  for (auto& chain : chains_) draws->chains.push_back(std::move(chain->draws));
  std::vector<FitRecord> records;
  records.reserve(group_.size());
  for (const int index : group_)
    records.push_back({header_of(ledger.study, ledger.fits[index], *draws), draws});

  // The draws are stored before the summary, so that a stop cannot lose them. A fit of under a
  // second is written only once, at its end, which saves time under HDF5's lock.
  const double sampling = std::max(records[0].header.sampling_seconds, plan().cost.sampling);
  std::vector<StoredFile> stored;
  if (sampling + plan().cost.summary >= 1) stored = store_draws(records);
  SummarisedFit summarised = [&] {
    try {
      return summarise_into(group_[0], records[0], threads, plan().cost.summary);
    } catch (...) {
      if (stored.empty()) store_draws(records);
      throw;
    }
  }();
  for (int member = 0; member < count_of(group_); ++member) {
    FitRecord& record = records[member];
    record.summary = records[0].summary;
    if (!stored.empty()) stored[member].set_summary(record);
    store(stored.empty() ? StoredFile::of(ledger.files(group_[member]).path(), record)
                         : std::move(stored[member]));
    note_finished(group_[member], record);
  }
  return summarised;
}

std::optional<SummarisedFit> FitJob::finish_stored(int threads) const {
  Ledger& ledger = context_.ledger;
  const double cost = plan().cost.summary / count_of(group_);
  std::optional<SummarisedFit> summarised;
  for (const int index : group_) {
    if (!was_stored_) ledger.outcomes[index] = ledger.files(index).inspect(/*with_measures=*/true);
    if (!was_stored_ && ledger.outcomes[index].is_current) {
      context_.console.advance(cost, 0, /*resumed=*/true);
      continue;
    }
    const StoredFile file = StoredFile::read_intact(ledger.files(index).path());
    FitRecord record = file.record();
    if (record.header.identity == 0) record.header.identity = ledger.fits[index].identity;
    summarised.emplace(summarise_into(index, record, threads, cost));
    renew_summary(file, record);
    note_finished(index, record);
  }
  return summarised;
}

void FitJob::go_on(const RoundDecision& decision) {
  const Rounds rounds = decision.history.with_next();
  files().save_rounds(rounds);
  context_.progress.note_saved();
  for (const int index : group_) {
    context_.ledger.outcomes[index] = {.state = FitState::partial,
                                       .has_draws = context_.ledger.outcomes[index].has_draws,
                                       .open_rounds = rounds,
                                       .goes_on = true,
                                       .problem = decision.problem};
  }
}

std::optional<SummarisedFit> FitJob::finish(int threads) {
  if (is_stored_) return finish_stored(threads);
  if (chooses()) {
    choose(threads);
    return std::nullopt;
  }
  const RoundDecision decision = engine_ ? engine_->decide(rounds_, chains_) : RoundDecision{};
  // A later round needs the checkpoints. A first round that may pass skips writing them, since an
  // unsaved chain has under a second of work to lose.
  if (!decision.problem.empty() || rounds_.size() > 1) save_finished_chains();
  if (!decision.goes_on()) return finish_sampled(decision.history, threads);
  go_on(decision);
  return std::nullopt;
}

}  // namespace pexsbm
