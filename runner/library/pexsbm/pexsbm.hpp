#pragma once

// The library's whole public interface. Programs written against it keep compiling: later releases
// only add members, at the end of a struct and with defaults. They must be built again for each.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define PEXSBM_EXPORT __attribute__((visibility("default")))

namespace pexsbm {

struct WeightedEdge {
  int source = 0;  ///< Nodes count from 0.
  int target = 0;
  double weight = 1;
};

struct NodePair {
  int source = 0;
  int target = 0;
  int relation = 0;
};

/// A network without self-loops. A pair that is not listed has weight 0.
struct LayeredNetwork {
  std::vector<int> layers;  ///< Any number for each node; equal numbers are one layer.
  std::vector<WeightedEdge> edges;
  /// Or "directed", "bipartite" or "two-role". A two-role fit's results have each node twice: the
  /// senders, and then the receivers.
  std::string structure = "undirected";
  std::vector<int> modes = {};  ///< 1 or 2 for each node, if bipartite.
  int relations = 1;
  std::vector<int> edge_relations = {};        ///< From 0, for each edge, if there are several.
  std::vector<int> undirected_relations = {};  ///< Where the others are directed.
  std::vector<NodePair> unobserved = {};
};

/// An int that knows whether it was set, since its default adapts to the other options.
struct AdaptiveInt {
  AdaptiveInt(int number, bool is_chosen = true) : value(number), is_given(is_chosen) {}
  operator int() const { return value; }
  AdaptiveInt& operator+=(int number) { return *this = value + number; }
  AdaptiveInt& operator-=(int number) { return *this = value - number; }
  AdaptiveInt& operator*=(int number) { return *this = value * number; }
  AdaptiveInt& operator/=(int number) { return *this = value / number; }

  int value;
  bool is_given;
};

/// Names, values and defaults are those of `pexsbm fit --sweeps 10000`, which gives the same
/// results.
struct FitOptions {
  std::string prior = "hdp";
  std::map<std::string, std::string> prior_parameters = {};  ///< {"theta", "gamma:5,10"}
  std::string edges = "binary";
  std::map<std::string, std::string> edge_parameters = {};  ///< {"a", "0.5"}
  std::string sampler = "auto";
  std::string init = "spread";
  std::string estimate = "vi";
  AdaptiveInt chains{4, false};  ///< Unless it is set, an `effort` may make a pool of many more.
  int sweeps = 10000;            ///< Counts the burn-in.
  AdaptiveInt burn_in{2000, false};  ///< Unless it is set, it shortens where the sweeps are few.
  int thin = 1;
  std::uint64_t seed = 1;
  int threads = 1;
  bool keep_draws = false;
  bool keep_similarity = true;
  int max_groups = 0;  ///< Of the estimate. 0 is `auto`: 20 for "bound", and no limit for "vi".
  bool keep_traces = false;     ///< Fills `traces` and `hyperparameters`.
  bool keep_posterior = false;  ///< Keeps the compressed draws, which `predict` needs.
  /// A larger `similarity` is left out, with a note. The default allows 16,384 nodes.
  std::size_t max_similarity_bytes = std::size_t{1} << 31U;
  // Both are called every 20 ms or so, and only on the thread that called `fit`. An exception from
  // either stops the work and passes through.
  std::function<bool()> should_stop = {};     ///< If it returns true, `fit` throws FitStopped.
  std::function<void(double)> progress = {};  ///< Is given the share done, which rises to 1.
  /// Above 0, as `--sweeps auto --effort X`: `sweeps` is not read. 1 is the default of `pexsbm
  /// fit`.
  double effort = 0;
  double hide = 0;  ///< The share of the pairs to hide, for `hidden_auc` and `hidden_log_score`.
  // Each of these four that is left empty is not given. So the model is "auto".
  std::string model = {};
  std::string block_prior = {};
  std::string degrees = {};
  std::string weights = {};  ///< If `edges` is left as "binary", this implies it.
  bool use_layers = true;
};

/// A draw on the edge of the 95% credible ball.
struct CredibleBound {
  std::vector<int> groups = {};
  double distance = 0;  ///< The VI to the estimate, in bits.
};

/// A row of unobserved.csv.
struct PredictedPair {
  int source = 0;
  int target = 0;
  int relation = 0;
  double probability = 0;  ///< Of a weight above 0.
  double mean = 0;
};

struct KeptPosterior;

/// Matrices are stored row after row.
struct FitResult {
  std::vector<int> groups;                 ///< The estimate, from 1 in order of appearance.
  std::map<std::string, double> measures;  ///< Named as the columns of replicates.csv.
  std::string warning;                     ///< Why not to trust the draws; empty if they pass.
  std::vector<double> similarity;          ///< Nodes by nodes, if kept.
  std::vector<std::uint16_t> draws;        ///< Chains by draws by nodes, if kept.
  /// Chains by draws, if kept: `log_likelihood`, `lp` and `groups`, and for the burn-in
  /// `warmup_log_likelihood` and `warmup_lp`.
  std::map<std::string, std::vector<double>> traces = {};
  /// Likewise for each parameter of the prior, such as `theta`, and for each that the likelihood
  /// learns.
  std::map<std::string, std::vector<double>> hyperparameters = {};
  CredibleBound horizontal_bound = {};      ///< The farthest draw in the ball.
  CredibleBound upper_vertical_bound = {};  ///< The farthest of those with the fewest groups.
  CredibleBound lower_vertical_bound = {};  ///< The farthest of those with the most.
  /// Relations by groups by groups: mean weights from the row's to the column's, given the
  /// estimate. Not a number between two groups of one mode.
  std::vector<double> block_means = {};

  /// On a near tie, `max_groups`, unreliable scores and anything left out.
  std::vector<std::string> notes = {};
  std::shared_ptr<const KeptPosterior> posterior = {};
  int chains = 0;
  // For each node, as in certainty.csv. A runner-up of 0 is a group that the estimate lacks, and a
  // node that never leaves its group has that.
  std::vector<double> probability = {};
  std::vector<int> runner_up = {};
  std::vector<double> chain_gap = {};
  std::vector<PredictedPair> unobserved = {};  ///< With the hidden pairs.
  /// With corrected degrees, as in propensities.csv: for each relation a row with all nodes, and
  /// for a directed one two, out and then in.
  std::vector<double> propensities = {};
  std::string model = {};   ///< As in models.csv: "paper", "learnt+corrected" and so on.
  std::string misfit = {};  ///< What the model misses; empty unless the measure `misfit` is 1.
};

struct PredictOptions {
  std::function<bool()> should_stop = {};  ///< As in FitOptions.
  std::function<void(double)> progress = {};
  std::vector<int> modes = {};  ///< Of the new nodes, if the network is bipartite.
};

/// Each matrix has a row for each new node, and a column for each old node and then each new one.
/// `probability` and `mean` repeat those rows for each relation, and for a directed one twice: the
/// arcs from the new nodes, and then those to them. They are 0 within a mode.
struct PredictResult {
  std::vector<int> groups = {};  ///< Of the old nodes, which keep theirs, and then of the new.
  std::vector<double> similarity = {};
  std::vector<double> probability = {};  ///< Of a weight above 0.
  std::vector<double> mean = {};
};

class PEXSBM_EXPORT FitStopped : public std::runtime_error {
 public:
  FitStopped() : std::runtime_error("stopped on request") {}
};

/// Throws std::invalid_argument for a bad network or option. Safe to call from many threads.
PEXSBM_EXPORT FitResult fit(const LayeredNetwork& network, const FitOptions& options = {});

/// As `pexsbm predict`, for up to 5,000 new nodes. Their layers are numbered as the network's were,
/// and may be new. Throws std::invalid_argument without `keep_posterior`, or for the esbm prior.
PEXSBM_EXPORT PredictResult predict(const FitResult& fitted, const std::vector<int>& new_layers,
                                    const PredictOptions& options = {});

PEXSBM_EXPORT std::string version();

}  // namespace pexsbm
