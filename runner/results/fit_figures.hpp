#pragma once

#include "analysis/figures/figures.hpp"
#include "runner/results/loaded_fit.hpp"

namespace pexsbm {

/// What one fit can show of its data, its chains and its posterior. Each leaves out the figures
/// that do not apply.
std::vector<Figure> data_figures(const LoadedFit& fit, const std::string& subject);
std::vector<Figure> chain_figures(const FitRecord& record, const std::string& subject);
std::vector<Figure> posterior_figures(const LoadedFit& fit, const std::string& subject);

}  // namespace pexsbm
