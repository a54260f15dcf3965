#pragma once

// What a reader must know of the fits behind a study's numbers. Tables get copied out of their
// reports, so each carries its own.

#include "analysis/tables/study_results.hpp"

namespace pexsbm {

/// "pexsbm 0.2.0 and 0.3.0", for the releases that made these draws.
std::string releases_text(const std::set<std::string>& releases);

/// Sentences on what the measures do not show: which methods saw hidden pairs as absent edges and,
/// if several releases sampled the study, which made these fits. Each starts with a space.
std::string caveats_on_origin(const StudyResults& results,
                              const std::vector<const ResultRow*>& rows);

/// Those, and how many of the fits are missing, failed their checks, have a misfit or were held by
/// `max_groups`.
std::string caveats_on(const StudyResults& results, const std::vector<const ResultRow*>& rows);

std::vector<const ResultRow*> rows_in(const std::vector<ResultCell>& cells);

/// Those sentences without the first space, to stand alone.
inline std::string as_note(std::string caveats) { return caveats.erase(0, 1); }

}  // namespace pexsbm
