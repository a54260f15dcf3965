#pragma once

#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {

/// Makes the pairs that `listed` gives a weight unobserved: in their relation or, if it names none,
/// in all. `relations` are all those of the network's file, with any that `data` leaves out.
void mark_missing_pairs(const RawNetwork& listed, const std::vector<int>& positions,
                        const std::vector<std::string>& relations, Dataset& data, Source& source);

}  // namespace pexsbm::reading
