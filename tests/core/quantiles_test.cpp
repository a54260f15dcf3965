#include <cmath>

#include "core/numeric/special.hpp"
#include "tests/support/catch.hpp"

namespace pexsbm::testing {

TEST_CASE("quantiles at large shapes are those of SciPy") {
  CHECK(gamma_quantile(2e7, 0.025) == Approx(19991235.721785624).epsilon(1e-12));
  CHECK(gamma_quantile(5e10, 0.975) == Approx(50000438262.21744).epsilon(1e-12));
  CHECK(beta_quantile(2e7, 9e8, 0.025) == Approx(0.021729708128587173).epsilon(1e-11));
  CHECK(beta_quantile(1e9, 3e7, 0.975) == Approx(0.9708840551264349).epsilon(1e-11));
}

TEST_CASE("a block's interval can be worked out at any shapes that a network may give") {
  const double first = 3 * std::pow(10, GENERATE(range(-3, 19)));
  CAPTURE(first);
  const auto [least, most] = std::pair(gamma_quantile(first, 0.025), gamma_quantile(first, 0.975));
  CHECK((0 <= least && least <= first && least <= most && std::isfinite(most)));
  for (const double second : {1e-3, 1.0, 50.0, 1e4, 9e6, 2e7, 4e9, 1e12}) {
    CAPTURE(second);
    if (first > 1e13) continue;
    for (const auto& [a, b] : {std::pair(first, second), std::pair(second, first)}) {
      const auto [lower, upper] = std::pair(beta_quantile(a, b, 0.025), beta_quantile(a, b, 0.975));
      CHECK((0 <= lower && lower <= upper && upper <= 1));
    }
  }
}

}  // namespace pexsbm::testing
