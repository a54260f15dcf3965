#include "runner/engine/engine.hpp"

#include "core/model/errors.hpp"
#include "core/sampler/run_chain.hpp"

namespace pexsbm {
namespace {

/// Release 0.1 rounded the squares of real weights to one grid. Its draws may come from a file, or
/// open a chain that was resumed.
void refuse_spoilt_draws(const Fit& fit, const Monitor& monitor) {
  constexpr double harmless_error = 0.1;
  if (fit.model() == nullptr || fit.likelihood()->domain() != WeightDomain::real) return;
  const double error = fit.log_likelihood_error(monitor);
  if (error <= harmless_error) return;
  throw InputError(
      "the draws were sampled with a log-likelihood that is off by up to " +
      to_text(std::round(error * 10) / 10) +
      ", as release 0.1's rounding of these weights made it. Remove the fit's .h5 file "
      "and run again");
}

}  // namespace

Engine::Engine(Network network, ModelMethod model, StreamKey key)
    : network_(std::move(network)),
      model_(std::move(model)),
      key_(std::move(key)),
      likelihood_(model_.edges.make(network_)) {}

Checkpoint Engine::start_of(int chain) const {
  Checkpoint start{starting_state(network_, model_.prior, sampler().init, key_, chain), {}};
  start.draws.z = start.draws.w = LabelRows::shaped(network_.size(), sampler().draws());
  return start;
}

std::unique_ptr<Chain> Engine::chain_at(const ChainState& state) const {
  return make_chain(*likelihood_,
                    {network_, model_.prior, state, Moves::of(sampler().kind), sampler().burn_in});
}

ChainRun::ChainRun(const Engine& engine, Checkpoint from)
    : sampler_(engine.sampler()), now_(std::move(from)), chain_(engine.chain_at(now_.state)) {}

void ChainRun::record(bool is_warmup) {
  ChainDraws& draws = now_.draws;
  const double log_likelihood = chain_->log_likelihood();
  (is_warmup ? draws.warmup_log_likelihood : draws.log_likelihood).push_back(log_likelihood);
  (is_warmup ? draws.warmup_lp : draws.lp)
      .push_back(log_likelihood + chain_->prior().log_density(chain_->seating()));
  if (is_warmup) return;
  chain_->seating().write_labels(draws.z.append(), draws.w.append());
  draws.groups.push_back(chain_->seating().groups());
  const auto values = chain_->prior().values();
  draws.prior_values.insert(draws.prior_values.end(), values.begin(), values.end());
}

bool ChainRun::run(const Monitor& monitor) {
  const Stopwatch watch;
  Steps steps(monitor, sampler_.sweeps);
  const auto go_on = [&] {
    if (monitor.should_stop()) return false;
    steps.count();
    return true;
  };
  const bool finished = run_chain(
      *chain_, sampler_, [&](bool is_warmup) { record(is_warmup); }, go_on);
  if (finished) {
    now_.draws.z.finish();
    now_.draws.w.finish();
  }
  now_.draws.seconds += watch.seconds();
  return finished;
}

Checkpoint& ChainRun::checkpoint() {
  now_.state = chain_->state();
  return now_;
}

SummarisedFit summarise_draws(std::shared_ptr<const FitDraws> draws, const FitSettings& settings,
                              int threads, const Monitor& monitor) {
  constexpr double share_of_unpacking = 0.1;
  Fit fit(std::move(draws), settings, monitor.part(share_of_unpacking));
  refuse_spoilt_draws(fit, monitor.part(0));
  FitSummary summary = fit.summarise(threads, monitor.part(1 - share_of_unpacking));
  return {std::move(fit), std::move(summary)};
}

}  // namespace pexsbm
