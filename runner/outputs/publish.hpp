#pragma once

#include <set>

#include "analysis/report/report.hpp"
#include "runner/system/console.hpp"
#include "runner/system/files.hpp"

namespace pexsbm {

struct OutputOptions {
  int threads = 1;
  bool similarity = false;  ///< Write similarity.csv whatever its size.

  ForEach for_each() const;
};

/// For Report::program: this release, and those that made the draws if they differ.
std::string made_by(const std::set<std::string>& releases_of_draws = {});

/// Prints the answer, the `printed` tables and the warnings.
void show_report(const Report& report, const std::vector<Table>& printed, Console& console);

/// Writes the report's files, report.html, tables.md, tables.tex and figures/, then shows the
/// report. Any of the `optional_files` that the report lacks
/// is an earlier one's, and is removed.
void publish_report(const fs::path& directory, Report& report, const std::vector<Table>& printed,
                    const std::vector<std::string>& optional_files, const OutputOptions& options,
                    Console& console);

}  // namespace pexsbm
