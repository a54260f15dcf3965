#pragma once

// With `model = auto`, parts of the likelihood are left open until the network is seen.

#include <optional>
#include <string>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {

/// The parts of a likelihood that are yet to be chosen.
struct OpenParts {
  bool block_prior = false;
  bool degrees = false;
  bool weights = false;

  bool any() const { return block_prior || degrees || weights; }
  bool operator==(const OpenParts&) const = default;
};

/// How a likelihood differs from the paper's.
struct Widening {
  BlockPrior block_prior = BlockPrior::fixed;
  Degrees degrees = Degrees::equal;
  std::optional<Weights> hurdle = {};

  /// "paper", or as in "learnt+corrected+lognormal".
  std::string name() const;
  /// Throws std::runtime_error for any other text.
  static Widening named(const std::string& name);
  /// `settings` must be complete, or leave out the paper's law of the weights.
  static Widening of(const LikelihoodSettings& settings) {
    return {settings.block_prior, settings.degrees, settings.weights};
  }
  /// In how many of the three ways it differs.
  int steps() const;
  /// `stated` has only the parameters that were given. The result is complete.
  LikelihoodSettings applied_to(LikelihoodSettings stated) const;
};

/// Those that differ from `stated` in its open parts alone, the simplest first.
std::vector<Widening> widenings_of(const LikelihoodSettings& stated, OpenParts open);

/// What the pilot fit of one candidate gave. A candidate that could not be scored has no numbers.
struct CandidateModel {
  Widening model;
  bool is_chosen = false;
  double groups = not_a_number;  ///< Their posterior mean.
  double score = not_a_number;   ///< The sum of log p(y | all other pairs).
  /// The standard error of the score less that of the first candidate that has one.
  double error = not_a_number;
  /// The mean VI between draws of two chains, less that within a chain. 0 for a single chain.
  double disagreement_bits = not_a_number;
};

/// Empty if nothing was left open.
using ModelChoice = std::vector<CandidateModel>;

const CandidateModel& chosen_in(const ModelChoice& choice);

/// CSV with a header, from which every number reads back exactly.
std::string to_stored_text(const ModelChoice& choice);
/// Throws std::runtime_error for any other text.
ModelChoice parse_choice(const std::string& text);

}  // namespace pexsbm
