#include "core/likelihood/wider/pair_law.hpp"

#include <cmath>
#include <numbers>

#include "core/numeric/special.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {

PairLaw::PairLaw(const WiderLikelihood& likelihood, int relation, const BlockLaw& law,
                 const BlockParameters& parameters)
    : likelihood_(&likelihood),
      scale_(&likelihood.scale(relation)),
      parameters_(parameters),
      size_(law.size),
      log_of_zero_(law.counts == CountLaw::poisson     ? -parameters.rate
                   : law.counts == CountLaw::bernoulli ? -std::log1p(parameters.rate)
                                                       : log_density_of_value(0)) {}

double PairLaw::probability_of_edge(double exposure) const {
  return likelihood_->count_law() == CountLaw::none ? 1 : -std::expm1(log_of_zero_ * exposure);
}

double PairLaw::log_density_of_edge(double weight, double exposure) const {
  if (likelihood_->observes_counts()) {
    const double rate = parameters_.rate * exposure;
    return weight * std::log(rate) - rate - log_gamma(weight + 1);
  }
  return std::log(probability_of_edge(exposure)) +
         (likelihood_->value_law() == ValueLaw::none ? 0 : log_density_of_value(weight));
}

double PairLaw::log_density_of_value(double weight) const {
  const double location = parameters_.location;
  const double value = scale_->value(weight);
  if (std::isinf(value)) return -infinity;
  if (likelihood_->value_law() == ValueLaw::negative_binomial) {
    return log_rising(size_, value) - log_gamma(value + 1) + value * std::log(location) -
           (size_ + value) * std::log1p(location);
  }
  const double per_sd = std::sqrt(parameters_.precision);
  if (scale_->is_rounded()) {
    const auto [lower, upper] = scale_->interval(weight);
    return scale_->log_jacobian(weight) +
           log_normal_mass((lower - location) * per_sd, (upper - location) * per_sd);
  }
  const double z = (value - location) * per_sd;
  return scale_->log_jacobian(weight) + std::log(per_sd) -
         (z * z + std::log(2 * std::numbers::pi)) / 2;
}

double PairLaw::mean_of_edge() const {
  switch (likelihood_->value_law()) {
    case ValueLaw::none:
      return 1;
    case ValueLaw::negative_binomial:
      return scale_->mean_weight(size_ * parameters_.location, 0);
    default:
      return scale_->mean_weight(parameters_.location, 1 / parameters_.precision);
  }
}

double PairLaw::mean(double exposure) const {
  return likelihood_->observes_counts() ? parameters_.rate * exposure
                                        : probability_of_edge(exposure) * mean_of_edge();
}

double PairLaw::draw(double exposure, Random& random) const {
  // A larger mean gives a count that no network may have, and could overflow.
  const auto count = [&](double mean) { return random.poisson(std::min(mean, 10 * max_count)); };
  if (likelihood_->observes_counts()) return count(parameters_.rate * exposure);
  if (random.uniform() >= probability_of_edge(exposure)) return 0;
  switch (likelihood_->value_law()) {
    case ValueLaw::none:
      return 1;
    case ValueLaw::negative_binomial:
      return scale_->weight(count(draw_gamma(size_, random) * parameters_.location));
    default:
      return scale_->weight(parameters_.location +
                            random.normal() / std::sqrt(parameters_.precision));
  }
}

PairForecast::PairForecast(const WiderLikelihood& likelihood, int relation, const BlockLaw& law,
                           const BlockPosterior& posterior)
    : counts_(law.counts),
      observes_counts_(likelihood.observes_counts()),
      a_(posterior.a),
      b_(posterior.b) {
  const WeightScale& scale = likelihood.scale(relation);
  const BlockPosterior& p = posterior;
  if (law.values == ValueLaw::negative_binomial) {
    mean_of_edge_ = scale.mean_weight(law.size * p.scale / (p.shape - 1), 0);
  } else if (law.values == ValueLaw::normal) {
    const double widened = p.scale * (1 + 1 / p.kappa);
    mean_of_edge_ =
        scale.mean_weight(p.mean, likelihood.has_hurdle() ? widened / (p.shape - 1) : 0);
    if (const double zero = scale.value_of_zero(); std::isfinite(zero))
      share_above_zero_ =
          student_probability(2 * p.shape, (p.mean - zero) / std::sqrt(widened / p.shape));
  }
}

double PairForecast::probability_of_edge(double exposure) const {
  if (counts_ == CountLaw::none) return 1;
  return counts_ == CountLaw::bernoulli ? a_ / (a_ + b_)
                                        : -std::expm1(-a_ * std::log1p(exposure / b_));
}

PairPrediction PairForecast::at(double exposure) const {
  const double probability = probability_of_edge(exposure);
  return {probability * share_above_zero_,
          observes_counts_ ? exposure * a_ / b_ : probability * mean_of_edge_};
}

}  // namespace pexsbm
