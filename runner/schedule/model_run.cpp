#include "runner/schedule/model_run.hpp"

#include "core/sampler/run_chain.hpp"

namespace pexsbm {
namespace {

Checkpoint fresh_start(const ChainJob& job) {
  const SamplerSettings& sampler = job.model.sampler;
  Checkpoint start{starting_state(job.network, job.model.prior, sampler.init, job.key, job.chain),
                   {}};
  start.draws.z = start.draws.w = LabelRows::shaped(job.network.size(), sampler.draws());
  return start;
}

void record_draw(const Chain& chain, bool is_warmup, ChainDraws& draws) {
  const double log_likelihood = chain.log_likelihood();
  (is_warmup ? draws.warmup_log_likelihood : draws.log_likelihood).push_back(log_likelihood);
  (is_warmup ? draws.warmup_lp : draws.lp)
      .push_back(log_likelihood + chain.prior().log_density(chain.seating()));
  if (is_warmup) return;
  chain.seating().write_labels(draws.z.append(), draws.w.append());
  draws.groups.push_back(chain.seating().groups());
  const auto values = chain.prior().values();
  draws.prior_values.insert(draws.prior_values.end(), values.begin(), values.end());
}

}  // namespace

std::optional<Checkpoint> run_model_chain(const ChainJob& job, Console& console,
                                          const std::function<bool()>& should_stop) {
  const SamplerSettings& sampler = job.model.sampler;
  std::optional<Checkpoint> stored = job.files.load_checkpoint(job.chain, console);
  Checkpoint now = stored ? std::move(*stored) : fresh_start(job);
  const auto chain = job.likelihood.make_chain(
      {job.network, job.model.prior, now.state, Moves::of(sampler.kind), sampler.burn_in});
  int reported = chain->sweeps_done();
  console.advance(job.cost * reported / sampler.sweeps, 0, /*resumed=*/true);

  Stopwatch since_saved;
  Stopwatch since_reported;
  const auto report = [&] {
    console.advance(job.cost * (chain->sweeps_done() - reported) / sampler.sweeps);
    reported = chain->sweeps_done();
    now.draws.seconds += since_reported.seconds();
    since_reported = {};
  };
  const auto save = [&] {
    report();
    if (chain->sweeps_done() == now.state.sweeps_done) return;
    now.state = chain->state();
    job.files.save_checkpoint(job.chain, now);
    since_saved = {};
  };
  const bool finished = run_chain(
      *chain, sampler, [&](bool is_warmup) { record_draw(*chain, is_warmup, now.draws); },
      [&] {
        if (since_reported.seconds() > std::min(0.05, job.checkpoint_seconds)) {
          since_saved.seconds() > job.checkpoint_seconds ? save() : report();
        }
        return !should_stop();
      });
  if (!finished) {
    save();
    return std::nullopt;
  }
  now.draws.z.finish();
  now.draws.w.finish();
  // The fit still waits for its other chains and its summaries. A short chain is not worth a file.
  since_saved.seconds() > 1 ? save() : report();
  now.state = chain->state();
  return now;
}

}  // namespace pexsbm
