#pragma once

#include "analysis/report/report.hpp"
#include "analysis/summary/fit.hpp"
#include "analysis/tables/study_tables.hpp"

namespace pexsbm {

struct StoredDraws {
  std::shared_ptr<const FitDraws> draws;
  Partition estimate;
};

struct StudyReportRequest {
  const StudyResults& results;
  std::string title;
  std::uint64_t seed = 1;
  std::vector<TableView> views = {};  ///< Neighbours with one title share a section.
  bool has_several_tables = false;    ///< As the study asks for them, before they become views.
  /// Each takes an index into `results.rows`.
  std::function<FitSettings(int)> settings_of = {};
  std::function<StoredDraws(int)> load = {};
};

Report study_report(const StudyReportRequest& request, const ForEach& for_each);

/// Adds replicates.csv, summary.csv and timings.csv.
void add_result_files(Report& report, const StudyResults& results);

}  // namespace pexsbm
