#pragma once

#include "experiments/readers/raw_network.hpp"
#include "experiments/readers/tables/matrix_layout.hpp"

namespace pexsbm::reading {

/// A matrix with one mode down and the other across. Unless it `is_said_to_be` one, it is refused
/// where it could be a damaged square matrix, or another kind of table.
RawNetwork parse_two_mode_matrix(const Sheet& sheet, const MatrixLayout& layout, bool is_said_to_be,
                                 const ReadOptions& options, Source& source);

}  // namespace pexsbm::reading
