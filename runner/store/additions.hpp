#pragma once

#include <string>
#include <string_view>

namespace pexsbm {

/// A fit's `bytes`, with every group, dataset, link and attribute that a user added to the
/// `earlier` file of that fit. Throws std::runtime_error if one of them cannot be copied.
std::string with_additions(std::string bytes, std::string_view earlier);

}  // namespace pexsbm
