#pragma once

namespace pexsbm {

/// Call first, with the name that the program was started by. It tunes the allocator, and frees the
/// program and its children from any binding of threads that the environment asks of OpenMP.
void prepare_process(const char* started_as);

}  // namespace pexsbm
