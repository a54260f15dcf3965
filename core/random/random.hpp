#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace pexsbm {

/// A random stream: Blackman and Vigna's xoshiro256++, whose 32 bytes of state keep checkpoints
/// small. Distributions come from Boost.Random, since those of `std::` differ between libraries.
class Random {
 public:
  using result_type = std::uint64_t;
  using State = std::array<std::uint64_t, 4>;

  explicit Random(std::uint64_t seed);
  explicit Random(const State& state) : state_(state) {}
  const State& state() const { return state_; }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  [[gnu::always_inline]] result_type operator()() {
    auto& [a, b, c, d] = state_;
    const result_type result = std::rotl(a + d, 23) + a;
    const result_type shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// In (0, 1), both ends excluded.
  [[gnu::always_inline]] double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>((*this)() >> 12U)) + 0.5) * 0x1p-52;
  }
  /// From 0 to `count` - 1.
  int below(int count) { return static_cast<int>(uniform() * count); }
  double normal();
  double gamma(double shape);
  /// The logarithm of a gamma variate, finite for shapes at which the variate underflows.
  double log_of_gamma(double shape);
  double poisson(double mean);
  /// An index, with probability proportional to its weight.
  int choose(std::span<const double> weights);

  template <class Range>
  void shuffle(Range&& items) {
    for (int i = static_cast<int>(items.size()) - 1; i > 0; --i) {
      std::swap(items[i], items[below(i + 1)]);
    }
  }

 private:
  State state_;
};

/// Where in a study a stream is used. A network's streams leave `method` empty, so that every
/// method meets the same networks.
struct StreamKey {
  std::uint64_t seed = 1;
  std::string data;
  int size = 0;
  int replicate = 1;
  std::string method;

  Random stream(std::string_view purpose, int chain = 0) const;
  bool operator==(const StreamKey&) const = default;
};

}  // namespace pexsbm
