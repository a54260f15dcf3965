#include "core/likelihood/wider/weight_scale.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.empty() ? 0 : *middle;
}

/// The commonest of some sorted numbers, and how often it occurs.
std::pair<double, int> commonest_of(const std::vector<double>& sorted) {
  std::pair<double, int> commonest;
  for (int first = 0, last = 0; first < count_of(sorted); first = last) {
    while (last < count_of(sorted) && sorted[last] == sorted[first]) ++last;
    if (last - first > commonest.second) commonest = {sorted[first], last - first};
  }
  return commonest;
}

/// Of distinct, ascending sizes, by Euclid's algorithm. It is 0 if it would be below `finest`.
double greatest_divisor(const std::vector<double>& sizes, double finest) {
  double step = sizes[0];
  for (const double size : sizes) {
    for (double larger = size; std::abs(std::remainder(larger, step)) > 1e-9 * size;)
      step = std::abs(std::remainder(std::exchange(larger, step), step));
    if (step < finest) return 0;
    step = sizes[0] / std::round(sizes[0] / step);  // Keeps rounding errors from adding up.
  }
  return step;
}

/// The step to which the weights are taken as rounded, or 0.
double step_of(std::span<const Edge> edges, bool is_real) {
  std::vector<double> sizes;
  for (const Edge& edge : edges) sizes.push_back(std::abs(edge.weight));
  std::ranges::sort(sizes);
  const auto [commonest, ties] = commonest_of(sizes);
  if (ties < (is_real ? 2 : 1)) return is_real ? 0 : 1;
  const double finest = is_real ? 1e-4 * sizes[sizes.size() / 2] : 0;
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  const double divisor = greatest_divisor(sizes, finest);
  // Many ties among weights that are otherwise fine, as at a floor or a cap, need a coarse step.
  const bool has_many_ties = divisor == 0 && ties >= std::max(count_of(edges) / 10, 5);
  return has_many_ties ? std::min(commonest, sizes[sizes.size() / 2] / 2) : divisor;
}

/// The typical distance of some amounts from 0, which one outlier hardly changes. It is at least a
/// millionth of their root mean square, so that sums of squares keep enough digits.
double spread_of(std::vector<double> amounts) {
  double squares = 0;
  for (double& amount : amounts) {
    amount = std::abs(amount);
    squares += amount * amount / count_of(amounts);
  }
  const double median = median_of(std::move(amounts));
  return median > 0 ? std::max(1.5 * median, 1e-6 * std::sqrt(squares)) : std::sqrt(squares);
}

}  // namespace

WeightScale::WeightScale(const LikelihoodSettings& settings, std::span<const Edge> edges,
                         double dyads)
    : law_(settings.weights.value_or(Weights::normal)) {
  const bool is_real = settings.kind().domain == WeightDomain::real;
  if (!settings.weights && !is_real) return;
  const std::optional<double> mean = given_number(settings.parameters, "mean");
  if (settings.weights) step_ = mean ? (is_real ? 0 : 1) : step_of(edges, is_real);
  std::vector<double> amounts;
  for (const Edge& edge : edges) amounts.push_back(value(edge.weight));
  const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
  if (law_ == Weights::negative_binomial) {
    prior_mean_ = mean ? *mean - 1 : (total + 1) / (count_of(amounts) + 1);
    return;
  }
  // Without a hurdle a pair of weight 0 has a value, which must be 0 if it is to add nothing.
  const bool has_zeros = !settings.weights && dyads > count_of(edges);
  centre_ = has_zeros ? 0 : median_of(amounts);
  for (double& amount : amounts) amount -= centre_;
  double spread = std::max(spread_of(std::move(amounts)), step_);
  if (spread == 0) spread = centre_ == 0 ? 1 : std::abs(centre_);
  scale_ =
      law_ == Weights::lognormal ? 1 : given_number(settings.parameters, "scale").value_or(spread);
  prior_mean_ = (mean.value_or(centre_) - centre_) / scale_;
  if (is_rounded()) find_ties(edges);
}

void WeightScale::find_ties(std::span<const Edge> edges) {
  std::vector<double> rounded;
  for (const Edge& edge : edges)
    rounded.push_back(std::copysign(multiples(edge.weight), edge.weight));
  std::ranges::sort(rounded);
  const auto [commonest, ties] = commonest_of(rounded);
  if (2 * ties <= count_of(edges)) return;
  const auto [lower, upper] = interval(commonest * step_);
  value_of_ties_ = (std::isinf(lower) ? upper : (lower + upper) / 2) - prior_mean_;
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
  if (step_ > 0) return -std::log(step_);
  return -std::log(law_ == Weights::lognormal ? weight : scale_);
}

double WeightScale::mean_weight(double mean, double variance) const {
  if (law_ == Weights::negative_binomial) return weight(mean);
  const double mu = centre_ + scale_ * mean;
  const double sd = scale_ * std::sqrt(variance);
  if (law_ != Weights::lognormal)
    return step_ > 0 ? mu + step_ * (normal_probability(mu / sd) - 0.5) : mu;
  const double unrounded = std::min(std::exp(mu + variance / 2), max_weight);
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
