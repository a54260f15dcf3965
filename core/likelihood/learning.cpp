#include "core/likelihood/learning.hpp"

#include <algorithm>
#include <cmath>

#include "core/numeric/special.hpp"
#include "core/random/slice.hpp"

namespace pexsbm {

double LearntParameter::resample(double current, double width,
                                 const std::function<double(double)>& log_likelihood,
                                 Random& random) const {
  const bool is_positive = lower >= 0;
  const auto log_density = [&](double x) {
    const double value = is_positive ? std::exp(x) : x;
    if (!(value > lower && value < upper)) return -infinity;
    return log_likelihood(value) + prior.log_density(value) + (is_positive ? x : 0);
  };
  const double x =
      slice_on_a_line(is_positive ? std::log(current) : current, width, log_density, random);
  return is_positive ? std::exp(x) : x;
}

std::vector<double> starting_values(const Likelihood& likelihood) {
  std::vector<double> values;
  for (const LearntParameter& parameter : likelihood.learnt())
    values.push_back(std::clamp(parameter.prior.mean(), 2 * parameter.lower, parameter.upper / 2));
  return values;
}

double log_hyperprior(const Likelihood& likelihood, std::span<const double> values) {
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    sum += likelihood.learnt()[i].prior.log_density(values[i]);
  return sum;
}

void resample_learnt(const Likelihood& likelihood, std::span<const Block> blocks, double power,
                     std::vector<double>& values, Random& random) {
  // Each block is about one observation of the value, so the posterior narrows like their root.
  const double width = std::min(8 / std::sqrt(power * count_of(blocks) + 1), 2.0);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const LearntParameter& parameter = likelihood.learnt()[i];
    if (!parameter.is_of_blocks) continue;
    const auto log_likelihood = [&](double value) {
      values[i] = value;
      const std::unique_ptr<Likelihood> at_learnt = likelihood.at(values);
      double sum = 0;
      for (const Block& block : blocks) sum += at_learnt->log_marginal(block);
      return power * sum;
    };
    values[i] = parameter.resample(values[i], width, log_likelihood, random);
  }
}

}  // namespace pexsbm
