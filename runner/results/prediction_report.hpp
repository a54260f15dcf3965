#pragma once

#include "runner/results/outputs.hpp"

namespace pexsbm {

struct PredictionRequest {
  const LoadedFit& fit;
  NodeTable nodes;                  ///< The fit's, then the new ones.
  std::optional<Dataset> observed;  ///< On the same nodes.
};

/// Predicts, writes the outputs to `directory` and prints the tables. Throws InputError, before
/// anything is written, for a fit that cannot predict.
void write_prediction(const PredictionRequest& request, const fs::path& directory,
                      const OutputOptions& options, Console& console);

}  // namespace pexsbm
