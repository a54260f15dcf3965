#pragma once

#include <mutex>

namespace pexsbm {

/// Debian's igraph keeps its error stack, attribute table and generator in globals. Hold this
/// lock around every call, destructors included.
std::mutex& igraph_mutex();

}  // namespace pexsbm
