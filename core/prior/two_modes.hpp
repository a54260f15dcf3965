#pragma once

#include "core/prior/prior.hpp"

namespace pexsbm {

/// The product of one prior for each mode. It gives no weight to a group of the other mode.
std::unique_ptr<Prior> prior_of_two_modes(const PriorSettings& settings, const Network& network);

/// The sizes of the layers that have nodes of this mode.
std::vector<int> layer_sizes_of_mode(const Network& network, int mode);

}  // namespace pexsbm
