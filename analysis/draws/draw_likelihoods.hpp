#pragma once

#include <memory>
#include <utility>

#include "core/likelihood/likelihood.hpp"

namespace pexsbm {

/// The likelihood of each draw, which differs where its parameters are learnt.
class DrawLikelihoods {
 public:
  /// `learnt_values` has a row for each draw, or none if all draws share `likelihood`.
  DrawLikelihoods(const Likelihood& likelihood, Grid<double> learnt_values = {})
      : common_(likelihood), learnt_values_(std::move(learnt_values)) {}

  /// For what no learnt value changes, such as sufficient statistics.
  const Likelihood& common() const { return common_; }
  bool vary() const { return !learnt_values_.empty(); }
  /// These two only if they vary, as they do under every wider model.
  std::span<const double> values(int draw) const { return learnt_values_.row(draw); }
  std::unique_ptr<Likelihood> of(int draw) const { return common_.at(learnt_values_.row(draw)); }

 private:
  const Likelihood& common_;
  Grid<double> learnt_values_;
};

}  // namespace pexsbm
