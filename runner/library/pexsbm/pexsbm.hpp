#pragma once

// The library's whole public interface. Programs written against it keep compiling: later releases
// only add members, at the end of a struct and with defaults.

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#define PEXSBM_EXPORT __attribute__((visibility("default")))

namespace pexsbm {
inline namespace v1 {

struct WeightedEdge {
  int source = 0;  ///< Nodes count from 0.
  int target = 0;
  double weight = 1;
};

/// An undirected network without self-loops. A pair that is not listed has weight 0.
struct LayeredNetwork {
  std::vector<int> layers;  ///< Any number for each node; equal numbers are one layer.
  std::vector<WeightedEdge> edges;
};

/// Names, values and defaults are those of `pexsbm fit`, which gives the same results.
struct FitOptions {
  std::string prior = "hdp";
  std::map<std::string, std::string> prior_parameters = {};  ///< {"theta", "gamma:5,10"}
  std::string edges = "binary";
  std::map<std::string, std::string> edge_parameters = {};  ///< {"a", "0.5"}
  std::string sampler = "auto";
  std::string init = "spread";
  std::string estimate = "vi";
  int chains = 4;
  int sweeps = 10000;  ///< Counts the burn-in.
  int burn_in = 2000;
  int thin = 1;
  std::uint64_t seed = 1;
  int threads = 1;
  bool keep_draws = false;
  bool keep_similarity = true;
};

struct FitResult {
  std::vector<int> groups;                 ///< The estimate, from 1 in order of appearance.
  std::map<std::string, double> measures;  ///< Named as the columns of replicates.csv.
  std::string warning;                     ///< Why not to trust the draws; empty if they pass.
  std::vector<double> similarity;          ///< Nodes by nodes, if kept.
  std::vector<std::uint16_t> draws;        ///< Chains by draws by nodes, if kept.
};

/// Throws std::invalid_argument for a bad network or option. Safe to call from many threads.
PEXSBM_EXPORT FitResult fit(const LayeredNetwork& network, const FitOptions& options = {});

PEXSBM_EXPORT std::string version();

}  // namespace v1
}  // namespace pexsbm
