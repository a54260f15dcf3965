#pragma once

#include "analysis/report/report.hpp"
#include "analysis/summary/fit.hpp"

namespace pexsbm {

/// Up to this many nodes, the files of pairs are written without being asked for.
inline constexpr int max_nodes_for_similarity_csv = 2000;

inline constexpr const char* failed_checks_caveat = "The fit's checks of convergence fail.";
inline constexpr const char* misfit_caveat = "The model misses a feature of the network.";

struct FitReportRequest {
  const Fit& fit;
  const FitSummary& summary;
  std::string title;
  std::string method;
  bool similarity = false;  ///< Give similarity.csv and unobserved.csv whatever their size.
  bool is_stored = true;    ///< In a directory, so that a later run can continue it.
};

/// `names`, and then every file that `fit_report` may add.
std::vector<std::string> with_fit_files(std::vector<std::string> names);

/// The first section has the tables to print. It lacks the figures and the remark on the prior,
/// which are slow.
Report fit_findings(const FitReportRequest& request);
/// The same with the figures and that remark.
Report fit_report(const FitReportRequest& request, const ForEach& for_each);

/// The remark: empty unless the number of groups lies far in a tail of `prior`, its prior law.
std::string prior_conflict_text(const Fit& fit, const FitSummary& summary,
                                const std::vector<double>& prior);

/// Adds similarity.csv: the matrix of a trace's nodes, followed by any new nodes of `nodes` with
/// the rows of `predicted`. Uses `known` if that has its matrix.
void add_similarity_file(Report& report, const Trace& trace, const Similarity* known,
                         const NodeTable& nodes, Grid<double> predicted, bool whatever_its_size);

}  // namespace pexsbm
