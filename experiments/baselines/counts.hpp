#pragma once

#include <string>
#include <utility>

#include "core/model/parameters.hpp"

namespace pexsbm {

/// Declares a whole number from `least` up to, but not including, `limit`.
inline Parameter count_parameter(std::string name, double fallback, double least, double limit) {
  return {.name = std::move(name),
          .fallback = fallback,
          .lower = least,
          .upper = limit,
          .lower_allowed = true,
          .whole = true};
}

inline int count_setting(const Parameters& parameters, const std::string& name) {
  return static_cast<int>(number(parameters, name));
}

}  // namespace pexsbm
