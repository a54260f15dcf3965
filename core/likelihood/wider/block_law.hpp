// One block of a wider model. It has up to two parts, each with a conjugate prior.
//
// The *count* of a pair is Bernoulli(p) with p ~ Beta(a, b), or Poisson(d_u d_v eta) with
// eta ~ Gamma(a, b). The *value* of an edge is negative binomial with a beta prior, or normal with
// a normal-inverse-gamma one. A WeightScale turns weights into values.
#pragma once

#include <span>
#include <vector>

#include "core/random/random.hpp"
#include "core/support/grid.hpp"

namespace pexsbm {

enum class CountLaw { none, bernoulli, poisson };
enum class ValueLaw { none, negative_binomial, normal };

/// What some pairs add to a block.
struct WiderSums {
  double count = 0;
  double edges = 0;
  double sum = 0;  ///< Of the edges' values.
  double squares = 0;
  double unobserved = 0;  ///< The sum of d_u d_v over those that were not observed.

  WiderSums operator+(const WiderSums& other) const {
    return {count + other.count, edges + other.edges, sum + other.sum, squares + other.squares,
            unobserved + other.unobserved};
  }
  WiderSums operator-(const WiderSums& other) const {
    return {count - other.count, edges - other.edges, sum - other.sum, squares - other.squares,
            unobserved - other.unobserved};
  }
  WiderSums& operator+=(const WiderSums& other) { return *this = *this + other; }
};

/// Many blocks, with an array for each sum. Empty blocks pad it to a whole number of vectors.
class BlockRow {
 public:
  /// `block(i)` gives the sum of d_u d_v over all of a block's pairs, and its WiderSums.
  void fill(int blocks, bool with_values, const auto& block) {
    size_ = blocks;
    if (planes_.columns() < width()) planes_.assign(5, 2 * width());
    const auto write = [first = planes_[0], stride = std::ptrdiff_t{planes_.columns()},
                        with_values](int i, double pairs, const WiderSums& sums) {
      first[i] = pairs - sums.unobserved;
      first[stride + i] = sums.count;
      if (!with_values) return;
      first[2 * stride + i] = sums.edges;
      first[3 * stride + i] = sums.sum;
      first[4 * stride + i] = sums.squares;
    };
    for (int i = 0; i < blocks; ++i) {
      const auto& [pairs, sums] = block(i);
      write(i, pairs, sums);
    }
    for (int i = blocks; i < width(); ++i) write(i, 0, {});
  }

  int size() const { return size_; }
  /// With the padding.
  int width() const { return (size_ + 3) / 4 * 4; }
  /// The sum of d_u d_v over each block's observed pairs.
  const double* exposures() const { return planes_[0]; }
  const double* counts() const { return planes_[1]; }
  const double* edges() const { return planes_[2]; }
  const double* sums() const { return planes_[3]; }
  const double* squares() const { return planes_[4]; }

 private:
  Grid<double> planes_;
  int size_ = 0;
};

/// A draw of a block's parameters.
struct BlockParameters {
  double rate = 0;       ///< eta, or the odds p / (1 - p).
  double location = 0;   ///< The normal's mean, or the negative binomial's mean over its size.
  double precision = 0;  ///< Of the normal.
};

/// The posterior of a block, or its prior if it has no pair. The arguments are as in BlockLaw.
struct BlockPosterior {
  double a, b;
  double mean, kappa, shape, scale;
};

/// The prior of the blocks of one class and relation, with the likelihood raised to `power`.
struct BlockLaw {
  CountLaw counts = CountLaw::none;  ///< With none, every pair has a value.
  ValueLaw values = ValueLaw::none;
  double power = 1;
  double a = 1;
  double b = 1;
  // For normal values, variance ~ InverseGamma(shape, scale) and the block's mean is
  // Normal(mean, variance / kappa). For negative binomial ones, the probability of a success is
  // Beta(shape, scale), and a value counts the failures before `size` successes.
  double mean = 0;
  double kappa = 1;
  double shape = 1;
  double scale = 1;
  double size = 1;
  /// log Gamma(a + count) for the first whole counts. It may be empty, and must be at other powers.
  std::span<const double> log_gammas = {};
  double log_b = 0;
  double count_constant = 0;
  double value_constant = 0;

  /// Sets the last three members from the others.
  BlockLaw normalised() const;

  /// With the parameters integrated out, and without the terms that no partition changes.
  double log_marginal(double pairs, const WiderSums& sums) const;
  /// Its part for the values alone.
  double log_marginal_of_values(double pairs, const WiderSums& sums) const;
  /// The whole of it for a row. `out` must have room for its padding.
  void log_marginals(const BlockRow& row, double* out) const;
  /// The sum over a row of one part of the log marginal.
  double log_marginal_of_counts(const BlockRow& row) const;
  double log_marginal_of_values(const BlockRow& row) const;

  BlockPosterior posterior(double pairs, const WiderSums& sums) const;
  BlockParameters draw(const BlockPosterior& posterior, Random& random) const;
  /// Parameters near the posterior's mean.
  BlockParameters typical(const BlockPosterior& posterior) const;
};

}  // namespace pexsbm
