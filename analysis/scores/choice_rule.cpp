#include "analysis/scores/choice_rule.hpp"

#include <algorithm>

#include "analysis/draws/variation.hpp"
#include "analysis/summary/statistics.hpp"

namespace pexsbm {
namespace {

double bar_for(const CandidateModel& wider, const CandidateModel& other, double error) {
  if (wider.model.steps() == other.model.steps() ||
      wider.groups <= share_of_far_fewer_groups * other.groups)
    return 0;
  const bool disagrees = wider.disagreement_bits > largest_disagreement_bits;
  return std::max<double>((disagrees ? errors_despite_disagreement : errors_to_widen) * error,
                          least_gain_to_widen);
}

}  // namespace

double disagreement_of_chains(const Trace& trace, const Monitor& monitor) {
  constexpr int from_a_chain = 12;
  if (trace.chains() == 1) return 0;
  std::vector<Partition> draws;
  for_each_chosen_draw(trace, from_a_chain * trace.chains(), monitor,
                       [&](int /*draw*/, const Partition& groups) { draws.push_back(groups); });
  std::vector<double> between;
  std::vector<double> within;
  for (int i = 0; i < count_of(draws); ++i) {
    for (int j = 0; j < i; ++j) {
      // Draws that are close in a chain are alike even if it mixes.
      if (i / from_a_chain != j / from_a_chain) {
        between.push_back(vi_bits(draws[i], draws[j]));
      } else if (i - j >= from_a_chain / 2) {
        within.push_back(vi_bits(draws[i], draws[j]));
      }
    }
  }
  return mean_of(between) - mean_of(within);
}

int choose_among(const ModelChoice& candidates,
                 const std::function<double(int, int)>& error_between) {
  int chosen = 0;
  for (int index = 1, simpler = 0; index < count_of(candidates); ++index) {
    const CandidateModel& wider = candidates[index];
    if (wider.model.steps() > candidates[index - 1].model.steps()) simpler = chosen;
    const CandidateModel& other = candidates[simpler];
    if (wider.score > candidates[chosen].score &&
        wider.score - other.score > bar_for(wider, other, error_between(index, simpler)))
      chosen = index;
  }
  return chosen;
}

}  // namespace pexsbm
