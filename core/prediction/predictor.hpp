#pragma once

#include <memory>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/prior/prior.hpp"

namespace pexsbm {

class ConditionalChain;

/// One posterior draw as it is stored.
struct DrawView {
  std::span<const Label> groups;
  std::span<const Label> subgroups;
  std::span<const double> prior_values;          ///< As `Chain::parameters`.
  const ConditionalChain* parameters = nullptr;  ///< Under a wider model, the rest of the draw.
};

/// A draw turned back into the counts that prediction reads.
class DrawCounts {
 public:
  /// `layer_count` includes layers that only new nodes have. Throws InputError for a prior that is
  /// not projective.
  DrawCounts(const Network& network, const Likelihood& likelihood, const PriorSettings& prior,
             int layer_count);
  void load(const DrawView& draw);

  const Network& network() const { return network_; }
  /// At the draw's learnt values.
  const Likelihood& likelihood() const { return at_learnt_ ? *at_learnt_ : likelihood_; }
  const Prior& prior() const { return *prior_; }
  const PartitionState& partition() const { return partition_; }
  /// A draw has the first under the paper's models, and the second under a wider one.
  const BlockSums<PairSums>& sums() const { return sums_; }
  const ConditionalChain* parameters() const { return parameters_; }
  /// Whether the last draw's groups or learnt values differ from those of the one before.
  bool has_new_blocks() const { return has_new_blocks_; }

 private:
  const Network& network_;
  const Likelihood& likelihood_;
  std::unique_ptr<Prior> prior_;
  PartitionState partition_;
  Partition counted_;
  BlockSums<PairSums> sums_;
  std::unique_ptr<Likelihood> at_learnt_;
  const ConditionalChain* parameters_ = nullptr;
  bool has_new_blocks_ = true;
};

/// A row for each new node, and a column for each old node and then each new one. `probability`
/// and `mean` have those rows once for each channel, and 0 for two nodes of one mode.
struct Prediction {
  Grid<double> similarity;
  Grid<double> probability;  ///< Of a weight above 0.
  Grid<double> mean;

  int new_nodes() const { return similarity.rows(); }
  int old_nodes() const { return similarity.columns() - similarity.rows(); }
};

/// Averages over draws the co-clustering probabilities of Proposition 1 and Theorem 1, and the
/// expected weight of each new dyad, summed in closed form over the new nodes' groups. New nodes of
/// a layer are exchangeable, so the work grows with their layers and not with their number.
class Predictor {
 public:
  /// `new_layers` are numbered as the network numbers its own.
  Predictor(const Network& network, const std::vector<int>& new_layers);
  void add(const DrawCounts& draw);
  Prediction result() const;

 private:
  struct ChannelSums {
    Grid<PairPrediction> with_old;
    Grid<PairPrediction> with_new;
    Grid<PairPrediction> of_blocks;  ///< The last row and column are a new group's.
    PairPrediction of_two_new_groups;
    Grid<PairPrediction> to_old_nodes;  ///< By old node and group, if degrees are corrected.
  };

  void tabulate_blocks(const DrawCounts& draw);
  void tabulate_wider_blocks(const ConditionalChain& parameters);
  void add_old_nodes(const DrawCounts& draw, int kind);
  void add_pair(const DrawCounts& draw, int kind, int other_kind);
  void add_pair_of_two_modes(const DrawCounts& draw, int kind, int other_kind);

  const Network& network_;
  std::vector<int> layers_;   ///< The distinct layers of the new nodes.
  std::vector<int> kind_of_;  ///< For each new node, an index into `layers_`.
  Grid<double> similarity_to_old_;
  Grid<double> similarity_to_new_;
  std::vector<ChannelSums> channels_;
  std::vector<double> weights_;
  double draws_ = 0;
};

}  // namespace pexsbm
