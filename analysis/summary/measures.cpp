#include "analysis/summary/measures.hpp"

#include "core/support/registry.hpp"

namespace pexsbm {

const std::vector<MeasureInfo>& measure_infos() {
  using enum Measure;
  static const std::vector<MeasureInfo> infos{
      {vi, "vi", "bits", "VI from the estimate to the truth", 2, false, "VI to the truth (bits)"},
      {groups, "groups", "", "groups in the estimate", 1, false, "Groups in the estimate"},
      {groups_median, "groups_median", "", "posterior median of the number of groups", 1},
      {groups_iqr, "groups_iqr", "", "interquartile range of the number of groups", 1},
      {expected_vi, "expected_vi", "bits", "mean VI from the draws to the truth", 2},
      {loss, "loss", "bits", "mean VI from the draws to the estimate", 2},
      {ball_radius, "ball_radius", "bits", "radius of the 95% credible ball", 2},
      {waic, "waic", "", "WAIC on the deviance scale; lower is better", 0},
      {rhat, "rhat", "", "worst R-hat", 3},
      {ess, "ess", "draws", "least effective sample size", 0},
      {similarity_gap, "similarity_gap", "", "largest gap between two chains' similarities", 2},
      {edge_mse, "edge_mse", "", "mean squared error of the held-out nodes' edge means", 3},
      {edge_auc, "edge_auc", "", "area under the ROC curve of the held-out edges", 2},
      {misallocated, "misallocated", "nodes", "held-out nodes put in the wrong group", 1},
      {near_tie, "near_tie", "", "1 if another number of groups is as good", 2, true},
      {sweeps, "sweeps", "", "sweeps of each chain, counting the burn-in", 0},
      {settled, "settled", "", "share of the nodes on whose group the chains agree", 2, true},
      {hidden_auc, "hidden_auc", "", "area under the ROC curve of the hidden pairs", 3},
      {hidden_log_score, "hidden_log_score", "",
       "mean log predictive of a hidden pair; higher is better", 3},
      {ari, "ari", "", "adjusted Rand index of the estimate and the truth", 2, false,
       "Adjusted Rand index"},
      {exact, "exact", "", "1 if the estimate is the truth", 2, true, "Share of exact recoveries"},
      {ball_covers, "ball_covers", "", "1 if the 95% credible ball holds the truth", 2, true,
       "Coverage of the 95% credible ball"},
      {true_groups_probability, "true_groups_probability", "",
       "posterior probability of the true number of groups", 2, true,
       "Probability of the true number of groups"},
      {waic_error, "waic_error", "", "standard error of the WAIC from sampling its pairs", 1},
      {converged, "converged", "", "1 if the checks of convergence pass", 2, true,
       "Share of converged fits"},
      {at_max_groups, "at_max_groups", "", "1 if max_groups kept the estimate from more groups", 2,
       true},
      {misfit, "misfit", "", "1 if networks drawn from the fit differ much from the observed one",
       2, true, "Share of fits with a misfit"},
      {loo, "loo", "", "leave-one-pair-out score on the deviance scale; lower is better", 0},
      {loo_se, "loo_se", "", "standard error of loo, from its spread over the pairs", 1}};
  return infos;
}

Measure measure_named(const std::string& name) {
  return find_named(measure_infos(), name, "measure").measure;
}

std::vector<std::string> measure_names() { return names_in(measure_infos()); }

}  // namespace pexsbm
