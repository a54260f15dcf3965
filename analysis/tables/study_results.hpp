#pragma once

#include <string>
#include <vector>

#include "analysis/summary/measures.hpp"
#include "analysis/summary/statistics.hpp"

namespace pexsbm {

/// One planned fit. `data` and `method` index the names in StudyResults.
struct ResultRow {
  int data = 0;
  int size = 0;
  int replicate = 0;
  int method = 0;
  bool done = false;
  Measures measures = {};
  double sampling_seconds = 0;
  double summary_seconds = 0;
};

/// The replicates of one method on one data entry at one size.
struct ResultCell {
  int data = 0;
  int size = 0;
  int method = 0;
  std::vector<const ResultRow*> rows = {};  ///< By replicate, finished or not.

  int done() const;
  std::vector<double> values(Measure measure) const;
};

/// `cell` less `reference`, over the replicates that both have. They met the same networks.
MeanWithError paired_difference(const ResultCell& cell, const ResultCell& reference,
                                Measure measure);

struct StudyResults {
  std::vector<std::string> data_names;
  std::vector<std::string> method_names;
  std::vector<ResultRow> rows;  ///< Sorted by data, size, replicate and method.

  /// Sorted by data, size and method. They point into `rows`.
  std::vector<ResultCell> cells() const;
};

std::string replicates_csv(const StudyResults& results);
std::string timings_csv(const StudyResults& results);
std::string summary_csv(const StudyResults& results);
/// Every pair of methods or, where there are over 20, each against the first.
std::string differences_csv(const StudyResults& results);

}  // namespace pexsbm
