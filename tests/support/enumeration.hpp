#pragma once

// How a chain is compared with an enumerated posterior.

#include <functional>

#include "core/sampler/chain.hpp"
#include "core/sampler/moves/path_weight.hpp"
#include "tests/support/plain_model.hpp"

namespace pexsbm::testing {

using Step = std::function<std::pair<Partition, Partition>()>;

/// In Monte Carlo standard errors, from the means of 100 batches. A t variate with 99 degrees of
/// freedom passes it once in three million, and the tests make about sixty thousand comparisons.
inline constexpr double tolerated_errors = 5.5;

/// The largest error, in standard errors, over the probabilities of every z, of every w, of each
/// number of groups and of each pair of nodes being together.
double worst_error(const std::vector<Configured>& states, const Step& step, int batch_length = 500);

std::pair<Partition, Partition> point_of(const Chain& chain);
Step steps_of(Chain& chain);
ChainState state_at(const Network& network, const PriorSettings& prior, const Configured& at);
Moves only(Move move);

struct RatioWithoutATerm {
  static inline double PathWeight::*dropped = nullptr;
  static inline double ChoiceRatio::*dropped_choice = nullptr;
  static double log_choice(ChoiceRatio choice) {
    if (dropped_choice != nullptr) choice.*dropped_choice = 0;
    return ExactRatio::log_choice(choice);
  }
  static double log_weight(PathWeight path) {
    if (dropped != nullptr) path.*dropped = 0;
    return ExactRatio::log_weight(path);
  }
};

/// Of jumps alone. Sweeps without a move keep the hyperparameters going.
double worst_error_of_jumps(const Network& network, const PriorSettings& prior,
                            const std::vector<Configured>& states,
                            const std::function<std::unique_ptr<Chain>(const ChainSetup&)>& make);

}  // namespace pexsbm::testing
