#pragma once

// Posterior predictive checks (Gelman, Meng and Stern, 1996): whether networks that are drawn from
// a fit resemble the one that it was fitted to.

#include <optional>

#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/trace.hpp"
#include "analysis/fit_checks/network_statistics.hpp"

namespace pexsbm {

/// An observed value, with the central 95% of its replicates.
struct PredictiveBand {
  double observed = 0;
  double lower = 0;
  double upper = 0;
};

struct FitCheck {
  std::string statistic;
  Feature feature;
  int relation = 0;
  PredictiveBand band;
  double p_value = 1;  ///< Two-sided.

  /// Whether the observed value lies outside the band, and far from it.
  bool is_misfit() const;
};

/// The share of the nodes, or of the edges, in each bin of their degree or weight.
struct DistributionCheck {
  Feature feature;  ///< `degrees` or `dispersion`.
  int relation = 0;
  /// Of each bin. The first also has all smaller values, and the last all larger ones.
  std::vector<double> starts;
  std::vector<PredictiveBand> shares = {};
};

struct FitChecks {
  std::vector<FitCheck> statistics;
  std::vector<DistributionCheck> distributions;
  int replicates = 0;

  bool has_misfit() const;
};

/// With `verdict_only`, it gives no checks as soon as the replicates left cannot show a misfit.
FitChecks check_fit(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                    bool verdict_only = false, const Monitor& monitor = {});

/// What the model misses, and which option addresses that. Empty if there is no misfit.
std::string misfit_text(const FitChecks& checks, const Network& network,
                        const LikelihoodSettings& edges);

}  // namespace pexsbm
