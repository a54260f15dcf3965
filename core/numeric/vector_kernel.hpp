#pragma once

#include <vector>

namespace pexsbm {

/// Arrays that a kernel reads or writes are padded to a multiple of this.
inline constexpr int widest_vector = 8;

constexpr int padded(int count) {
  return (count + widest_vector - 1) / widest_vector * widest_vector;
}

/// Pads `logs`, so that the padding comes out as 0.
inline constexpr double no_weight = -1e300;

/// With x[i] = logs[i] + rows[0][i] + rows[1][i] + ..., writes out[i] = exp(x[i] - max x) for
/// i < count, and 0 where that is below exp(-460). `logs` is overwritten.
using ExponentiateSums = void (*)(double* logs, const double* const* rows, int row_count, int count,
                                  double* out);

/// The kernels that this processor can run, widest last. They perform the same operations on each
/// element, so their results agree to the last bit and draws do not depend on the processor.
const std::vector<ExponentiateSums>& vector_kernels();

}  // namespace pexsbm
