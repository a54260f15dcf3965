#include "runner/schedule/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "core/model/registry.hpp"
#include "experiments/baselines/baseline.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/schedule/command_run.hpp"
#include "runner/schedule/model_run.hpp"
#include "runner/system/threads.hpp"

namespace pexsbm {
namespace {

/// A fit in flight, shared by the tasks of its chains.
struct FitJob {
  FitGroup group;
  int chain_count = 1;
  std::vector<std::optional<Checkpoint>> chains = {};  ///< Those that have finished.

  std::mutex mutex = {};  ///< Guards what follows; the first three are fixed once `prepared`.
  Instance instance = {};
  std::optional<Network> network = {};
  std::unique_ptr<Likelihood> likelihood = {};
  bool prepared = false;
  bool done_elsewhere = false;
  int chains_ended = 0;
  bool interrupted = false;
  std::string failure = {};
  std::string failure_output = {};
};

class Scheduler {
 public:
  Scheduler(Ledger& ledger, const std::vector<int>& pending, const ScheduleOptions& options,
            Console& console)
      : ledger_(ledger),
        study_(ledger.study),
        options_(options),
        console_(console),
        queue_(order_of_work(ledger.fits, pending)) {
    double cost = 0;
    for (const FitGroup& group : queue_) cost += ledger.fits[group[0]].seconds;
    console.begin_progress(count_of(pending), cost);
  }

  /// Returns false when there was no chain left to run.
  bool run_next_chain() {
    const auto [job, chain] = take_chain();
    if (!job) return false;
    attempt(*job, [this, &job = *job, chain = chain] { run_chain_of(job, chain); });
    bool is_last = false;
    {
      const std::lock_guard lock(job->mutex);
      is_last = ++job->chains_ended == job->chain_count;
    }
    if (is_last) conclude(*job);
    --running_;
    return true;
  }

  /// After a stop, one fit may have chains that never started.
  void wind_down() const {
    if (current_) save_finished_chains(*current_);
  }

  int unreported_failures() const { return std::max(failures_ - most_failures_reported, 0); }

 private:
  static constexpr int most_failures_reported = 10;

  bool should_stop() const {
    return aborted_.load(std::memory_order_relaxed) || options_.should_stop();
  }
  const PlannedFit& fit_of(const FitJob& job) const { return ledger_.fits[job.group[0]]; }
  const Method& method_of(const FitJob& job) const { return study_.methods[fit_of(job).method]; }

  std::pair<std::shared_ptr<FitJob>, int> take_chain() {
    const std::lock_guard lock(queue_mutex_);
    if (should_stop() || next_fit_ == queue_.size()) return {};
    if (next_chain_ == 0) {
      current_ = std::make_shared<FitJob>();
      current_->group = std::move(queue_[next_fit_]);
      if (const ModelMethod* model = method_of(*current_).model())
        current_->chain_count = model->sampler.chains;
      current_->chains.resize(current_->chain_count);
    }
    ++running_;
    if (next_chain_ + 1 < current_->chain_count) return {current_, next_chain_++};
    ++next_fit_;
    return {std::move(current_), std::exchange(next_chain_, 0)};
  }

  /// Runs one step of a job. Its failure is the job's alone, unless the store failed.
  template <class Step>
  void attempt(FitJob& job, const Step& step) {
    try {
      step();
    } catch (const StorageError&) {
      aborted_ = true;
      throw;
    } catch (const std::exception& error) {
      const std::lock_guard lock(job.mutex);
      job.failure =
          dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
      if (const auto* command = dynamic_cast<const CommandFailure*>(&error))
        job.failure_output = command->output;
    }
  }

  /// Returns whether there is anything to run.
  bool prepare(FitJob& job) {
    const std::lock_guard lock(job.mutex);
    if (job.prepared || !job.failure.empty()) return !job.done_elsewhere && job.failure.empty();
    job.done_elsewhere = std::all_of(job.group.begin(), job.group.end(), [&](int index) {
      return fs::exists(ledger_.files(index).path());
    });
    if (!job.done_elsewhere) {
      const PlannedFit& fit = fit_of(job);
      job.instance = make_instance(study_.data[fit.data], study_.seed, fit.size, fit.replicate);
      const Instance& instance = job.instance;
      job.network = instance.fitted_nodes == fit.size
                        ? instance.all.network()
                        : first_nodes(instance.all, instance.fitted_nodes).network();
      if (const ModelMethod* model = method_of(job).model())
        job.likelihood = model->edges.make(*job.network);
    }
    job.prepared = true;
    return !job.done_elsewhere;
  }

  void run_chain_of(FitJob& job, int chain) {
    const double cost = fit_of(job).seconds / job.chain_count;
    if (!prepare(job)) return console_.advance(cost, 0, /*resumed=*/true);
    const StreamKey key = key_of(study_, fit_of(job));
    const FitFiles files = ledger_.files(job.group[0]);
    const std::function<bool()> stop = [this] { return should_stop(); };
    std::optional<Checkpoint> ended;
    if (const ModelMethod* model = method_of(job).model()) {
      ended = run_model_chain({*model, *job.network, *job.likelihood, key, chain, files,
                               options_.checkpoint_seconds, cost},
                              console_, stop);
    } else {
      const Stopwatch watch;
      const std::vector<Partition> partitions = run_other_method(job, key, files, stop);
      if (!partitions.empty()) {
        ended = Checkpoint{{}, std::move(chains_of(partitions, 1).front())};
        ended->draws.seconds = watch.seconds();
      }
      console_.advance(cost);
    }
    const std::lock_guard lock(job.mutex);
    job.interrupted = job.interrupted || !ended;
    job.chains[chain] = std::move(ended);
  }

  std::vector<Partition> run_other_method(const FitJob& job, const StreamKey& key,
                                          const FitFiles& files,
                                          const std::function<bool()>& stop) const {
    if (const auto* baseline = std::get_if<BaselineMethod>(&method_of(job).what)) {
      Random random = key.stream("baseline");
      return {find_named(baselines(), baseline->algorithm, "algorithm")
                  .run(*job.network, baseline->parameters, random)};
    }
    return run_command_method(std::get<CommandMethod>(method_of(job).what),
                              first_nodes(job.instance.all, job.instance.fitted_nodes), key, files,
                              stop);
  }

  void save_finished_chains(const FitJob& job) const {
    for (int chain = 0; chain < job.chain_count; ++chain) {
      if (job.chains[chain]) ledger_.files(job.group[0]).save_checkpoint(chain, *job.chains[chain]);
    }
  }

  void conclude(FitJob& job) {
    if (job.interrupted) return save_finished_chains(job);
    if (job.failure.empty() && !job.done_elsewhere) attempt(job, [&] { store(job); });
    for (const int index : job.group) {
      if (job.done_elsewhere) ledger_.outcomes[index].state = FitState::done;
      if (job.failure.empty()) continue;
      const FitFiles files = ledger_.files(index);
      ledger_.outcomes[index].state = FitState::failed;
      attempt(job, [&] { files.save_failure(job.failure + "\n\n" + job.failure_output); });
      if (failures_++ >= most_failures_reported) continue;
      console_.warn(fmt::format("{} failed: {} (see {})", ledger_.label(index), job.failure,
                                files.failure_file().string()));
    }
    console_.advance(0, job.failure.empty() ? count_of(job.group) : 0);
  }

  void store(FitJob& job) {
    const Stopwatch watch;
    job.likelihood.reset();
    job.network.reset();
    FitRecord record{{}, std::move(job.instance), {}, {}};
    for (auto& chain : job.chains) record.chains.push_back(std::move(chain->draws));
    record.header.fingerprint = fingerprint_of(record.instance);
    for (const ChainDraws& chain : record.chains) record.header.sampling_seconds += chain.seconds;
    describe(job.group[0], record.header);
    LoadedFit fit(std::move(record));
    FitSummary summary = fit.summarise(1 + spare_threads());
    FitHeader& header = fit.record().header;
    header.summary_seconds = watch.seconds();
    for (const int index : job.group) {
      describe(index, header);
      ledger_.files(index).save(fit.record());
      ledger_.outcomes[index] = FitOutcome::of(header);
    }
    if (ledger_.fits.size() == 1)
      ledger_.only_fit =
          std::make_shared<SummarisedFit>(SummarisedFit{std::move(fit), std::move(summary)});
  }

  /// One fit's share of the threads that have nothing left to start.
  int spare_threads() {
    const std::lock_guard lock(queue_mutex_);
    const int running = running_;
    return next_fit_ < queue_.size() ? 0 : std::max(options_.threads - running, 0) / running;
  }

  void describe(int index, FitHeader& header) const {
    const PlannedFit& fit = ledger_.fits[index];
    const DataEntry& entry = study_.data[fit.data];
    header.study = study_.title;
    header.data = entry.name;
    header.data_position = entry.position;
    header.data_settings = data_settings(entry);
    header.edges = entry.edges;
    header.method = study_.methods[fit.method];
    header.key = key_of(study_, fit);
  }

  Ledger& ledger_;
  const Study& study_;
  const ScheduleOptions& options_;
  Console& console_;
  std::mutex queue_mutex_;
  std::vector<FitGroup> queue_;
  std::size_t next_fit_ = 0;
  int next_chain_ = 0;
  std::shared_ptr<FitJob> current_;
  std::atomic<int> running_ = 0;
  std::atomic<int> failures_ = 0;
  std::atomic<bool> aborted_ = false;
};

}  // namespace

void run_fits(Ledger& ledger, const std::vector<int>& pending, const ScheduleOptions& options,
              Console& console) {
  Scheduler scheduler(ledger, pending, options, console);
  run_tasks(options.threads, [&] { return scheduler.run_next_chain(); });
  scheduler.wind_down();
  if (scheduler.unreported_failures() > 0) {
    console.warn(fmt::format("{} more fits failed; each has a .failed file that says why",
                             scheduler.unreported_failures()));
  }
  console.end_progress();
}

}  // namespace pexsbm
