#pragma once

#include "analysis/report/study_report.hpp"

namespace pexsbm {

/// Says how far a study's results can be trusted: which fits were flagged for convergence, which
/// have near ties, and which cells fall short of their precision.
void add_checks(const StudyReportRequest& request, const std::vector<ResultCell>& cells,
                Report& report);

/// For the note of a table of these cells. Empty, or a sentence that starts with a space.
std::string caveat_on_precision(const StudyReportRequest& request,
                                const std::vector<ResultCell>& cells);

}  // namespace pexsbm
