#pragma once

#include <concepts>
#include <string>

namespace pexsbm {

/// "1 fit", "2 fits".
std::string count_noun(std::integral auto count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace pexsbm
