// Loops that use the processor's widest vectors, and whose results do not depend on that width.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "core/numeric/widest.hpp"

namespace pexsbm {

/// As `with_wide_vectors`, with AVX-512 too.
template <class Action>
auto with_widest_vectors(const Action& action) {
  static const InstructionSet best = best_instruction_set();
#if defined(__x86_64__)
  if (best == InstructionSet::avx512) return with_avx512(action);
#endif
  return with_wide_vectors(action, best);
}

/// Calls `visit(i)` for each i below `count`. No call may depend on another, and `visit` should
/// capture by value, so that its stores cannot seem to change what it reads.
template <class Visit>
void for_each_in_vectors(std::ptrdiff_t count, const Visit& visit) {
  with_widest_vectors([&] {
    const Visit copy = visit;
    const std::ptrdiff_t end = count;
#pragma omp simd
    for (std::ptrdiff_t i = 0; i < end; ++i) copy(i);
  });
}

/// The sum of `term(i)` for i below `count`, in a fixed order.
template <class Term>
double sum_in_vectors(std::ptrdiff_t count, const Term& term) {
  constexpr std::ptrdiff_t chunk = 256;
  alignas(64) std::array<double, chunk> terms;  // NOLINT(*-member-init): written before it is read
  std::array<double, widest_vector> lanes{};
  for (std::ptrdiff_t first = 0; first < count; first += chunk) {
    const auto size = static_cast<int>(std::min(chunk, count - first));
    for_each_in_vectors(size,
                        [=, out = terms.data()](std::ptrdiff_t i) { out[i] = term(first + i); });
    std::fill(terms.begin() + size, terms.begin() + padded(size), 0.0);
    for (int i = 0; i < size; i += widest_vector) {
      for (int lane = 0; lane < widest_vector; ++lane) lanes[lane] += terms[i + lane];
    }
  }
  return ((lanes[0] + lanes[1]) + (lanes[2] + lanes[3])) +
         ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
}

}  // namespace pexsbm
