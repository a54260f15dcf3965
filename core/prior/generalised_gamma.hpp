#pragma once

#include <vector>

#include "core/prior/hierarchical.hpp"

namespace pexsbm {

/// log W(n, k) of the normalised generalised gamma process, by quadrature of
///   theta^k / Gamma(n) u^(n-1) (1 + u)^(k sigma - n) exp(-theta ((1 + u)^sigma - 1) / sigma).
double integrate_log_w(double theta, double sigma, int items, int clusters);

/// Keeps log W in tiles that are filled on first use: one row by quadrature, and the rest by
/// W(n, k) = (n - k sigma) W(n + 1, k) + W(n + 1, k + 1). That adds positive terms only, so it is
/// stable, and a value does not depend on the order in which tiles are met.
class GeneralisedGammaUrn {
 public:
  GeneralisedGammaUrn(double theta, double sigma) : theta_(theta), sigma_(sigma) {}

  UrnStep step(int items, int clusters) const { return entry(items, clusters).step; }
  double log_w(int items, int clusters) const { return entry(items, clusters).log_w; }

 private:
  struct Entry {
    double log_w = 0;
    UrnStep step;
  };
  static constexpr int tile_items = 64;
  static constexpr int tile_clusters = 32;

  const Entry& entry(int items, int clusters) const;
  std::vector<Entry> fill_tile(int first_items, int first_clusters) const;

  double theta_;
  double sigma_;
  mutable std::vector<std::vector<std::vector<Entry>>> tiles_;
};

}  // namespace pexsbm
