#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "analysis/prediction/new_nodes.hpp"
#include "core/control/worker.hpp"
#include "core/support/registry.hpp"
#include "pexsbm/pexsbm.hpp"
#include "runner/library/networks.hpp"
#include "runner/library/results.hpp"
#include "runner/services/fit_dataset.hpp"

namespace pexsbm {
namespace {

void set_parameters(Options& options, const std::vector<Parameter>& declared,
                    const std::string& owner, const std::map<std::string, std::string>& texts) {
  for (const auto& [name, text] : texts) {
    if (entry_named(declared, name) == nullptr)
      throw InputError(fmt::format("{} does not apply to {}", name, owner));
    options.parse(option_named(name), text);
  }
}

Options options_of(const FitOptions& given, const LayeredNetwork& network) {
  Options options;
  options.set("structure", network.structure);
  options.set("hide", given.hide);
  options.set("prior", given.prior);
  if (given.weights.empty() || given.edges != "binary") options.set("edges", given.edges);
  options.set("use_layers", given.use_layers);
  if (!given.model.empty()) options.set("model", given.model);
  if (!given.block_prior.empty()) options.set("block_prior", given.block_prior);
  if (!given.degrees.empty()) options.set("degrees", given.degrees);
  if (!given.weights.empty()) options.set("weights", given.weights);
  set_parameters(options, prior_of(options).kind().parameters, given.prior, given.prior_parameters);
  const LikelihoodSettings edges = ModelMethod::from(options).simplest().edges;
  set_parameters(options, edges.declared(), edges.weights ? given.weights : edges.name,
                 given.edge_parameters);
  options.set("sampler", given.sampler);
  options.set("init", given.init);
  options.set("estimate", given.estimate);
  options.set("seed", given.seed);
  options.set_count("thin", given.thin);
  options.set_count("threads", given.threads);
  if (given.chains.is_given) options.set_count("chains", given.chains.value);
  if (given.burn_in.is_given) options.set_count("burn_in", given.burn_in.value);
  if (given.max_groups != 0) options.set_count("max_groups", given.max_groups);
  given.effort == 0 ? options.set_count("sweeps", given.sweeps)
                    : options.set("effort", given.effort);
  return options;
}

/// Runs `work`, and calls the two functions of a user's `options` on this thread only.
template <class UsersOptions>
void run_for_user(const UsersOptions& options,
                  const std::function<void(const Monitor&)>& work) try {
  if (!options.should_stop && !options.progress) return work({});
  std::atomic<double> done = 0;
  const auto watched = [&](const std::function<bool()>& should_stop) {
    work({should_stop, [&](double share) { done += share; }});
  };
  const auto poll = [&] {
    if (options.progress) options.progress(std::min(done.load(), 1.0));
    if (options.should_stop && options.should_stop()) throw FitStopped();
  };
  if (options.should_stop && options.should_stop()) throw FitStopped();
  TaskQueue unused;
  if (const std::exception_ptr failure = run_on_worker(watched, poll, unused))
    std::rethrow_exception(failure);
  if (options.progress) options.progress(1);
} catch (const InputError& error) {
  throw InputError(spelt(error.what(), as_member));
}

}  // namespace

struct KeptPosterior {
  Fit fit;
  Partition estimate;
  std::vector<int> layers;  ///< As the user numbered them.
  StructureKind structure;
};

FitResult fit(const LayeredNetwork& network, const FitOptions& options) {
  FitResult result;
  run_for_user(options, [&](const Monitor& monitor) {
    const Options given = options_of(options, network);
    const DatasetFit job(dataset_of(network, *given.get<StructureKind>("structure")), given);
    SummarisedFit summarised = job.run(options.threads, monitor.part(1 / job.most_work()));
    result = public_result(summarised, options, monitor.part(0));
    if (!options.keep_posterior) return;
    result.posterior = std::make_shared<KeptPosterior>(
        KeptPosterior{std::move(summarised.fit), summarised.summary.estimate, network.layers,
                      *given.get<StructureKind>("structure")});
  });
  return result;
}

PredictResult predict(const FitResult& fitted, const std::vector<int>& new_layers,
                      const PredictOptions& options) {
  if (!fitted.posterior) throw InputError("prediction needs a fit made with keep_posterior");
  const KeptPosterior& kept = *fitted.posterior;
  const std::vector<int> layers =
      new_layers_in(kept.layers, kept.structure, new_layers, options.modes);
  check_new_node_count(kept.estimate.size(), layers.size());
  PredictResult result;
  run_for_user(options, [&](const Monitor& monitor) {
    const Prediction prediction = kept.fit.predict(layers, monitor);
    result = public_result(prediction, allocate_new_nodes(kept.fit.trace(), kept.estimate,
                                                          prediction, monitor.part(0)));
  });
  return result;
}

std::string version() { return PEXSBM_VERSION; }

}  // namespace pexsbm
