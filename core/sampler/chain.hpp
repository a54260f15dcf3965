#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/numeric/vector_kernel.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/proposal_rate.hpp"
#include "core/sampler/settings.hpp"

namespace pexsbm {

/// The moves of many nodes at once.
enum class Move { split_merge, guided_split_merge, resplit };
inline constexpr int move_count = 3;

/// What a sweep does. Each part leaves the posterior invariant by itself.
struct Moves {
  bool gibbs = true;
  std::array<double, move_count> budgets{};  ///< By Move, as in ProposalRate; 0 switches one off.

  /// The budgets were chosen by the effective samples of the `mixing` benchmark.
  static Moves of(SamplerKind kind) {
    // Most passages between modes change the number of groups.
    constexpr double split_merge = 1.4;
    // Only a large sparse group needs the guide, and there the effort grows with acceptances.
    constexpr double guided_split_merge = 0.05;
    // Lowers the average efficiency, but frees the odd chain that enters a small, sticky mode.
    constexpr double resplit = 3.0;
    if (kind == SamplerKind::gibbs) return {};
    return {true, {split_merge, guided_split_merge, resplit}};
  }
};

/// Everything that decides a chain's next draws.
struct ChainState {
  int sweeps_done = 0;
  Random::State random{};
  std::vector<int> groups;     ///< Numbered as in Seating.
  std::vector<int> subgroups;  ///< Likewise.
  std::vector<double> prior_values;
  std::array<ProposalRate, move_count> proposal_rates{};
};

struct ChainSetup {
  const Network& network;
  const PriorSettings& prior;
  const ChainState& state;
  Moves moves;
  int adaptation_sweeps = 0;  ///< The number of proposals is tuned up to here, and then fixed.
  ExponentiateSums kernel = vector_kernels().back();
};

/// One Markov chain on groups, subgroups and hyperparameters.
class Chain {
 public:
  Chain() = default;
  Chain(const Chain&) = delete;
  Chain& operator=(const Chain&) = delete;
  virtual ~Chain() = default;

  virtual void sweep() = 0;
  virtual int sweeps_done() const = 0;
  virtual const Seating& seating() const = 0;
  virtual const Prior& prior() const = 0;
  /// log p(Y | z).
  virtual double log_likelihood() const = 0;
  /// A chain made from this continues with the draws that this one would give.
  virtual ChainState state() const = 0;
};

/// A sampler compiled for `likelihood`, which must outlive it.
std::unique_ptr<Chain> make_chain(const Likelihood& likelihood, const ChainSetup& setup);

/// The state in which chain number `chain` of a fit begins.
ChainState starting_state(const Network& network, const PriorSettings& prior, Start start,
                          const StreamKey& key, int chain);

/// Starting from singletons takes memory and time that grow with the square of the size.
inline constexpr int max_nodes_from_singletons = 2000;

}  // namespace pexsbm
