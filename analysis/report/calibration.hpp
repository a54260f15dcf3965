#pragma once

#include "analysis/report/study_report.hpp"

namespace pexsbm {

/// For the data that was drawn from a prior, if there is any: a section with the tests of the ranks
/// and their histograms, ranks.csv and calibration.csv. It reads those fits' draws one at a time.
void add_calibration(const StudyReportRequest& request, const std::vector<ResultCell>& cells,
                     const ForEach& for_each, Report& report);

}  // namespace pexsbm
