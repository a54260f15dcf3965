#include <algorithm>
#include <exception>

#include "analysis/summary/fit_summary.hpp"
#include "core/model/errors.hpp"
#include "core/sampler/run_chain.hpp"
#include "pexsbm/pexsbm.hpp"

namespace pexsbm {
namespace {

Parameters parse_values(const std::map<std::string, std::string>& texts) {
  Parameters parameters;
  for (const auto& [name, text] : texts) parameters[name] = parse_value(text);
  return parameters;
}

SamplerSettings sampler_of(const FitOptions& options) {
  const SamplerSettings sampler{parse_sampler_kind(options.sampler),
                                parse_start(options.init),
                                options.chains,
                                options.sweeps,
                                options.burn_in,
                                options.thin,
                                parse_estimate_kind(options.estimate)};
  sampler.check();
  if (options.threads < 1) throw InputError("threads must be at least 1");
  return sampler;
}

struct RawDraws {
  Grid<Label> groups;
  std::vector<double> log_likelihoods;
};

RawDraws sample_chains(const Network& network, const Likelihood& likelihood,
                       const PriorSettings& prior, const SamplerSettings& sampler,
                       const StreamKey& key, int threads) {
  RawDraws draws{Grid<Label>(sampler.chains * sampler.draws(), network.size()), {}};
  draws.log_likelihoods.resize(draws.groups.rows());
  std::vector<std::exception_ptr> errors(sampler.chains);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
  for (int index = 0; index < sampler.chains; ++index) {
    try {
      const ChainState start = starting_state(network, prior, sampler.init, key, index);
      const auto chain =
          likelihood.make_chain({network, prior, start, Moves::of(sampler.kind), sampler.burn_in});
      std::vector<Label> subgroups(network.size());
      int row = index * sampler.draws();
      const auto keep = [&](bool is_warmup) {
        if (is_warmup) return;
        chain->seating().write_labels({draws.groups[row], subgroups.size()}, subgroups);
        draws.log_likelihoods[row++] = chain->log_likelihood();
      };
      run_chain(*chain, sampler, keep, [] { return true; });
    } catch (...) {
      errors[index] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
  return draws;
}

}  // namespace

inline namespace v1 {

FitResult fit(const LayeredNetwork& network, const FitOptions& options) {
  if (network.layers.size() < 2) throw InputError("a network needs at least 2 nodes");
  std::vector<Edge> edges;
  edges.reserve(network.edges.size());
  for (const WeightedEdge& edge : network.edges)
    edges.push_back({edge.source, edge.target, edge.weight});
  const Network model(canonical(network.layers), std::move(edges));
  const SamplerSettings sampler = sampler_of(options);
  const auto prior =
      PriorSettings{options.prior, parse_values(options.prior_parameters)}.completed();
  const auto likelihood =
      LikelihoodSettings{options.edges, parse_values(options.edge_parameters)}.make(model);
  const StreamKey key{options.seed, "network", model.size(), 1, prior.name};
  const RawDraws draws = sample_chains(model, *likelihood, prior, sampler, key, options.threads);

  TraceBuilder builder(model.size());
  for (int row = 0; row < draws.groups.rows(); ++row) builder.add(draws.groups.row(row));
  const Trace trace = std::move(builder).finish(sampler.chains);
  FitSummary summary = summarise({trace,
                                  &model,
                                  likelihood.get(),
                                  draws.log_likelihoods,
                                  {},
                                  sampler.estimate,
                                  sampler.max_groups,
                                  key,
                                  options.threads,
                                  /*is_sampled=*/true});

  FitResult result;
  for (const int group : summary.estimate) result.groups.push_back(group + 1);
  for (const MeasureInfo& info : measure_infos()) {
    if (summary.measures.has(info.measure))
      result.measures[info.name] = summary.measures[info.measure];
  }
  result.warning = convergence_problem(summary.measures);
  if (options.keep_draws)
    result.draws.assign(draws.groups.cells().begin(), draws.groups.cells().end());
  if (!options.keep_similarity) return result;
  if (!summary.similarity->has_matrix()) summary.similarity.emplace(trace);
  for (int u = 0; u < model.size(); ++u) {
    for (int v = 0; v < model.size(); ++v)
      result.similarity.push_back(summary.similarity->of_nodes(u, v));
  }
  return result;
}

std::string version() { return PEXSBM_VERSION; }

}  // namespace v1
}  // namespace pexsbm
