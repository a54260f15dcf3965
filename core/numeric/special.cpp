#include "core/numeric/special.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <numbers>

namespace pexsbm {
namespace {

// Boost's default, long double, is several times slower and differs between processors.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// Boost's series do not converge for shapes much above 1e10. From here on, the terms that an
/// expansion about the normal law leaves out are below 1e-12 of a quantile.
constexpr double large_shape = 1e7;

/// The Cornish-Fisher expansion of a standardised quantile.
double standard_quantile(double skewness, double excess_kurtosis, double probability) {
  const double z = normal_quantile(probability);
  return z + skewness * (z * z - 1) / 6 + excess_kurtosis * z * (z * z - 3) / 24 -
         skewness * skewness * z * (2 * z * z - 5) / 36;
}

}  // namespace

double log_rising(double x, double n) {
  if (x < 1e5) return log_gamma(x + n) - log_gamma(x);
  // The difference of two Stirling series, with the large terms cancelled.
  return (x - 0.5) * std::log1p(n / x) + n * std::log(x + n) - n - n / (12 * x * (x + n));
}

double digamma(double x) { return boost::math::digamma(x, InDouble()); }

double trigamma(double x) { return boost::math::trigamma(x, InDouble()); }

double log_normal_mass(double lower, double upper) {
  if (lower + upper > 0) return log_normal_mass(-upper, -lower);
  const auto log_density = [](double z) { return -(z * z + std::log(2 * std::numbers::pi)) / 2; };
  if (upper - lower < 1e-6) return log_density((lower + upper) / 2) + std::log(upper - lower);
  if (upper > -30) return std::log(normal_probability(upper) - normal_probability(lower));
  // So far out, the density falls nearly exponentially.
  return log_density(upper) + std::log(std::expm1(upper * (upper - lower)) / upper);
}

double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, InDouble());
}

double beta_quantile(double a, double b, double probability) {
  if (std::min(a, b) > large_shape) {
    const double sum = a + b;
    const double mean = a / sum;
    const double spread = mean * (b / sum);
    const double lean = (b - a) / sum;
    return mean + std::sqrt(spread / (sum + 1)) *
                      standard_quantile(2 * lean * std::sqrt((sum + 1) / spread) / (sum + 2),
                                        6 * (lean * lean / spread - 1) / sum, probability);
  }
  return boost::math::ibeta_inv(a, b, probability, InDouble());
}

double gamma_quantile(double shape, double probability) {
  if (shape > large_shape) {
    const double deviation = std::sqrt(shape);
    return shape + deviation * standard_quantile(2 / deviation, 6 / shape, probability);
  }
  return boost::math::gamma_p_inv(shape, probability, InDouble());
}

double student_quantile(double degrees_of_freedom, double probability) {
  return quantile(boost::math::students_t_distribution<double, InDouble>(degrees_of_freedom),
                  probability);
}

double student_probability(double degrees_of_freedom, double value) {
  return cdf(boost::math::students_t_distribution<double, InDouble>(degrees_of_freedom), value);
}

double binomial_quantile(int trials, double chance, double probability) {
  return quantile(boost::math::binomial_distribution<double, InDouble>(trials, chance),
                  probability);
}

double chi_squared_tail(double degrees_of_freedom, double value) {
  return boost::math::gamma_q(degrees_of_freedom / 2, value / 2, InDouble());
}

}  // namespace pexsbm
