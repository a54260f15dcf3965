#pragma once

#include <optional>
#include <string>

#include "analysis/diagnostics/convergence.hpp"
#include "analysis/draws/similarity.hpp"
#include "analysis/estimate/credible_ball.hpp"
#include "analysis/summary/measures.hpp"
#include "core/likelihood/likelihood.hpp"
#include "core/random/random.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

struct SummaryRequest {
  const Trace& trace;
  const Network* network = nullptr;  ///< With `likelihood`, gives the WAIC.
  const Likelihood* likelihood = nullptr;
  std::span<const double> log_likelihoods{};  ///< For each draw, or empty.
  Partition truth{};                          ///< Or empty.
  EstimateKind estimate = EstimateKind::vi;
  int max_groups = 20;
  StreamKey key{};
  int threads = 1;          ///< Cores that would otherwise idle. The result does not depend on it.
  bool is_sampled = false;  ///< By our chains, so even a single partition is a draw.
};

struct Diagnosis {
  std::string quantity;
  Convergence convergence;
};

struct FitSummary {
  Measures measures;
  Partition estimate;
  std::optional<Similarity> similarity;
  CredibleBall ball;
  double lower_bound_bits = not_a_number;  ///< The paper's bound, at the estimate.
  std::vector<Diagnosis> diagnoses;
};

/// A single partition, such as a baseline's, gets `vi` and `groups` only.
FitSummary summarise(const SummaryRequest& request);

/// Why a fit's draws should not be trusted, in words; empty if they pass.
std::string convergence_problem(const Measures& measures);
/// What to try next with such a fit.
std::string convergence_advice(const SamplerSettings& sampler);

}  // namespace pexsbm
