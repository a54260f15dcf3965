#pragma once

#include <string>
#include <string_view>

namespace pexsbm::host {

/// A message with its flags written as arguments: edges="counts" for --edges counts, and
/// symmetrize=`yes` for --symmetrize. Text in double quotes and whole command lines stay as they
/// are.
std::string in_words_of_host(std::string_view message, const std::string& yes);

}  // namespace pexsbm::host
