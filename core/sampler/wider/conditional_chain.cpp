#include "core/sampler/wider/conditional_chain.hpp"

namespace pexsbm {

ConditionalChain::ConditionalChain(const WiderLikelihood& likelihood, const Network& network,
                                   Random random)
    : random_(random), sums_(WiderSbm(likelihood, network)), sampler_(sums_) {}

void ConditionalChain::move_to(Partition partition, std::span<const double> learnt_values,
                               bool restarts) {
  partition_ = std::move(partition);
  groups_ = group_count(partition_);
  turn_ = 0;
  sums_.sbm().set_learnt_values(learnt_values);
  if (restarts) sums_.sbm().set_latents({}, partition_);
  sums_.recount(partition_, groups_);
  sampler_.draw_blocks(groups_, turn_, /*learns=*/false, random_);
  if (sbm().likelihood().has_latent_counts()) sampler_.redraw_counts(partition_, random_);
  forget();
}

void ConditionalChain::advance(int sweeps, bool learns) {
  const bool has_latents = sbm().likelihood().corrects_degrees() || sbm().has_rounded_weights();
  for (int sweep = 0; sweep < (has_latents || learns ? sweeps : 0); ++sweep, ++turn_) {
    if (has_latents) sampler_.draw_latents(partition_, turn_, learns, random_);
    sampler_.draw_blocks(groups_, turn_, learns, random_);
  }
  forget();
}

void ConditionalChain::forget() {
  laws_.assign(sbm().channels() * groups_, groups_);
  forecasts_.assign(sbm().channels() * (groups_ + 1), groups_ + 1);
}

PairLaw ConditionalChain::find_law(int channel, int h, int k) const {
  return {sbm().likelihood(), sbm().channel(channel).relation, sbm().law(channel, class_of(h, k)),
          sampler_.blocks().row(channel, h)[k]};
}

const PairForecast& ConditionalChain::forecast(int channel, int h, int k) const {
  std::optional<PairForecast>& known = forecasts_[channel * (groups_ + 1) + h][k];
  if (known) return *known;
  const int keeper = sums().keeper(channel, h, k);
  const BlockLaw& prior = sbm().law(channel, class_of(h, k));
  return known.emplace(
      sbm().likelihood(), sbm().channel(channel).relation, prior,
      prior.posterior(sums_.sums().pairs(keeper, h, k), sums_.statistics(keeper, h)[k]));
}

PairForecast ConditionalChain::forecast_between_new_groups(int channel) const {
  const BlockLaw& prior = sbm().law(channel, BlockClass::between);
  return {sbm().likelihood(), sbm().channel(channel).relation, prior, prior.posterior(0, {})};
}

double ConditionalChain::log_left_out(const Edge& pair, int edge) const {
  const int channel = sbm().network().first_channel(pair.relation);
  const int h = partition_[pair.source];
  const int k = partition_[pair.target];
  const double exposure = sbm().exposure(channel, pair.source, pair.target);
  const BlockLaw& prior = sbm().law(channel, class_of(h, k));
  const WiderSums& all = sums().row(channel, h)[k];
  const BlockPosterior rest =
      prior.posterior(sums().pairs(channel, h, k) - exposure,
                      pair.weight == 0 ? all : all - sbm().sums_of_edge(edge));
  return log_predictive(sbm().likelihood(), sbm().likelihood().scale(pair.relation), prior.size,
                        rest, pair.weight, exposure);
}

std::vector<double> spread_propensities(const WiderSbm& sbm, int strata, double offset) {
  if (!sbm.likelihood().corrects_degrees()) return {1};
  const PropensityLaw law = sbm.hyperparameters().propensity_law();
  std::vector<double> propensities(strata);
  for (int i = 0; i < strata; ++i) {
    const double probability = std::min((i + offset) / strata, 1 - 1e-15);
    propensities[i] = std::exp(law.from_normal(normal_quantile(probability)));
  }
  return propensities;
}

}  // namespace pexsbm
