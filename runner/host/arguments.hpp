#pragma once

#include "runner/cli/flags.hpp"
#include "runner/host/host.hpp"

namespace pexsbm::host {

/// The command line that a call stands for. It takes the call's objects, and settles how they bear
/// on one another.
Arguments arguments_of(Call& call, const std::string& operand);

}  // namespace pexsbm::host
