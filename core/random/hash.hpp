#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <string_view>

namespace pexsbm {

/// The SplitMix64 output function: a bijection in which every bit affects every other.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// An order-sensitive hash that is the same on every machine. Streams and stored fingerprints
/// depend on it, so it must never change.
class Hash {
 public:
  template <std::integral Integer>
  Hash& add(Integer value) {
    state_ = scramble(state_ ^ scramble(static_cast<std::uint64_t>(value)));
    return *this;
  }
  Hash& add(double value) { return add(std::bit_cast<std::uint64_t>(value)); }
  Hash& add(std::string_view text) {
    add(text.size());
    for (const char letter : text) add(static_cast<unsigned char>(letter));
    return *this;
  }
  std::uint64_t value() const { return state_; }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace pexsbm
