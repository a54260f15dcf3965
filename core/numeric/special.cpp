#include "core/numeric/special.hpp"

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

}  // namespace

double log_rising(double x, double n) {
  if (x < 1e5) return log_gamma(x + n) - log_gamma(x);
  // The difference of two Stirling series, with the large terms cancelled.
  return (x - 0.5) * std::log1p(n / x) + n * std::log(x + n) - n - n / (12 * x * (x + n));
}

double digamma(double x) { return boost::math::digamma(x, InDouble()); }

double trigamma(double x) { return boost::math::trigamma(x, InDouble()); }

double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, InDouble());
}

double beta_quantile(double a, double b, double probability) {
  return boost::math::ibeta_inv(a, b, probability, InDouble());
}

double gamma_quantile(double shape, double probability) {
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
