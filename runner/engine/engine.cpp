#include "runner/engine/engine.hpp"

#include <algorithm>

#include "analysis/summary/statistics.hpp"
#include "core/likelihood/learning.hpp"
#include "core/sampler/starts/start.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {
namespace {

/// Refuses draws whose recorded log-likelihood is not that of their network, as happened where
/// release 0.1 rounded real weights. This cannot be left to the decoding of old files: a resumed
/// chain carries such draws into files of the current format.
void check_log_likelihood(const Fit& fit, const Monitor& monitor) {
  constexpr double harmless_error = 0.1;
  if (fit.model() == nullptr || !fit.model()->edges.is_paper() ||
      fit.likelihood()->domain() != WeightDomain::real)
    return;
  const double error = fit.log_likelihood_error(monitor);
  if (error <= harmless_error) return;
  throw InputError(
      "the draws were sampled with a log-likelihood that is off by up to " +
      to_text(std::round(error * 10) / 10) +
      ", as release 0.1's rounding of these weights made it. Remove the fit's .h5 file "
      "and run again");
}

/// The median, over the chains, of the sweep at which the log-likelihood first reaches the lowest
/// value among the draws of all chains.
double sweeps_to_plateau(const std::vector<const ChainDraws*>& chains, const Round& round) {
  double lowest = infinity;
  for (const ChainDraws* chain : chains)
    lowest = std::min(lowest, std::ranges::min(chain->log_likelihood));
  std::vector<double> sweeps;
  for (const ChainDraws* chain : chains) {
    const std::vector<double>& trace = chain->warmup_log_likelihood;
    const auto reached = std::ranges::find_if(trace, [&](double value) { return value >= lowest; });
    sweeps.push_back(static_cast<double>(reached - trace.begin()) * round.thin);
  }
  return quantiles_of(sweeps, {0.5})[0];
}

}  // namespace

Engine::Engine(Network network, ModelMethod model, StreamKey key)
    : network_(std::move(network)),
      model_(std::move(model)),
      key_(std::move(key)),
      likelihood_(model_.edges.make(network_)) {}

Checkpoint Engine::start_of(int chain, const Rounds& rounds, const Monitor& monitor,
                            std::optional<Checkpoint> saved) const {
  if (saved && saved->round >= first_round_of_chains(rounds) && saved->round < count_of(rounds))
    return std::move(*saved);
  saved.reset();
  const Stopwatch watch;
  Checkpoint start{{.chain = starting_state(network_, model_.prior, model_.sampler.init, key_,
                                            chain, likelihood_.get(), monitor),
                    .random = key_.stream("helpers", chain).state()},
                   {},
                   first_round_of_chains(rounds)};
  start.draws.z = start.draws.w = LabelRows::shaped(network_.size(), rounds[start.round].draws());
  start.draws.seconds = watch.seconds();
  return start;
}

Checkpoint Engine::finished_chain(int chain, const Rounds& rounds, const Monitor& monitor,
                                  std::optional<Checkpoint> saved) const {
  ChainRun run(*this, rounds, start_of(chain, rounds, monitor.part(0), std::move(saved)));
  if (!run.run(monitor)) throw Stopped();
  return std::move(run.checkpoint());
}

Ensemble Engine::ensemble_at(const Rounds& rounds, const Checkpoint& checkpoint) const {
  const int round = checkpoint.round;
  const int first_sweep = round > first_round_of_chains(rounds) ? rounds[round - 1].sweeps : 0;
  return {network_, *likelihood_, model_, rounds[round], first_sweep, checkpoint.state};
}

RoundDecision Engine::decide(const Rounds& rounds, const Checkpoints& chains) const {
  if (!model_.sampler.goes_in_rounds()) return {};
  std::vector<const ChainDraws*> draws;
  RoundDiagnostics diagnostics;
  for (const std::optional<Checkpoint>& chain : chains) {
    const EnsembleState& state = chain->state;
    draws.push_back(&chain->draws);
    diagnostics.work_of_a_sweep += state.chain.work / state.chain.sweeps_done / count_of(chains);
    diagnostics.jump_acceptance +=
        state.jumps_accepted / std::max(state.jumps_proposed, 1.0) / count_of(chains);
  }
  const Measures measures = measures_of_traces(draws, model_, network_.mode_count());
  diagnostics.rhat = measures[Measure::rhat];
  diagnostics.sweeps_to_plateau = sweeps_to_plateau(draws, rounds.back());
  diagnostics.ess = measures[Measure::ess];
  const Round next = next_round(rounds, diagnostics, model_, network_.extent());
  return decide_after_round({rounds, next}, measures, model_.sampler);
}

ChainRun::ChainRun(const Engine& engine, const Rounds& rounds, Checkpoint from)
    : engine_(engine), rounds_(rounds), now_(std::move(from)) {}

void ChainRun::record(bool is_warmup) {
  const Chain& chain = ensemble_->chain();
  ChainDraws& draws = now_.draws;
  const double log_likelihood = chain.log_likelihood();
  (is_warmup ? draws.warmup_log_likelihood : draws.log_likelihood).push_back(log_likelihood);
  (is_warmup ? draws.warmup_lp : draws.lp)
      .push_back(log_likelihood + chain.prior().log_density(chain.partition()) +
                 log_hyperprior(engine_.likelihood(), chain.learnt_values()));
  if (is_warmup) return;
  chain.partition().write_labels(draws.z.append(), draws.w.append());
  draws.groups.push_back(chain.partition().groups());
  for (const std::span<const double> values : {chain.prior().values(), chain.learnt_values()})
    draws.prior_values.insert(draws.prior_values.end(), values.begin(), values.end());
}

/// Progress counts the sweeps that the last round adds. If it only adds chains to a pool, that is
/// all the sweeps of those chains.
int ChainRun::first_sweep_of_progress() const {
  const int last = count_of(rounds_) - 1;
  const bool lengthens =
      last > first_round_of_chains(rounds_) && rounds_[last - 1].sweeps < rounds_[last].sweeps;
  return lengthens ? rounds_[last - 1].sweeps : 0;
}

double ChainRun::share_done() const {
  const int first = first_sweep_of_progress();
  return std::max(sweeps_done() - first, 0) / static_cast<double>(rounds_.back().sweeps - first);
}

bool ChainRun::finish_round(Steps& steps, const Monitor& monitor) {
  const Round& round = rounds_[now_.round];
  const int first_counted = first_sweep_of_progress();
  for (int sweep = sweeps_done() + 1; sweep <= round.sweeps; ++sweep) {
    if (monitor.should_stop()) return false;
    if (sweep > first_counted) steps.count();
    if (!ensemble_) ensemble_.emplace(engine_.ensemble_at(rounds_, now_));
    ensemble_->sweep();
    if (round.keeps(sweep)) record(sweep <= round.burn_in);
  }
  now_.draws.z.finish();
  now_.draws.w.finish();
  return true;
}

bool ChainRun::run(const Monitor& monitor) {
  const Stopwatch watch;
  Steps steps(monitor, rounds_.back().sweeps - first_sweep_of_progress());
  bool finished = finish_round(steps, monitor);
  while (finished && now_.round + 1 < count_of(rounds_)) {
    checkpoint();
    ensemble_.reset();
    now_.draws = carried_over(now_.draws, rounds_[now_.round], rounds_[now_.round + 1]);
    ++now_.round;
    finished = finish_round(steps, monitor);
  }
  now_.draws.seconds += watch.seconds();
  return finished;
}

Checkpoint& ChainRun::checkpoint() {
  if (ensemble_) now_.state = ensemble_->state();
  return now_;
}

SummarisedFit summarise_draws(std::shared_ptr<const FitDraws> draws, const FitSettings& settings,
                              int threads, const Monitor& monitor) {
  constexpr double share_of_unpacking = 0.1;
  const Stopwatch watch;
  Fit fit(std::move(draws), settings, monitor.part(share_of_unpacking));
  check_log_likelihood(fit, monitor.part(0));
  FitSummary summary = fit.summarise(threads, monitor.part(1 - share_of_unpacking));
  return {std::move(fit), std::move(summary), watch.seconds()};
}

}  // namespace pexsbm
