#pragma once

#include <string>
#include <string_view>

#include "core/sampler/round.hpp"

namespace pexsbm {

/// CSV with a header, a round a row.
std::string rounds_text(const Rounds& rounds);
/// Throws std::runtime_error for any other text.
Rounds parse_rounds(std::string_view text);

}  // namespace pexsbm
