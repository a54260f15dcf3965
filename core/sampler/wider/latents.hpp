#pragma once

#include <vector>

namespace pexsbm {

/// The latent variables of a wider model. A chain gives starting values to any that are left out.
struct Latents {
  std::vector<double> log_propensities = {};  ///< By channel, and then by node.
  std::vector<double> counts = {};            ///< By edge.
  std::vector<double> values = {};            ///< By edge, for weights that are rounded.
};

}  // namespace pexsbm
