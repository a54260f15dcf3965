#pragma once

#include <optional>
#include <string>

#include "analysis/diagnostics/certainty.hpp"
#include "analysis/diagnostics/convergence.hpp"
#include "analysis/draws/draw_likelihoods.hpp"
#include "analysis/draws/similarity.hpp"
#include "analysis/estimate/credible_ball.hpp"
#include "analysis/fit_checks/fit_checks.hpp"
#include "analysis/scores/reliability.hpp"
#include "analysis/summary/measures.hpp"
#include "core/draws/chain_draws.hpp"
#include "core/model/model_method.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

/// A quantity's draws, with the chains end to end.
struct Series {
  std::string quantity;
  std::vector<double> draws;
};

/// The parameters that have a hyperprior.
std::vector<Series> sampled_parameters(const std::vector<const ChainDraws*>& chains,
                                       const ModelMethod& model, int mode_count);

struct SummaryRequest {
  const Trace& trace;
  const Network* network = nullptr;  ///< With `likelihoods`, gives the scores.
  const DrawLikelihoods* likelihoods = nullptr;
  std::vector<double> log_likelihoods{};  ///< For each draw, or empty.
  Partition truth{};                      ///< Or empty.
  EstimateKind estimate = EstimateKind::vi;
  std::optional<int> max_groups = {};
  int threads = 1;          ///< Cores that would otherwise idle. The result does not depend on it.
  bool is_sampled = false;  ///< By our chains, so even a single partition is a draw.
  bool needs_details = true;  ///< Also compute what no measure needs.
  std::vector<Series> parameters{};
  std::vector<int> modes{};  ///< Empty for one mode.
};

struct Diagnosis {
  std::string quantity;
  Convergence convergence;
};

/// The best partition found with another number of groups than the estimate.
struct Alternative {
  int groups = 0;
  double extra_loss_bits = 0;
  double error_bits = 0;  ///< The Monte Carlo standard error of that, from batch means.

  /// Two runs differ by sqrt(2) standard errors, so within 2 sqrt(2), about 3, another seed could
  /// well reverse the order.
  bool is_near_tie() const { return extra_loss_bits <= 3 * error_bits; }
};

struct FitSummary {
  Measures measures;
  Partition estimate;
  Similarity similarity;
  CredibleBall ball;
  Certainty certainty;                     ///< Empty for a single partition, or if not needed.
  double lower_bound_bits = not_a_number;  ///< The paper's bound, at the estimate.
  std::vector<Diagnosis> diagnoses;
  std::optional<Alternative> alternative;
  std::vector<double> log_likelihoods;  ///< For each draw, or empty.
  std::vector<double> distances;        ///< Likewise, the VI to the estimate in bits.
  /// These two are details, as is the certainty of one chain.
  std::optional<Reliability> reliability;
  FitChecks checks;
};

/// A single partition, such as a baseline's, gets only the measures of an estimate. Throws Stopped.
FitSummary summarise(const SummaryRequest& request, const Monitor& monitor = {});

/// `rhat` and `ess` of the quantities that need no point estimate. A full summary adds another
/// quantity, so its values are never better.
Measures measures_of_traces(const std::vector<const ChainDraws*>& chains, const ModelMethod& model,
                            int mode_count);

/// Why a fit's draws should not be trusted, in words; empty if they pass.
std::string convergence_problem(const Measures& measures);
/// A sentence if `max_groups` has changed the estimate, and else nothing.
std::string group_limit_text(const FitSummary& summary);
/// A sentence on the alternative if it is a near tie, and else nothing.
std::string near_tie_text(const FitSummary& summary);

}  // namespace pexsbm
