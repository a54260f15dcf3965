#pragma once

#include <optional>

#include "runner/store/fit_record.hpp"

namespace pexsbm {

/// The fit in a file that has no seal, or nothing if its content is damaged. Format 1 has no
/// checksum of its content, so there the parts are checked against each other.
std::optional<FitRecord> verified_fit(std::string_view bytes, int format,
                                      const std::string& source);

}  // namespace pexsbm
