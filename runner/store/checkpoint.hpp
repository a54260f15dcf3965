#pragma once

#include "core/sampler/chain.hpp"
#include "runner/store/fit_record.hpp"

namespace pexsbm {

/// A chain in mid-run: where it is and what it has drawn.
struct Checkpoint {
  ChainState state;
  ChainDraws draws;
};

/// The bytes, not yet sealed.
std::string encode_checkpoint(const Checkpoint& checkpoint);
/// Throws std::runtime_error for bytes that end early or late.
Checkpoint decode_checkpoint(std::string_view bytes);

}  // namespace pexsbm
