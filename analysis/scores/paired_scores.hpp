#pragma once

// Two fits of one network are compared pair by pair, since their terms rise and fall together.

#include "analysis/scores/zero_sample.hpp"

namespace pexsbm {

/// Whether real weights have so many ties, at 0 or elsewhere, that a density cannot describe them.
bool has_many_ties(const Network& network);

/// The pairs on which fits are compared: all that were observed or, in a large network, the edges
/// and a sample of the rest.
class CommonPairs {
 public:
  /// `trace` chooses any sample. With `edges_only`, the pairs of weight 0 do not count.
  CommonPairs(const Trace& trace, const Network& network, bool edges_only = false,
              const Monitor& monitor = {});

  const std::vector<Edge>& pairs() const { return pairs_; }
  bool are_all() const { return are_all_; }

  /// Of some value over all the dyads that the pairs stand for.
  double total(std::span<const double> values) const;
  /// The standard error of the difference between two sums over all dyads, from its spread over
  /// them.
  double spread_of_difference(std::span<const double> first, std::span<const double> second) const;
  /// That of `total(first) - total(second)`, which also has the error of any sample.
  double error_of_difference(std::span<const double> first, std::span<const double> second) const;

 private:
  ZeroSample sample_;  ///< Its pairs come first.
  std::vector<Edge> pairs_;
  double dyads_;
  bool are_all_;
};

/// The standard error of the difference between two sums, from its spread over their terms.
double error_of_paired_sums(std::span<const double> first, std::span<const double> second);

/// The terms of one score, such as `&DyadMoments::loo`.
std::vector<double> terms_of(const std::vector<DyadMoments>& moments,
                             double (DyadMoments::*score)() const);

}  // namespace pexsbm
