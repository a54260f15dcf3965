#pragma once

#include <memory>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/prior/prior.hpp"

namespace pexsbm {

/// One posterior draw as it is stored.
struct DrawView {
  std::span<const Label> groups;
  std::span<const Label> subgroups;
  std::span<const double> prior_values;
};

/// A draw turned back into the counts that prediction reads.
class DrawCounts {
 public:
  /// `layer_count` includes layers that only new nodes have. Throws InputError for a prior that is
  /// not projective.
  DrawCounts(const Network& network, const Likelihood& likelihood, const PriorSettings& prior,
             int layer_count);
  void load(const DrawView& draw);

  const Likelihood& likelihood() const { return likelihood_; }
  const Prior& prior() const { return *prior_; }
  const Seating& seating() const { return seating_; }
  const Grid<Block>& blocks() const { return blocks_; }
  /// Whether the last draw's groups differ from those of the one before.
  bool regrouped() const { return regrouped_; }

 private:
  const Network& network_;
  const Likelihood& likelihood_;
  std::unique_ptr<Prior> prior_;
  Seating seating_;
  Partition counted_;
  Grid<Block> blocks_;
  bool regrouped_ = true;
};

/// A row for each new node, and a column for each old node and then each new one.
struct Prediction {
  Grid<double> similarity;
  Grid<double> probability;  ///< Of a weight above 0.
  Grid<double> mean;
};

/// Averages over draws the co-clustering probabilities of Proposition 1 and Theorem 1, and the
/// expected weight of each new dyad, summed in closed form over the new nodes' groups. New nodes of
/// a layer are exchangeable, so the work grows with their layers and not with their number.
class Predictor {
 public:
  Predictor(int old_nodes, const std::vector<int>& new_layers);
  void add(const DrawCounts& draw);
  Prediction result() const;

 private:
  struct Sums {
    double similarity = 0;
    double probability = 0;
    double mean = 0;
  };

  void tabulate_blocks(const DrawCounts& draw);
  void add_old_nodes(const DrawCounts& draw, int kind);
  void add_pair(const DrawCounts& draw, int kind, int other_kind);

  std::vector<int> layers_;   ///< The distinct layers of the new nodes.
  std::vector<int> kind_of_;  ///< For each new node, an index into `layers_`.
  Grid<Sums> with_old_;
  Grid<Sums> with_new_;
  Grid<Sums> of_blocks_;  ///< The last row and column are a new group's.
  std::vector<double> weights_;
  double draws_ = 0;
};

}  // namespace pexsbm
