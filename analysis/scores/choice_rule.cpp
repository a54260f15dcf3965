#include "analysis/scores/choice_rule.hpp"

namespace pexsbm {

int choose_among(const ModelChoice& candidates,
                 const std::function<double(int, int)>& error_between) {
  int chosen = 0;
  for (int index = 1, simpler = 0; index < count_of(candidates); ++index) {
    const CandidateModel& wider = candidates[index];
    if (wider.model.steps() > candidates[index - 1].model.steps()) simpler = chosen;
    const CandidateModel& other = candidates[simpler];
    const bool has_fewer_groups = wider.groups <= share_for_fewer_groups * other.groups;
    const int errors = wider.model.steps() == other.model.steps() ? 0
                       : has_fewer_groups                         ? errors_with_fewer_groups
                                                                  : errors_otherwise;
    if (wider.score > candidates[chosen].score &&
        wider.score - other.score > errors * error_between(index, simpler))
      chosen = index;
  }
  return chosen;
}

}  // namespace pexsbm
