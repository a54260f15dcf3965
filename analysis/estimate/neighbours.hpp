#pragma once

#include "analysis/estimate/vi_objective.hpp"

namespace pexsbm {

/// The merge of two of `groups` and the split of one that cost the least under `objective`, as far
/// as there are any. The splits tried are those that `draws` make most often.
std::vector<Partition> nearest_neighbours(ViObjective& objective, const Partition& groups,
                                          const WeightedDraws& draws, const Monitor& monitor);

}  // namespace pexsbm
