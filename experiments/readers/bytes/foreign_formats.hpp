#pragma once

// Formats that are not read. Each is refused by name, with a way to convert it.

#include <string_view>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// For those that their content does not give away.
void refuse_by_extension(const Source& source);
void refuse_foreign_bytes(std::string_view bytes, const Source& source);
/// `head` is the start of a text after its comments, in lower case.
void refuse_foreign_text(std::string_view head, const Source& source);

}  // namespace pexsbm::reading
