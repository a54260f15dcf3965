#include "core/likelihood/gaussian.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <numbers>

#include "core/numeric/log_rising_table.hpp"

namespace pexsbm {
namespace {

/// A power of two such that sums of its multiples, up to twice `total`, are exact in a double.
double exact_quantum(double total) {
  return total > 1e-280 ? std::ldexp(1.0, std::ilogb(total) - 50) : 1.0;
}

}  // namespace

std::vector<Parameter> NormalInverseGamma::parameters() {
  return {{.name = "a", .fallback = 1.0, .lower = 1e-9, .upper = 1e9},
          {.name = "b", .fallback = Automatic{}, .upper = 1e200},
          {.name = "mean", .fallback = Automatic{}, .lower = -1e100, .upper = 1e100},
          {.name = "kappa", .fallback = 0.5, .lower = 1e-9, .upper = 1e9}};
}

NormalInverseGamma::NormalInverseGamma(const Parameters& values, const Network& network)
    : a_(number(values, "a")), kappa_(number(values, "kappa")) {
  const double dyads = std::max(1.0, network.dyads());
  const double absent = network.dyads() - static_cast<double>(network.edges().size());
  double average = 0;
  for (const Edge& edge : network.edges()) average += edge.weight / dyads;
  // Centring avoids cancellation when weights lie far from 0. With a dyad of weight 0 they do
  // not, and such a dyad must add nothing.
  centre_ = absent == 0 ? average : 0;
  double variance = absent * average * average / dyads;
  Tally total;
  for (const Edge& edge : network.edges()) {
    variance += (edge.weight - average) * (edge.weight - average) / dyads;
    total += {std::abs(edge.weight - centre_), (edge.weight - centre_) * (edge.weight - centre_)};
  }
  quanta_ = {exact_quantum(total.sum), exact_quantum(total.squares)};

  const auto given = [&](const char* key, double fallback) {
    return std::holds_alternative<double>(values.at(key)) ? number(values, key) : fallback;
  };
  mean_ = given("mean", average) - centre_;
  b_ = given("b", a_ * (variance > 1e-24 * average * average ? variance : 1.0) / 2);
  by_dyads_.resize(std::min<std::size_t>(static_cast<std::size_t>(network.dyads()) + 1,
                                         LogRisingTable::largest_size));
  for (std::size_t n = 0; n < by_dyads_.size(); ++n) {
    by_dyads_[n] = terms_of_dyads(static_cast<double>(n));
  }
}

DyadMoments NormalInverseGamma::moments(const Block& block, double weight) const {
  const Posterior p = posterior(block);
  const double squared = (weight - centre_ - p.mean) * (weight - centre_ - p.mean);
  const double spread = 2 * p.b * (1 + 1 / p.kappa);
  const double scaled = squared / p.b;
  // With precision t and x = (y - mu) sqrt(t): log p = (log t - x^2 - log 2 pi) / 2.
  return {log_rising(p.a, 0.5) - 0.5 * std::log(std::numbers::pi * spread) -
              (p.a + 0.5) * std::log1p(squared / spread),
          0.5 * (digamma(p.a) - std::log(2 * std::numbers::pi * p.b) - scaled * p.a - 1 / p.kappa),
          0.25 * (trigamma(p.a) + scaled * scaled * p.a - 2 * scaled +
                  (4 * scaled * p.a + 2 / p.kappa) / p.kappa)};
}

double NormalInverseGamma::probability(const Block& block) const {
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const Posterior p = posterior(block);
  return cdf(boost::math::students_t_distribution<double, InDouble>(2 * p.a),
             (p.mean + centre_) / std::sqrt(p.b * (1 + 1 / p.kappa) / p.a));
}

double NormalInverseGamma::terms_of_dyads(double n) const {
  return log_rising(a_, n / 2) + a_ * std::log(b_) - 0.5 * std::log1p(n / kappa_) -
         n / 2 * std::log(2 * std::numbers::pi);
}

}  // namespace pexsbm
