#pragma once

#include <string_view>

namespace pexsbm {

/// Reads a fit's file in a child process, and says whether that crashed or hung. HDF5 trusts the
/// lengths in its heap of texts, which has no checksum, so a damaged file without a seal could end
/// the whole run without being named.
bool crashes_hdf5(std::string_view bytes);

}  // namespace pexsbm
