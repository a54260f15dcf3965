#pragma once

// From a Prediction to an allocation of the new nodes and to scores against what was later seen.

#include "analysis/draws/trace.hpp"
#include "analysis/summary/measures.hpp"
#include "core/model/dataset.hpp"
#include "core/prediction/predictor.hpp"

namespace pexsbm {

/// Throws InputError for none, or for more than a Prediction's matrices should hold.
void check_new_node_count(std::size_t old_nodes, std::size_t new_nodes);

/// A group for every node, old then new. The old keep the fit's estimate. Each new one goes where
/// it lowers the paper's bound on the expected VI most, on the augmented similarity matrix.
Partition allocate_new_nodes(const Trace& trace, const Partition& estimate,
                             const Prediction& prediction, const Monitor& monitor = {});

/// The weights of the new nodes' dyads, shaped like a Prediction. The old nodes come first in
/// `all`.
Grid<double> weights_of_new_nodes(const Dataset& all, int old_nodes);

/// How well the probabilities tell the new dyads with a weight above 0 from the rest.
double edge_auc(const Prediction& prediction, const Grid<double>& weights);

/// Sets `edge_auc`, and `edge_mse` and `misallocated` as far as `all` knows the truth.
void score_prediction(const Dataset& all, const Prediction& prediction, const Partition& allocation,
                      Measures& measures);

}  // namespace pexsbm
