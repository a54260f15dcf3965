#pragma once

// What the commands work out before they write or print it. R and Python ask for the same, with the
// same arguments. Each function stands beside its command.

#include "analysis/report/prediction_report.hpp"
#include "runner/cli/shared_flags.hpp"
#include "runner/cli/side_directory.hpp"

namespace pexsbm {

/// The study of one network and one method that `fit` runs.
ChosenStudy read_single_fit(const Arguments& arguments, Console& console);

/// The file of a directory's only fit, or that which is given.
fs::path find_only_fit(const fs::path& given);
/// It refers to `fit`. The record's summary must be current.
PredictionRequest read_prediction(const Arguments& arguments, const Fit& fit,
                                  const FitRecord& record, Console& console);

struct OutsideDraws {
  std::shared_ptr<const FitDraws> draws;
  FitSettings settings;
  std::string title;
};
OutsideDraws read_outside_draws(const Arguments& arguments, Console& console);
/// The --out of their summary. Throws InputError if it cannot go there.
SideDirectory read_summary_directory(const Arguments& arguments);
/// What that directory is to `expect`.
Settings sources_of(const OutsideDraws& outside);
void publish_summary(const SideDirectory& out, const SummarisedFit& summarised,
                     const std::string& title, const OutputOptions& options, Console& console);

struct AskedPrior {
  std::vector<int> layer_sizes;
  PriorSettings prior;
  std::string solution;  ///< A sentence on how --target-groups was met, or empty.
};
AskedPrior read_asked_prior(const Arguments& arguments);

/// A network, and the flags that fit it as it was meant.
struct Simulation {
  Dataset data;
  WeightDomain domain;
  StructureKind structure;
  std::uint64_t seed;
};
/// `default_seed` serves where neither the arguments nor a study file give one.
Simulation simulate_as_asked(const Arguments& arguments, std::uint64_t default_seed,
                             const std::function<bool()>& should_stop);

}  // namespace pexsbm
