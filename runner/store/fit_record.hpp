#pragma once

#include "analysis/summary/fit.hpp"
#include "experiments/study/networks.hpp"

namespace pexsbm {

/// Which fit a file holds. It changes only with the draws.
struct FitHeader {
  std::string study;
  std::string data;
  int data_position = 0;
  std::string edges;  ///< The kind of the data's weights.
  std::string data_settings;
  std::string fingerprint;
  Method method;
  std::string settings;  ///< The method's, as text.
  StreamKey key;
  std::uint64_t identity = 0;  ///< As in PlannedFit; 0 if it is not known.
  double sampling_seconds = 0;
  RoundHistory history = {};
  Levels levels = {};
  std::string release = {};  ///< The version of pexsbm that made the draws.
  // Of the user's programs that made the draws and the network. Empty where there is no such
  // program, or where the file does not record it; study.toml is then the only record.
  std::string method_fingerprint = {};
  std::string generator_fingerprint = {};
  ModelChoice choice = {};  ///< Of the parts that `method` leaves open.
};

/// What was made from the draws. It is added to their file afterwards, and can be made again.
struct StoredSummary {
  int version = 0;  ///< The `summary_version` of the code that made it; 0 while there is none.
  Measures measures = {};
  Partition estimate = {};  ///< Of the fitted nodes.
  double seconds = 0;
};

StoredSummary stored_summary(const SummarisedFit& summarised);

/// Everything in a fit's file.
struct FitRecord {
  FitHeader header;
  std::shared_ptr<const FitDraws> draws;
  StoredSummary summary = {};
};

/// A method that has no likelihood is summarised with the default one for the data's `edges`.
FitSettings fit_settings(const Method& method, const std::string& edges);
FitSettings fit_settings(const FitHeader& header);

/// The names of a draw's parameters, in the order of ChainDraws::prior_values.
std::vector<std::string> parameter_names(const Method& method, const FitDraws& draws);

}  // namespace pexsbm
