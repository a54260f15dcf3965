#include "core/sampler/moves/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace pexsbm {

double Ladder::exact_swap(double colder_power, double hotter_power, const Chain& colder,
                          const Chain& hotter) {
  return hotter.log_ratio_of_powers(colder_power, hotter_power) -
         colder.log_ratio_of_powers(colder_power, hotter_power);
}

Ladder::Ladder(std::vector<std::unique_ptr<Chain>> replicas, std::vector<double> steps,
               SwapRule rule)
    : replicas_(std::move(replicas)), steps_(std::move(steps)), powers_(rungs(), 1), rule_(rule) {
  set_powers();
}

void Ladder::set_powers() {
  for (int index = 0; index < rungs(); ++index) {
    if (index > 0) powers_[index] = powers_[index - 1] * std::exp(-steps_[index - 1]);
    replicas_[index]->set_power(powers_[index]);
  }
}

void Ladder::sweep(bool adapts, Random& random) {
  for (const auto& replica : replicas_) replica->sweep();
  if (rungs() == 1) return;
  for (int colder = rung(0).sweeps_done() % 2; colder + 1 < rungs(); colder += 2) {
    const double ratio =
        std::exp(rule_(powers_[colder], powers_[colder + 1], rung(colder), rung(colder + 1)));
    if (random.uniform() < ratio) std::swap(replicas_[colder], replicas_[colder + 1]);
    if (!adapts) continue;
    const double rejection = 1 - std::min(ratio, 1.0);
    const double factor = std::exp(tuning::step_gain * (tuning::target_rejection - rejection));
    const double least = tuning::least_share_of_usual_step * usual_step(rung(0).partition().size());
    steps_[colder] = std::clamp(steps_[colder] * factor, least, tuning::widest_step);
  }
  set_powers();
}

}  // namespace pexsbm
