#include "analysis/summary/ranks.hpp"

#include "core/sampler/wider/conditional_chain.hpp"

#include <utility>

namespace pexsbm {
namespace {

/// One less than a multiple of every number of bins.
int draws_to_rank(int draws) {
  for (const int count : {99, 19, 9}) {
    if (draws >= count) return count;
  }
  return 0;
}

Rank rank_among(const Series& series, double truth, Random& random) {
  // A chain's running log-likelihood is rounded otherwise than one that is computed afresh.
  const double tie = series.quantity == "log_likelihood" ? 1e-6 + 1e-10 * std::abs(truth) : 0;
  Rank found{series.quantity, truth, 0, draws_to_rank(count_of(series.draws))};
  int ties = 0;
  for (std::size_t i = 1; std::cmp_less_equal(i, found.draws); ++i) {
    const double draw = series.draws[i * series.draws.size() / found.draws - 1];
    found.rank += draw < truth - tie ? 1 : 0;
    ties += std::abs(draw - truth) <= tie ? 1 : 0;
  }
  found.rank += random.below(ties + 1);
  return found;
}

/// At the true values of any parameters of the blocks that the fit learns.
double true_log_likelihood(const Fit& fit, Random& random) {
  const Dataset& data = fit.data();
  std::vector<double> values;
  for (const LearntParameter& parameter : fit.likelihood()->learnt())
    values.push_back(data.true_parameters.at(parameter.name));
  if (const WiderLikelihood* wider = as_wider(*fit.likelihood())) {
    // A draw of the latent variables given the truth has the same law as the true ones.
    constexpr int sweeps = 300;
    ConditionalChain chain(*wider, fit.network(), Random(random()));
    chain.move_to(canonical(data.nodes.truth), values, /*restarts=*/true);
    chain.advance(sweeps);
    return chain.log_likelihood();
  }
  const std::unique_ptr<Likelihood> tuned = values.empty() ? nullptr : fit.likelihood()->at(values);
  return log_likelihood(fit.network(), tuned ? *tuned : *fit.likelihood(),
                        canonical(data.nodes.truth));
}

}  // namespace

std::vector<Rank> ranks_of(const Fit& fit, Random random) {
  const Trace& trace = fit.trace();
  if (draws_to_rank(trace.draws()) == 0) return {};
  const Dataset& data = fit.data();
  std::vector<Rank> ranks;
  ranks.push_back(rank_among({"groups", {trace.group_counts().begin(), trace.group_counts().end()}},
                             group_count(canonical(data.nodes.truth)), random));
  const double at_truth = true_log_likelihood(fit, random);
  ranks.push_back(rank_among({"log_likelihood", fit.draws_log_likelihoods({})}, at_truth, random));
  for (const Series& series : fit.sampled_parameters()) {
    const auto truth = data.true_parameters.find(series.quantity);
    if (truth != data.true_parameters.end())
      ranks.push_back(rank_among(series, truth->second, random));
  }
  return ranks;
}

RankHistogram histogram_of(const std::vector<const Rank*>& ranks) {
  const int total = count_of(ranks);
  const int bins = total >= 50 ? 10 : total >= 25 ? 5 : 2;
  RankHistogram histogram{ranks.front()->quantity, std::vector<int>(bins), total};
  for (const Rank* each : ranks) ++histogram.counts[each->rank * bins / (each->draws + 1)];
  if (total < 10) return histogram;
  const double expected = static_cast<double>(total) / bins;
  histogram.chi_squared = 0;
  for (const int count : histogram.counts)
    histogram.chi_squared += (count - expected) * (count - expected) / expected;
  histogram.p_value = chi_squared_tail(bins - 1, histogram.chi_squared);
  return histogram;
}

}  // namespace pexsbm
