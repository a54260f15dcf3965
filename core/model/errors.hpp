#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace pexsbm {

/// Something the user supplied is wrong. The message names the cause and, for a file, reads
/// "FILE:LINE: cause". The program ends with status 2.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

inline std::string cause_of(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace pexsbm
