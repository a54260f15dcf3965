#include "core/likelihood/wider/pair_law.hpp"

#include <cmath>
#include <numbers>

#include "core/numeric/special.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// A larger mean gives a count that no network may have, and could overflow.
double bounded(double mean) { return std::min(mean, 10 * max_count); }

/// The predictive law of a normal value is Student's, with this scale.
double student_scale(const BlockPosterior& p) {
  return std::sqrt(p.scale * (1 + 1 / p.kappa) / p.shape);
}

double predictive_of_edge(CountLaw counts, const BlockPosterior& p, double exposure) {
  if (counts == CountLaw::none) return 1;
  return counts == CountLaw::bernoulli ? p.a / (p.a + p.b)
                                       : -std::expm1(-p.a * std::log1p(exposure / p.b));
}

/// The interval of a rounded weight under that law, mirrored into the lower tail if `sign` is -1.
struct StudentInterval {
  StudentInterval(const WeightScale& scale, const BlockPosterior& p, double weight) {
    const auto [from, to] = scale.interval(weight);
    sign = from + to > 2 * p.mean ? -1 : 1;
    const auto below = [&](double value) {
      const double t = sign * (value - p.mean) / student_scale(p);
      return std::isinf(t) ? (t > 0 ? 1.0 : 0.0) : student_probability(2 * p.shape, t);
    };
    lower = below(sign > 0 ? from : to);
    upper = below(sign > 0 ? to : from);
  }

  /// Otherwise it is so narrow, or so far out, that the density stands in for it.
  bool has_digits() const { return upper - lower > 1e-7 * upper && upper > 1e-300; }

  double sign;
  double lower;  ///< The probabilities of smaller values.
  double upper;
};

}  // namespace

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

double PairLaw::log_probability_of_count(double weight, double exposure) const {
  if (likelihood_->count_law() == CountLaw::none) return 0;
  if (weight == 0) return log_of_zero_ * exposure;
  if (!likelihood_->observes_counts()) return std::log(probability_of_edge(exposure));
  const double rate = parameters_.rate * exposure;
  return weight * std::log(rate) - rate - log_gamma(weight + 1);
}

double PairLaw::log_density_of_edge(double weight, double exposure) const {
  return log_probability_of_count(weight, exposure) +
         (likelihood_->value_law() == ValueLaw::none ? 0 : log_density_of_value(weight));
}

double PairLaw::log_density_of_value(double weight) const {
  const double location = parameters_.location;
  const double value = scale_->value(weight);
  if (std::isinf(value)) return -infinity;
  if (likelihood_->value_law() == ValueLaw::negative_binomial) {
    return scale_->log_jacobian(weight) + log_rising(size_, value) - log_gamma(value + 1) +
           value * std::log(location) - (size_ + value) * std::log1p(location);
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

double PairLaw::hazard() const {
  return likelihood_->count_law() == CountLaw::none ? infinity : -log_of_zero_;
}

double PairLaw::draw(double exposure, Random& random) const {
  if (likelihood_->observes_counts()) return random.poisson(bounded(parameters_.rate * exposure));
  return random.uniform() < probability_of_edge(exposure) ? draw_edge(exposure, random) : 0;
}

double PairLaw::draw_edge(double exposure, Random& random) const {
  if (likelihood_->observes_counts())
    return draw_positive_count(bounded(parameters_.rate * exposure), random);
  switch (likelihood_->value_law()) {
    case ValueLaw::none:
      return 1;
    case ValueLaw::negative_binomial:
      return scale_->weight(
          random.poisson(bounded(draw_gamma(size_, random) * parameters_.location)));
    default:
      return scale_->weight(parameters_.location +
                            random.normal() / std::sqrt(parameters_.precision));
  }
}

PairForecast::PairForecast(const WiderLikelihood& likelihood, int relation, const BlockLaw& law,
                           const BlockPosterior& posterior)
    : likelihood_(&likelihood),
      scale_(&likelihood.scale(relation)),
      posterior_(posterior),
      size_(law.size) {
  const BlockPosterior& p = posterior;
  if (law.values == ValueLaw::negative_binomial) {
    mean_of_edge_ = scale_->mean_weight(law.size * p.scale / (p.shape - 1), 0);
  } else if (law.values == ValueLaw::normal) {
    mean_of_edge_ = scale_->mean_weight(p.mean, p.scale / p.shape);
    if (const double zero = scale_->value_of_zero(); std::isfinite(zero))
      share_above_zero_ = student_probability(2 * p.shape, (p.mean - zero) / student_scale(p));
  }
}

double PairForecast::probability_of_edge(double exposure) const {
  return predictive_of_edge(likelihood_->count_law(), posterior_, exposure);
}

PairPrediction PairForecast::at(double exposure) const {
  const double probability = probability_of_edge(exposure);
  return {probability * share_above_zero_, likelihood_->observes_counts()
                                               ? exposure * posterior_.a / posterior_.b
                                               : probability * mean_of_edge_};
}

double PairForecast::log_density(double weight, double exposure) const {
  return log_predictive(*likelihood_, *scale_, size_, posterior_, weight, exposure);
}

double log_predictive(const WiderLikelihood& likelihood, const WeightScale& scale, double size,
                      const BlockPosterior& posterior, double weight, double exposure) {
  const auto [a, b] = std::pair(posterior.a, posterior.b);
  const CountLaw counts = likelihood.count_law();
  if (counts != CountLaw::none && weight == 0)
    return counts == CountLaw::poisson ? -a * std::log1p(exposure / b) : -std::log1p(a / b);
  if (likelihood.observes_counts()) {
    return log_rising(a, weight) - log_gamma(weight + 1) - a * std::log1p(exposure / b) -
           weight * std::log1p(b / exposure);
  }
  return std::log(predictive_of_edge(counts, posterior, exposure)) +
         log_predictive_of_weight(likelihood.value_law(), scale, size, posterior, weight);
}

double log_predictive_of_weight(ValueLaw law, const WeightScale& scale, double size,
                                const BlockPosterior& posterior, double weight) {
  if (law == ValueLaw::none) return 0;
  const BlockPosterior& p = posterior;
  const double value = scale.value(weight);
  if (std::isinf(value)) return -infinity;
  double sum = scale.log_jacobian(weight);
  if (law == ValueLaw::negative_binomial) {
    return sum + log_rising(size, value) - log_gamma(value + 1) + log_rising(p.shape, size) +
           log_rising(p.scale, value) - log_rising(p.shape + p.scale, size + value);
  }
  if (scale.is_rounded()) {
    const StudentInterval interval(scale, p, weight);
    if (interval.has_digits()) return sum + std::log(interval.upper - interval.lower);
    const auto [from, to] = scale.interval(weight);
    sum += std::log(std::min(to - from, 1.0));
  }
  const double spread = 2 * p.scale * (1 + 1 / p.kappa);
  return sum + log_rising(p.shape, 0.5) - std::log(std::numbers::pi * spread) / 2 -
         (p.shape + 0.5) * std::log1p((value - p.mean) * (value - p.mean) / spread);
}

double draw_value(const WeightScale& scale, const BlockPosterior& posterior, double weight,
                  Random& random) {
  if (!scale.is_rounded()) return scale.value(weight);
  const StudentInterval interval(scale, posterior, weight);
  if (!interval.has_digits()) return scale.value(weight);
  const double probability = interval.lower + (interval.upper - interval.lower) * random.uniform();
  return posterior.mean +
         interval.sign * student_scale(posterior) *
             student_quantile(2 * posterior.shape, std::min(probability, 1 - 1e-15));
}

}  // namespace pexsbm
