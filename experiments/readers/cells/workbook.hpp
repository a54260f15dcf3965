#pragma once

#include <string_view>

#include "experiments/readers/cells/sheet.hpp"

namespace pexsbm::reading {

/// The sheet of an .xlsx file that has one of the space-separated `preferred` names, or else the
/// first visible one. Lines are the sheet's row numbers.
Sheet read_worksheet(std::string_view bytes, std::string_view preferred, Source& source);

}  // namespace pexsbm::reading
