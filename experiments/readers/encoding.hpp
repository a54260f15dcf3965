#pragma once

#include <string>
#include <string_view>

#include "experiments/readers/source.hpp"

namespace pexsbm::reading {

/// UTF-8, UTF-16, UTF-32 or Windows-1252 as UTF-8 with \n line ends and no byte-order mark.
std::string decode(std::string bytes, Source& source);

void append_utf8(std::string& text, char32_t code);

/// Joins Latin letters and the separate accents that macOS writes after them, as Unicode's NFC.
std::string compose_accents(std::string_view text);

}  // namespace pexsbm::reading
