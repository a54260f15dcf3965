#pragma once

#include "analysis/figures/figures.hpp"
#include "analysis/summary/fit.hpp"

namespace pexsbm {

/// Of several relations, these many get figures, whose names end in -1, -2 and so on.
inline constexpr int most_relations_drawn = 12;

/// What one fit can show of its data, its chains and its posterior. Each leaves out the figures
/// that do not apply.
std::vector<Figure> data_figures(const Fit& fit, const Partition& estimate,
                                 const std::string& subject);
/// `log_likelihoods` holds the chains end to end, and `model` may be null.
std::vector<Figure> chain_figures(const FitDraws& draws, const std::vector<double>& log_likelihoods,
                                  const ModelMethod* model, const std::string& subject);
/// `certainty` may be empty, and `prior` is from `prior_of_groups`.
std::vector<Figure> posterior_figures(const Fit& fit, const Partition& estimate,
                                      const Certainty& certainty, const std::vector<double>& prior,
                                      const std::string& subject);

std::vector<Figure> check_figures(const Dataset& data, const FitChecks& checks,
                                  const std::string& subject);

/// Element h is the prior probability of h groups. Empty if that is unknown or too slow to compute.
std::vector<double> prior_of_groups(const Fit& fit);

NetworkSample sample_to_draw(const Fit& fit, const Partition& estimate);

}  // namespace pexsbm
