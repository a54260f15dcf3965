#pragma once

#include "analysis/report/report.hpp"
#include "analysis/tables/study_results.hpp"
#include "runner/results/ledger.hpp"

namespace pexsbm {

struct OutputOptions {
  int threads = 1;
  bool similarity = false;  ///< Write similarity.csv whatever its size.
};

/// Up to this many nodes, similarity.csv is written without being asked for.
inline constexpr int max_nodes_for_similarity_csv = 2000;

/// Writes every table, figure and CSV file of the fits that are done, prints the tables and warns
/// of what is amiss. The ledger must have their measures.
void write_outputs(Ledger& ledger, const OutputOptions& options, Console& console);

/// Writes report.html, tables.md, tables.tex and figures/, then prints the answer, the `printed`
/// tables and the warnings.
void publish_report(const fs::path& directory, Report& report, const std::vector<Table>& printed,
                    int threads, Console& console);

/// The matrix of a trace's nodes, followed by any new nodes of `nodes` with the rows of
/// `predicted`. Uses `known` if that has its matrix.
void write_similarity(const fs::path& directory, const Trace& trace, const Similarity* known,
                      const NodeTable& nodes, const Grid<double>& predicted,
                      const OutputOptions& options, Console& console);

/// These two also write the CSV files that only their kind of study has.
Report report_on_fit(const Ledger& ledger, const OutputOptions& options, Console& console);
Report report_on_study(const Ledger& ledger, const StudyResults& results, int threads);

}  // namespace pexsbm
