#include "core/random/random.hpp"

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>
#include <numeric>

#include "core/random/hash.hpp"

namespace pexsbm {

Random::Random(std::uint64_t seed) : state_() {
  for (auto& word : state_) word = seed = scramble(seed);
}

double Random::normal() { return boost::random::normal_distribution<double>()(*this); }

double Random::gamma(double shape) {
  return boost::random::gamma_distribution<double>(shape)(*this);
}

double Random::log_of_gamma(double shape) {
  if (shape >= 1) return std::log(gamma(shape));
  const double boosted = std::log(gamma(shape + 1));
  return boosted + std::log(uniform()) / shape;
}

double Random::poisson(double mean) {
  if (mean <= 0) return 0;
  return static_cast<double>(boost::random::poisson_distribution<std::int64_t>(mean)(*this));
}

int Random::choose(std::span<const double> weights) {
  double rest = uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
  int chosen = 0;
  for (int i = 0; i < static_cast<int>(weights.size()) && rest > 0; ++i) {
    if (weights[i] > 0) chosen = i;
    rest -= weights[i];
  }
  return chosen;
}

Random StreamKey::stream(std::string_view purpose, int chain) const {
  Hash hash;
  hash.add(seed).add(data).add(size).add(replicate).add(method).add(chain).add(purpose);
  return Random(hash.value());
}

}  // namespace pexsbm
