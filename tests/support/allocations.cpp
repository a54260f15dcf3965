#include "tests/support/allocations.hpp"

#include <omp.h>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {
thread_local long allocation_count = 0;
std::atomic<bool> fails_in_parallel = false;
}  // namespace

long pexsbm::testing::allocations_so_far() { return allocation_count; }

void pexsbm::testing::fail_next_parallel_allocation() { fails_in_parallel = true; }

#ifndef __SANITIZE_ADDRESS__
void* operator new(std::size_t size) {
  ++allocation_count;
  if (fails_in_parallel && omp_get_level() > 0 && fails_in_parallel.exchange(false))
    throw std::bad_alloc();
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  ++allocation_count;
  void* memory = nullptr;
  if (::posix_memalign(&memory, static_cast<std::size_t>(alignment), size) != 0)
    throw std::bad_alloc();
  return memory;
}
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
#endif
