#include "analysis/summary/block_estimates.hpp"

#include "analysis/summary/statistics.hpp"
#include "analysis/wider/parameter_draws.hpp"

namespace pexsbm {
namespace {

constexpr double tail = 0.025;

/// Sets the interval from one column of `draws`, and returns its median.
double set_interval(const Grid<double>& draws, int column, MeanAndInterval& result) {
  std::vector<double> values(draws.rows());
  for (int draw = 0; draw < draws.rows(); ++draw) values[draw] = draws[draw][column];
  const std::vector<double> found = quantiles_of(std::move(values), {tail, 0.5, 1 - tail});
  result.lower = found[0];
  result.upper = found[2];
  return found[1];
}

}  // namespace

BlockEstimates::BlockEstimates(const Fit& fit, const Partition& estimate, const Monitor& monitor)
    : closed_forms_(fit.likelihood()->closed_forms()),
      modes_(modes_of_groups(fit.network(), estimate)) {
  for (int relation = 0; relation < fit.network().relation_count(); ++relation)
    blocks_.push_back(count_blocks(fit.network(), *fit.likelihood(), estimate, relation));
  if (closed_forms_ == nullptr) draw(fit, estimate, monitor);
}

void BlockEstimates::draw(const Fit& fit, const Partition& estimate, const Monitor& monitor) {
  const Network& network = fit.network();
  const WiderLikelihood& likelihood = *as_wider(*fit.likelihood());
  has_hurdle_ = likelihood.has_hurdle();
  drawn_.assign(network.relation_count(), {groups(), groups()});
  if (likelihood.corrects_degrees())
    propensities_.assign(count_of(network.channels()), network.size());
  const auto for_each_drawn = [&](const auto& visit) {
    for (int relation = 0; relation < network.relation_count(); ++relation) {
      for (int h = 0; h < groups(); ++h) {
        for (int k = 0; k < groups(); ++k) {
          if (network.mode_count() == 1 || mode(h) != mode(k))
            visit(network.first_channel(relation), h, k, drawn_[relation][h][k]);
        }
      }
    }
  };
  // A quarter as many draws as the fit's own, within bounds on time and memory.
  const int columns = count_of(propensities_.cells()) + count_of(drawn_) * groups() * groups();
  const int count = std::max(std::min({fit.trace().draws() / 4, 2000, (1 << 23) / columns}), 40);
  Grid<double> draws(count, columns);
  ConditionalChain chain(likelihood, network, stream_for(*fit.likelihoods(), "blocks"));
  chain.move_to(estimate, fit.likelihoods()->values(fit.trace().draws() - 1), /*restarts=*/true);
  chain.advance(std::max(count / 10, 40), /*learns=*/true);
  Steps steps(monitor, count);
  for (int index = 0; index < count; ++index) {
    steps.begin();
    chain.advance(2, /*learns=*/true);
    double* next = draws[index];
    for (int i = 0; i < count_of(propensities_.cells()); ++i)
      propensities_.cells()[i].mean += (*next++ = chain.sbm().propensities().cells()[i]) / count;
    for_each_drawn([&](int channel, int h, int k, DrawnBlock& block) {
      const PairForecast& forecast = chain.forecast(channel, h, k);
      block.weight.mean += forecast.at(1).mean / count;
      block.probability_of_edge += forecast.probability_of_edge(1) / count;
      block.mean_of_edge += forecast.mean_of_edge() / count;
      *next++ = chain.law(channel, h, k).mean(1);
    });
  }
  int column = 0;
  for (MeanAndInterval& propensity : propensities_.cells())
    set_interval(draws, column++, propensity);
  for_each_drawn([&](int /*channel*/, int /*h*/, int /*k*/, DrawnBlock& block) {
    const double median = set_interval(draws, column++, block.weight);
    if (fit.settings().edges->weights != Weights::lognormal) return;
    // The posterior of a lognormal law's mean has so heavy a tail that it has no mean itself.
    block.weight.mean = median;
    block.mean_of_edge = median / block.probability_of_edge;
  });
}

double BlockEstimates::mean(int relation, int h, int k) const {
  return closed_forms_ != nullptr ? closed_forms_->mean(blocks_[relation][h][k])
                                  : drawn_[relation][h][k].weight.mean;
}

MeanAndInterval BlockEstimates::mean_and_interval(int relation, int h, int k) const {
  if (closed_forms_ == nullptr) return drawn_[relation][h][k].weight;
  const Block& block = blocks_[relation][h][k];
  return {closed_forms_->mean(block), closed_forms_->quantile(block, tail),
          closed_forms_->quantile(block, 1 - tail)};
}

}  // namespace pexsbm
