#pragma once

#include "analysis/tables/study_results.hpp"
#include "runner/outputs/publish.hpp"
#include "runner/store/ledger.hpp"

namespace pexsbm {

/// Writes every table, figure and CSV file of the fits whose measures the ledger has, prints the
/// tables and warns of what is amiss. A study of one fit needs that fit, if it is done.
void write_outputs(const Ledger& ledger, const std::optional<SummarisedFit>& only_fit,
                   const OutputOptions& options, Console& console);

StudyResults results_of(const Ledger& ledger);

bool do_tables_list_every_fit(const RunDirectory& directory);
/// That, and no fit has changed since.
bool are_tables_current(const RunDirectory& directory);

}  // namespace pexsbm
