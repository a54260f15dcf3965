#pragma once

#include <string>

#include "core/model/dataset.hpp"

namespace pexsbm {

/// Its nodes, edges and layers, and then whatever sets it apart from a plain network.
std::string describe(const Dataset& data);

}  // namespace pexsbm
