#pragma once

// The variation of information (VI) between partitions, in bits.

#include <vector>

#include "analysis/draws/trace.hpp"

namespace pexsbm {

double vi_bits(const Partition& first, const Partition& second);

/// From every draw to a partition of the nodes. Updates one contingency table by the shifts, in
/// integers, so equal draws get exactly equal distances.
std::vector<double> vi_bits_to_draws(const Trace& trace, const Partition& reference,
                                     const Monitor& monitor = {});

}  // namespace pexsbm
