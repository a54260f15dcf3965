#pragma once

#include "analysis/report/report.hpp"
#include "analysis/summary/fit.hpp"

namespace pexsbm {

struct PredictionRequest {
  const Fit& fit;
  Partition estimate;
  Measures measures;
  std::string title;
  std::string method;
  StreamKey key;
  NodeTable nodes;                       ///< The fit's, then the new ones.
  std::optional<Dataset> observed = {};  ///< On the same nodes.
  bool similarity = false;               ///< Give similarity.csv whatever its size.
};

/// Throws InputError for a fit that cannot predict.
Report prediction_report(const PredictionRequest& request);

}  // namespace pexsbm
