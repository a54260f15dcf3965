#pragma once

// A study's CSV files. Each ends in a column for every factor that varies, and then in `note` if
// any fit has one of `caveats_on_origin`.

#include "analysis/tables/study_results.hpp"
#include "analysis/tables/table.hpp"

namespace pexsbm {

/// The first and last cells of a study's lines.
class CsvLines {
 public:
  explicit CsvLines(const StudyResults& results);

  std::string header(const std::string& columns) const;
  /// After data, size and method. The note also covers any cell that the values are compared with.
  std::string line(const ResultCell& cell, const std::string& values,
                   const ResultCell* reference = nullptr) const;
  /// After data, size, replicate and method.
  std::string line(const ResultRow& row, const std::string& values) const;

 private:
  /// Empty where the factor does not apply.
  std::string level_text(int data, const Levels& levels, Factor factor) const;
  std::string ending(int data, const Levels& levels,
                     const std::vector<const ResultRow*>& rows) const;

  const StudyResults& results_;
  std::vector<std::array<bool, factor_count>> is_used_;  ///< By data: some level changes it.
  std::vector<Factor> columns_;
  bool has_notes_ = false;
};

void write_replicates_csv(const StudyResults& results, const TextSink& sink);
void write_timings_csv(const StudyResults& results, const TextSink& sink);
void write_summary_csv(const StudyResults& results, const TextSink& sink);
void write_intervals_csv(const StudyResults& results, const TextSink& sink);
/// Every pair of methods or, where there are over 20, each against the first.
void write_differences_csv(const StudyResults& results, const TextSink& sink);

}  // namespace pexsbm
