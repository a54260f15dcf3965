// Programs that were linked with release 0.1 call these, with the structs as they were then.

#include "pexsbm/pexsbm.hpp"

namespace pexsbm::v1 {

struct WeightedEdge {
  int source, target;
  double weight;
};

struct LayeredNetwork {
  std::vector<int> layers;
  std::vector<WeightedEdge> edges;
};

struct FitOptions {
  std::string prior;
  std::map<std::string, std::string> prior_parameters;
  std::string edges;
  std::map<std::string, std::string> edge_parameters;
  std::string sampler, init, estimate;
  int chains, sweeps, burn_in, thin;
  std::uint64_t seed;
  int threads;
  bool keep_draws, keep_similarity;
};

struct FitResult {
  std::vector<int> groups;
  std::map<std::string, double> measures;
  std::string warning;
  std::vector<double> similarity;
  std::vector<std::uint16_t> draws;
};

PEXSBM_EXPORT FitResult fit(const LayeredNetwork& network, const FitOptions& given) {
  v2::LayeredNetwork current{network.layers, {}};
  for (const WeightedEdge& edge : network.edges)
    current.edges.push_back({edge.source, edge.target, edge.weight});
  v2::FitResult result =
      v2::fit(current,
              {given.prior, given.prior_parameters, given.edges, given.edge_parameters,
               given.sampler, given.init, given.estimate, given.chains, given.sweeps, given.burn_in,
               given.thin, given.seed, given.threads, given.keep_draws, given.keep_similarity});
  return {std::move(result.groups), std::move(result.measures), std::move(result.warning),
          std::move(result.similarity), std::move(result.draws)};
}

PEXSBM_EXPORT std::string version() { return v2::version(); }

}  // namespace pexsbm::v1
