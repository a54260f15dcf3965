#pragma once

#include "runner/engine/engine.hpp"

namespace pexsbm {

/// The bytes, not yet sealed.
std::string encode_checkpoint(const Checkpoint& checkpoint);
/// Throws std::runtime_error for bytes that end early or late.
Checkpoint decode_checkpoint(std::string_view bytes, int format);

}  // namespace pexsbm
