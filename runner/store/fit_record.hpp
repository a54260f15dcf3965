#pragma once

#include "analysis/summary/measures.hpp"
#include "experiments/study/networks.hpp"
#include "runner/store/chunks.hpp"

namespace pexsbm {

/// One chain's output. A method other than a model has `z` and `groups` only.
struct ChainDraws {
  LabelRows z;
  LabelRows w;
  std::vector<int> groups;
  std::vector<double> log_likelihood;
  std::vector<double> lp;
  std::vector<double> prior_values;  ///< The prior's parameters, draw after draw.
  std::vector<double> warmup_log_likelihood;
  std::vector<double> warmup_lp;
  double seconds = 0;
};

/// Which fit a file holds, and how it came out.
struct FitHeader {
  std::string study;
  std::string data;
  int data_position = 0;
  std::string edges;  ///< The kind of the data's weights.
  std::string data_settings;
  std::string fingerprint;
  Method method;
  StreamKey key;
  Measures measures;
  double sampling_seconds = 0;
  double summary_seconds = 0;
};

/// Everything in a fit's file.
struct FitRecord {
  FitHeader header;
  Instance instance;
  std::vector<ChainDraws> chains;
  Partition estimate;  ///< Of the fitted nodes.
};

}  // namespace pexsbm
