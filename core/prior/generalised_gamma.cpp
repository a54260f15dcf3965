#include "core/prior/generalised_gamma.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace pexsbm {

double integrate_log_w(double theta, double sigma, int items, int clusters) {
  // In t = log u the integrand's logarithm is concave, so it has one mode and thin tails.
  const auto softplus = [](double t) { return log_add(t, 0); };
  const auto log_integrand = [&](double t) {
    const double log_shifted = softplus(t);
    return clusters * sigma * log_shifted - items * softplus(-t) -
           theta * std::expm1(sigma * log_shifted) / sigma;
  };
  const auto rises = [&](double t) {
    return items * std::exp(-t) + clusters * sigma > theta * std::exp(sigma * softplus(t));
  };
  double low = -1;
  double high = 1;
  while (!rises(low)) low *= 2;
  while (rises(high)) high *= 2;
  for (int halving = 0; halving < 48; ++halving) {
    const double middle = (low + high) / 2;
    (rises(middle) ? low : high) = middle;
  }
  const double mode = low;
  const double peak = log_integrand(mode);
  const auto integrand = [&](double t) { return std::exp(log_integrand(t) - peak); };

  // Panels that double in width follow a narrow peak and a long plateau alike.
  using Rule = boost::math::quadrature::gauss_kronrod<double, 21>;
  double area = 0;
  for (const double direction : {-1.0, 1.0}) {
    double from = mode;
    double width = 1 / std::sqrt(clusters + 1.0);
    while (integrand(from) > 1e-18) {
      const double to = from + direction * width;
      area += Rule::integrate(integrand, std::min(from, to), std::max(from, to), 5, 1e-10);
      from = to;
      width *= 2;
    }
  }
  return clusters * std::log(theta) - log_gamma(items) + peak + std::log(area);
}

std::vector<GeneralisedGammaUrn::Entry> GeneralisedGammaUrn::fill_tile(int first_items,
                                                                       int first_clusters) const {
  const int top = first_items + tile_items;
  std::vector<double> row;
  for (int k = first_clusters; k <= top && k < first_clusters + tile_clusters + tile_items; ++k) {
    row.push_back(integrate_log_w(theta_, sigma_, top, k));
  }
  std::vector<Entry> tile(tile_items * tile_clusters);
  for (int n = top - 1; n >= first_items && row.size() > 1; --n) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      const double joined = row[i];
      const double mass = n - (first_clusters + static_cast<double>(i)) * sigma_;
      row[i] = log_add(std::log(mass) + joined, row[i + 1]);
      if (i >= tile_clusters) continue;
      tile[(n - first_items) * tile_clusters + i] = {
          row[i], {std::exp(joined - row[i]), std::exp(row[i + 1] - row[i])}};
    }
    row.pop_back();
  }
  return tile;
}

const GeneralisedGammaUrn::Entry& GeneralisedGammaUrn::entry(int items, int clusters) const {
  const std::size_t band = (items - 1) / tile_items;
  const std::size_t column = (clusters - 1) / tile_clusters;
  if (tiles_.size() <= band) tiles_.resize(band + 1);
  if (tiles_[band].size() <= column) tiles_[band].resize(column + 1);
  std::vector<Entry>& tile = tiles_[band][column];
  const int n = (items - 1) % tile_items;
  const int k = (clusters - 1) % tile_clusters;
  if (tile.empty()) tile = fill_tile(items - n, clusters - k);
  return tile[n * tile_clusters + k];
}

PriorKind hngg_prior() {
  const auto positive = [](const char* name, double fallback, double upper) {
    return Parameter{.name = name, .fallback = fallback, .lower = 1e-100, .upper = upper};
  };
  return hierarchical_kind<GeneralisedGammaUrn>(
      "hngg", {{Tier::subgroups, UrnRole::concentration, positive("theta", 0.5, 1e12)},
               {Tier::groups, UrnRole::concentration, positive("theta0", 2.0, 1e12)},
               {Tier::subgroups, UrnRole::discount, positive("sigma", 0.1, 1)},
               {Tier::groups, UrnRole::discount, positive("sigma0", 0.25, 1)}});
}

}  // namespace pexsbm
