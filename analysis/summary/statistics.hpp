#pragma once

#include <span>
#include <vector>

namespace pexsbm {

double mean_of(std::span<const double> values);
/// With divisor n - 1; not a number for one value.
double variance_of(std::span<const double> values);
/// R's default, type 7. `probabilities` must ascend.
std::vector<double> quantiles_of(std::vector<double> values,
                                 const std::vector<double>& probabilities);

/// A mean over replicates with its Monte Carlo standard error.
struct MeanWithError {
  double mean = 0;
  double error = 0;
  int count = 0;
};

MeanWithError mean_with_error(std::span<const double> values);

/// The area under the ROC curve, with ties counted as half; not a number if either list is empty.
double area_under_curve(const std::vector<double>& positives, std::vector<double> negatives);

}  // namespace pexsbm
