#pragma once

#include <stdexcept>

namespace pexsbm {

/// Something the user supplied is wrong. The message names the cause and, for a file, reads
/// "FILE:LINE: cause". The program ends with status 2.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace pexsbm
