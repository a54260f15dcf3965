#pragma once

#include "core/draws/chunks.hpp"
#include "core/model/model_choice.hpp"
#include "core/network/dataset.hpp"
#include "core/sampler/round.hpp"

namespace pexsbm {

/// One chain's output. A method other than a model has `z` and `groups` only.
struct ChainDraws {
  LabelRows z;
  LabelRows w;
  std::vector<int> groups;
  std::vector<double> log_likelihood;
  std::vector<double> lp;
  std::vector<double> prior_values;  ///< As `Chain::parameters`, draw after draw.
  std::vector<double> warmup_log_likelihood;
  std::vector<double> warmup_lp;
  double seconds = 0;
};

/// A network, and what one method drew for it.
struct FitDraws {
  Instance instance;
  std::vector<ChainDraws> chains;
  RoundHistory history = {};
  ModelChoice choice = {};
};

/// Chains of equal length from partitions that did not come from our sampler.
std::vector<ChainDraws> chains_of(const std::vector<Partition>& draws, int chains);

/// A finished chain's output, thinned as a later round would have kept it. If that round's burn-in
/// is longer, the draws are dropped and their traces are appended to those of the burn-in.
ChainDraws carried_over(const ChainDraws& chain, const Round& from, const Round& to);

/// One series of every chain, concatenated.
template <class T>
std::vector<double> end_to_end(const std::vector<ChainDraws>& chains,
                               std::vector<T> ChainDraws::*series) {
  std::vector<double> values;
  for (const ChainDraws& chain : chains)
    values.insert(values.end(), (chain.*series).begin(), (chain.*series).end());
  return values;
}

/// The draws of the `index`-th of the recorded parameters.
std::vector<double> parameter_draws(const ChainDraws& chain, std::size_t index);

}  // namespace pexsbm
