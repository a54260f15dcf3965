#pragma once

#include <set>

#include "analysis/figures/canvas.hpp"

namespace pexsbm {

/// The groups on which the chains do not all agree. Every figure marks them alike.
using Doubts = std::set<int>;

inline const Canvas::LegendEntry doubt_legend{"group in doubt", "#f5b887"};

}  // namespace pexsbm
