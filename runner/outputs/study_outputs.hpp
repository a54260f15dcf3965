#pragma once

#include "runner/outputs/publish.hpp"
#include "runner/store/ledger.hpp"

namespace pexsbm {

/// Writes every table, figure and CSV file of the fits whose measures the ledger has, prints the
/// tables and warns of what is amiss. A study of one fit needs that fit, if it is done.
void write_outputs(const Ledger& ledger, const std::optional<SummarisedFit>& only_fit,
                   const OutputOptions& options, Console& console);

/// Whether the directory's tables cover every stored fit as it is now.
bool are_tables_current(const RunDirectory& directory);

}  // namespace pexsbm
