#include "core/likelihood/wider/weight_scale.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

/// The largest number of which all weights are multiples, by Euclid's algorithm. For real weights
/// it is 0 unless some are tied, and the step is coarse enough to matter.
double common_step(std::span<const Edge> edges, bool is_real) {
  std::vector<double> sizes;
  for (const Edge& edge : edges) sizes.push_back(std::abs(edge.weight));
  std::ranges::sort(sizes);
  if (sizes.empty() || (is_real && std::ranges::adjacent_find(sizes) == sizes.end()))
    return is_real ? 0 : 1;
  const double finest = is_real ? 1e-4 * sizes[sizes.size() / 2] : 0;
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  double step = sizes[0];
  for (const double size : sizes) {
    for (double larger = size; std::abs(std::remainder(larger, step)) > 1e-9 * size;)
      step = std::abs(std::remainder(std::exchange(larger, step), step));
    if (step < finest) return 0;
    step = sizes[0] / std::round(sizes[0] / step);  // Keeps rounding errors from adding up.
  }
  return step;
}

}  // namespace

WeightScale::WeightScale(const LikelihoodSettings& settings, std::span<const Edge> edges,
                         double dyads)
    : law_(settings.weights.value_or(Weights::normal)),
      is_real_(settings.kind().domain == WeightDomain::real) {
  if (!settings.weights && !is_real_) return;
  const std::optional<double> mean = given_number(settings.parameters, "mean");
  if (settings.weights) step_ = mean ? (is_real_ ? 0 : 1) : common_step(edges, is_real_);
  std::vector<double> values;
  for (const Edge& edge : edges) values.push_back(value(edge.weight));
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  if (law_ == Weights::negative_binomial) {
    prior_mean_ = mean ? *mean - 1 : (total + 1) / (count_of(values) + 1);
    return;
  }
  if (!settings.weights && dyads > count_of(edges)) {
    // Without a hurdle a pair of weight 0 has a value, which must be 0 if it is to add nothing.
    const double squares = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    scale_ = squares > 0 ? std::sqrt(squares / dyads) : 1;
  } else {
    centre_on(std::move(values));
  }
  scale_ =
      law_ == Weights::lognormal ? 1 : given_number(settings.parameters, "scale").value_or(scale_);
  const double usual = settings.weights ? centre_ : total / std::max(dyads, 1.0);
  prior_mean_ = (mean.value_or(usual) - centre_) / scale_;
}

// The median stays among the weights when one is far from the rest, so their sums keep their
// digits.
void WeightScale::centre_on(std::vector<double> amounts) {
  if (amounts.empty()) return;
  const auto middle = amounts.begin() + std::ssize(amounts) / 2;
  std::nth_element(amounts.begin(), middle, amounts.end());
  centre_ = *middle;
  double squares = 0;
  for (const double amount : amounts) squares += (amount - centre_) * (amount - centre_);
  scale_ = std::max(std::sqrt(squares / count_of(amounts)), step_);
  if (scale_ == 0) scale_ = std::abs(centre_);
}

double WeightScale::standardised(double amount) const {
  if (law_ == Weights::lognormal) amount = amount > 0 ? std::log(amount) : -infinity;
  return (amount - centre_) / scale_;
}

// A new weight may lie between two multiples.
double WeightScale::multiples(double weight) const {
  return std::max(std::ceil(std::abs(weight) / step_ - 1e-3), 1.0);
}

double WeightScale::value(double weight) const {
  if (law_ == Weights::negative_binomial) return multiples(weight) - 1;
  return standardised(step_ > 0 ? std::copysign((multiples(weight) - 0.5) * step_, weight)
                                : weight);
}

std::pair<double, double> WeightScale::interval(double weight) const {
  const double upper = weight > 0 ? multiples(weight) : 1 - multiples(weight);
  return {standardised((upper - 1) * step_), standardised(upper * step_)};
}

double WeightScale::weight(double value) const {
  if (law_ == Weights::negative_binomial) return (1 + value) * step_;
  double amount = centre_ + scale_ * value;
  if (law_ == Weights::lognormal) amount = std::exp(amount);
  return step_ > 0
             ? std::copysign(std::max(std::ceil(std::abs(amount) / step_), 1.0), amount) * step_
             : amount;
}

double WeightScale::log_jacobian(double weight) const {
  if (step_ > 0) return is_real_ ? -std::log(step_) : 0;
  return -std::log(law_ == Weights::lognormal ? weight : scale_);
}

double WeightScale::mean_weight(double mean, double variance) const {
  if (law_ == Weights::negative_binomial) return weight(mean);
  const double mu = centre_ + scale_ * mean;
  const double sd = scale_ * std::sqrt(variance);
  if (law_ != Weights::lognormal)
    return step_ > 0 ? mu + step_ * (normal_probability(mu / sd) - 0.5) : mu;
  const double unrounded = std::exp(mu + variance / 2);
  if (step_ == 0) return unrounded;
  // The mean of the multiples is the sum of P(amount > k steps) over k >= 0. Beyond its first terms
  // that is nearly an integral.
  constexpr int terms = 8;
  const auto score = [&](double steps) { return (mu - std::log(steps * step_)) / sd; };
  const double last = score(terms - 0.5);
  double steps = 1 - (terms - 0.5) * normal_probability(last);
  for (int k = 1; k < terms; ++k) steps += normal_probability(score(k));
  return steps * step_ + unrounded * normal_probability(last + sd);
}

}  // namespace pexsbm
