#pragma once

namespace pexsbm {

/// In bytes, as `ulimit -v` counts them. 0 on a system that does not say.
double address_space_in_use();

/// The most bytes that this process could yet allocate, under its limits, those of its control
/// groups and the machine's memory. What other processes use at the moment is not counted.
double usable_memory();

}  // namespace pexsbm
