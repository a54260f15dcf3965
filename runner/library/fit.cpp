#include "analysis/prediction/new_nodes.hpp"
#include "core/control/parallel.hpp"
#include "core/model/errors.hpp"
#include "core/model/recast.hpp"
#include "pexsbm/pexsbm.hpp"
#include "runner/engine/cost.hpp"
#include "runner/engine/engine.hpp"
#include "runner/library/networks.hpp"
#include "runner/library/results.hpp"
#include "runner/library/watch.hpp"

namespace pexsbm {
namespace {

Parameters parse_values(const std::map<std::string, std::string>& texts) {
  Parameters parameters;
  for (const auto& [name, text] : texts) {
    try {
      parameters[name] = parse_value(text);
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
    }
  }
  return parameters;
}

ModelMethod model_of(const FitOptions& options) {
  SamplerSettings sampler{.kind = parse_sampler_kind(options.sampler),
                          .init = parse_start(options.init),
                          .chains = options.chains,
                          .thin = options.thin,
                          .estimate = parse_estimate_kind(options.estimate),
                          .max_groups = options.max_groups};
  const bool gives_burn_in = options.burn_in != sampler.burn_in;
  const bool is_fixed = options.effort == 0;
  if (is_fixed) sweeps_range.check(options.sweeps);
  sampler.set_length({is_fixed ? options.sweeps : automatic_count,
                      gives_burn_in ? std::optional(options.burn_in) : std::nullopt,
                      is_fixed ? std::nullopt : std::optional(options.effort)});
  sampler.may_pool = !is_fixed && options.chains == SamplerSettings{}.chains;
  sampler.check();
  threads_range.check(options.threads);
  return {PriorSettings{options.prior, parse_values(options.prior_parameters)}.completed(),
          LikelihoodSettings{options.edges, parse_values(options.edge_parameters)}.completed(),
          sampler};
}

/// Takes the chains to the end of the last round, and starts any that it lacks.
Verdict sample_round(const Engine& engine, const Rounds& rounds, std::vector<Checkpoint>& chains,
                     int threads, const Monitor& monitor) {
  if (!chains.empty() && !belongs_to(chains.front(), rounds)) chains.clear();
  const int started = count_of(chains);
  chains.resize(rounds.back().chains);
  parallel_for(count_of(chains), threads, [&](int chain) {
    ChainRun run(engine, rounds,
                 chain < started ? std::move(chains[chain])
                                 : engine.start_of(chain, rounds, monitor.part(0)));
    if (!run.run(monitor.part(1.0 / count_of(chains)))) throw Stopped();
    chains[chain] = std::move(run.checkpoint());
  });
  std::vector<const Checkpoint*> ended;
  ended.reserve(chains.size());
  for (const Checkpoint& chain : chains) ended.push_back(&chain);
  return engine.judge(rounds, ended);
}

/// Progress is in shares of the most work that the fit may take.
SummarisedFit run_rounds(const Instance& instance, const ModelMethod& model, const StreamKey& key,
                         const FitOptions& options, const Monitor& monitor) {
  const NetworkExtent extent{instance.fitted_nodes, instance.all.structure.channel_count()};
  const Engine engine(instance.all.network(), model, key);
  Rounds rounds{first_round(model, extent)};
  const FitCost cost = cost_of(model, rounds.front(), extent, NetworkOrigin::observed);
  const double most = cost.total() + model.sampler.effort * work_of_unit_effort;
  std::vector<Checkpoint> chains;
  for (double work = cost.sampling;;) {
    const Verdict verdict =
        sample_round(engine, rounds, chains, options.threads, monitor.part(work / most));
    const Course& course = verdict.course;
    const bool is_last = !course.can_go_on_with(model.sampler.effort);
    if (is_last || verdict.problem.empty()) {
      const auto draws = std::make_shared<FitDraws>(FitDraws{instance, {}, course});
      for (Checkpoint& chain : chains)
        draws->chains.push_back(is_last ? std::move(chain.draws) : ChainDraws(chain.draws));
      SummarisedFit summarised = summarise_draws(draws, FitSettings::of(model), options.threads,
                                                 monitor.part(is_last ? cost.summary / most : 0));
      if (is_last || convergence_problem(summarised.summary.measures).empty()) return summarised;
    }
    work = (course.next.effort - rounds.back().effort) * work_of_unit_effort;
    rounds = course.with_next();
  }
}

}  // namespace

inline namespace v2 {

struct KeptPosterior {
  Fit fit;
  Partition estimate;
  LayeredNetwork frame;  ///< The layers as the user numbered them, and the structure.
};

FitResult fit(const LayeredNetwork& network, const FitOptions& options) {
  const ModelMethod model = model_of(options);
  const StreamKey key{options.seed, single_network_name, count_of(network.layers), 1,
                      model.prior.name};
  const Instance instance =
      recast({dataset_of(network), key.size}, options.hide,
             parse_structure_kind(network.structure) == StructureKind::two_role, key);
  FitResult result;
  const auto work = [&](const Monitor& monitor) {
    SummarisedFit summarised = run_rounds(instance, model, key, options, monitor);
    result = public_result(summarised, options, monitor.part(0));
    if (!options.keep_posterior) return;
    result.posterior =
        std::make_shared<KeptPosterior>(KeptPosterior{std::move(summarised.fit),
                                                      summarised.summary.estimate,
                                                      {network.layers, {}, network.structure}});
  };
  run_watched(work, options.should_stop, options.progress);
  return result;
}

PredictResult predict(const FitResult& fitted, const std::vector<int>& new_layers,
                      const PredictOptions& options) {
  if (!fitted.posterior) throw InputError("prediction needs a fit made with keep_posterior");
  const KeptPosterior& kept = *fitted.posterior;
  const std::vector<int> layers = new_layers_in(kept.frame, new_layers, options.modes);
  check_new_node_count(kept.estimate.size(), layers.size());
  PredictResult result;
  const auto work = [&](const Monitor& monitor) {
    const Prediction prediction = kept.fit.predict(layers, monitor);
    result = public_result(prediction, allocate_new_nodes(kept.fit.trace(), kept.estimate,
                                                          prediction, monitor.part(0)));
  };
  run_watched(work, options.should_stop, options.progress);
  return result;
}

std::string version() { return PEXSBM_VERSION; }

}  // namespace v2
}  // namespace pexsbm
