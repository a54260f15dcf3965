#pragma once

#include <string>
#include <string_view>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// UTF-8, UTF-16, UTF-32 or Windows-1252 as UTF-8 with \n line ends and no byte-order mark.
std::string decode(std::string bytes, Source& source);

}  // namespace pexsbm::reading
