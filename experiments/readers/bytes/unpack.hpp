#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// The member that makes a zip file a workbook.
inline constexpr const char* workbook_part = "xl/workbook.xml";

std::string read_bytes(const std::filesystem::path& file);

/// Undoes gzip, and takes one member from a zip file that is no workbook: by preference one of the
/// space-separated `preferred` names, with any extension. Refuses other binary formats by name.
std::string unpack(std::string bytes, std::string_view preferred, Source& source);

}  // namespace pexsbm::reading
