#include "runner/schedule/round_news.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/tables/fit_tables.hpp"
#include "core/text/words.hpp"

namespace pexsbm {

double work_from_last_round(const PlannedFit& fit, const Rounds& rounds, double effort) {
  const double end = rounds.back().effort * work_of_unit_effort;
  const double spent = rounds.size() > 2 ? rounds[rounds.size() - 2].effort * work_of_unit_effort
                                         : std::min(fit.cost.sampling, end / 2);
  return std::max(end, effort * work_of_unit_effort) - spent;
}

void announce_round(const Ledger& ledger, const std::vector<FitGroup>& queue, bool may_sample,
                    const std::string& problem, Console& console) {
  double cost = 0;
  int going_on = 0;
  const Rounds* furthest = nullptr;
  for (const FitGroup& group : queue) {
    const PlannedFit& fit = ledger.fits[group[0]];
    const FitOutcome& outcome = ledger.outcomes[group[0]];
    const Rounds& rounds = outcome.open_rounds;
    if (!may_sample || !outcome.needs_sampling() || rounds.size() < 2) {
      cost += fit.cost.total();
      continue;
    }
    // Rounds end at powers of two.
    const double effort = ledger.study.methods[fit.method].model()->sampler.effort;
    cost += work_from_last_round(fit, rounds, std::exp2(std::floor(std::log2(effort)))) +
            fit.cost.summary;
    going_on += count_of(group);
    if (furthest == nullptr || rounds.size() > furthest->size()) furthest = &rounds;
  }
  if (furthest == nullptr) return console.expect(cost, "", /*may_end_early=*/false);
  if (!problem.empty()) console.note(fmt::format("Not there yet: {}.", problem));
  console.note(fmt::format("Round {}: {}.", furthest->size(),
                           ledger.fits.size() == 1
                               ? round_text(furthest->back())
                               : count_noun(going_on, "fit") + " yet to pass the checks"));
  console.expect(cost, fmt::format("round {}", furthest->size()), /*may_end_early=*/true);
}

}  // namespace pexsbm
