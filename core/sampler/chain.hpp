#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/likelihood/likelihood.hpp"
#include "core/numeric/vector_kernel.hpp"
#include "core/prior/prior.hpp"
#include "core/sampler/moves/mixture_proposal.hpp"
#include "core/sampler/settings.hpp"
#include "core/sampler/tuning.hpp"
#include "core/sampler/warmup/rate_adaptation.hpp"
#include "core/sampler/wider/latents.hpp"

namespace pexsbm {

class WiderLikelihood;

/// The moves of SplitMerge.
enum class Move { split_merge, guided_split_merge, resplit };
inline constexpr int move_count = 3;

/// What a sweep does. Each part leaves the posterior invariant by itself.
struct Moves {
  bool gibbs = true;
  std::array<double, move_count> budgets{};  ///< By Move, as in ProposalRate; 0 switches one off.
  bool may_reduce_rates = false;             ///< See RateAdaptation.
  /// From this many nodes on, every second sweep proposes all subgroups afresh.
  int nodes_to_redraw_subgroups = max_nodes + 1;
  double separation_to_resplit = tuning::separation_to_resplit;  ///< The c of a re-split.
  /// Under a wider model, `gibbs` stands for the collapsed steps of WiderSweep, and this for the
  /// rest.
  bool given_blocks = true;

  static Moves of(SamplerKind kind) {
    if (kind == SamplerKind::gibbs) return {};
    return {true, tuning::budgets, true, tuning::nodes_to_redraw_subgroups};
  }
};

/// Everything that decides a chain's next draws.
struct ChainState {
  int sweeps_done = 0;
  Random::State random{};
  std::vector<int> groups = {};     ///< Numbered as in PartitionState.
  std::vector<int> subgroups = {};  ///< Likewise.
  /// As `Chain::parameters`. If the learnt values are left out, they take their starting values.
  std::vector<double> prior_values = {};
  std::array<ProposalRate, move_count> proposal_rates{};
  RateAdaptation rate_adaptation = {};
  double work = 0;  ///< Of all its sweeps, as in work.hpp.
  Latents latents = {};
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
  /// From now on the chain targets the prior times the likelihood to this power, in (0, 1].
  virtual void set_power(double power) = 0;
  /// Sets the partition and the hyperparameters, and keeps the random stream and the adaptation.
  virtual void move_to(const ChainState& state) = 0;
  /// A row for each node: its unnormalised full conditional over the existing groups.
  virtual Grid<double> conditionals() = 0;
  /// Proposes this many whole partitions, and returns how many it accepted.
  virtual int jump(const MixtureProposal& mixture, int proposals) = 0;
  /// Estimates the posterior mass of the partitions that a component proposes, up to a constant.
  virtual double log_mass_near(const MixtureComponent& component, int draws) = 0;

  virtual int sweeps_done() const = 0;
  virtual const PartitionState& partition() const = 0;
  virtual const Prior& prior() const = 0;
  /// The current values of the parameters in `Likelihood::learnt`.
  virtual std::span<const double> learnt_values() const = 0;

  /// The prior's values, and then the learnt ones.
  std::vector<double> parameters() const {
    std::vector<double> values(prior().values().begin(), prior().values().end());
    values.insert(values.end(), learnt_values().begin(), learnt_values().end());
    return values;
  }

  /// log p(Y | z), at the learnt values. Under a wider model it is given the propensities, and Y
  /// includes the latent variables of the edges.
  virtual double log_likelihood() const = 0;
  /// The log of the target at one power over that at another, for the current state.
  virtual double log_ratio_of_powers(double to, double from) const = 0;
  /// A chain made from this continues with the draws that this one would give.
  virtual ChainState state() const = 0;
};

/// A sampler compiled for `likelihood`, which must outlive it.
std::unique_ptr<Chain> make_chain(const Likelihood& likelihood, const ChainSetup& setup);

/// The same for any structure. `make_chain` has a quicker one for a plain network.
std::unique_ptr<Chain> make_structured_chain(const Likelihood& likelihood, const ChainSetup& setup);
/// What `make_chain` gives for a wider model.
std::unique_ptr<Chain> make_wider_chain(const WiderLikelihood& likelihood, const ChainSetup& setup);

}  // namespace pexsbm
