#pragma once

#include <optional>

#include "core/sampler/chain.hpp"
#include "core/sampler/moves/anchors.hpp"
#include "core/sampler/moves/gibbs.hpp"
#include "core/sampler/moves/jump.hpp"
#include "core/sampler/moves/split_merge.hpp"
#include "core/sampler/work.hpp"

namespace pexsbm {

template <class Ratio>
class WiderSweep;

/// The Chain for one Sbm, a network with its edge model. A sweep is a Gibbs pass, the moves of
/// SplitMerge and a subgroup redraw, as far as Moves asks for them, and then the hyperparameters.
/// Under a wider model a WiderSweep replaces the Gibbs pass, and the part of it that is given the
/// blocks comes last.
template <class Sbm, class Ratio = ExactRatio>
class ModelChain final : public Chain {
 public:
  ModelChain(Sbm sbm, const ChainSetup& setup)
      : configuration_(std::move(sbm), setup),
        gibbs_(configuration_, setup.kernel, setup.prior.kind().projective),
        split_merge_(configuration_),
        jump_(configuration_),
        moves_(setup.moves),
        adaptation_sweeps_(setup.adaptation_sweeps),
        sweeps_done_(setup.state.sweeps_done),
        random_(setup.state.random),
        proposal_rates_(setup.state.proposal_rates),
        rate_adaptation_(setup.state.rate_adaptation),
        work_(setup.state.work),
        cost_features_(
            CostFeatures::of(setup.network, Sbm::domain, !configuration_.learnt_values().empty())) {
    if constexpr (is_wider<Sbm>) {
      cost_features_ = CostFeatures::of(setup.network, this->sbm().likelihood());
    } else {
      for (const Edge& edge : setup.network.edges())
        log_constant_ += this->sbm().log_constant(edge.weight);
    }
    if ((is_wider<Sbm> || moves_.budgets != Moves{}.budgets) && setup.network.size() > 1)
      anchors_.emplace(this->sbm().affinities());
  }

  void sweep() override {
    const std::uint64_t moves_before = configuration_.blocks().moves();
    if constexpr (is_wider<Sbm>) {
      if (moves_.gibbs && anchors_) gibbs_.move_collapsed(*anchors_, random_);
    } else if (moves_.gibbs) {
      gibbs_(random_);
    }
    const auto moved = static_cast<double>(configuration_.blocks().moves() - moves_before);
    proposal_work_ = 0;
    for (int move = 0; anchors_ && move < move_count; ++move) {
      if (moves_.budgets[move] > 0) propose_many(move);
    }
    if (partition().size() >= moves_.nodes_to_redraw_subgroups && sweeps_done_ % 2 == 0 &&
        prior().has_subgroups())
      jump_.redraw_subgroups(random_);
    configuration_.resample_parameters(random_);
    if constexpr (is_wider<Sbm>)
      gibbs_.draw_given_blocks(moves_.given_blocks, sweeps_done_, random_);
    if (feeds_rate_adaptation()) {
      rate_adaptation_.observe(sweeps_done_, adaptation_sweeps_, log_likelihood(),
                               partition().groups());
    }
    work_ += work_of_sweep(cost_features_, partition().groups(), moved, proposal_work_);
    ++sweeps_done_;
  }

  void set_power(double power) override { configuration_.set_power(power); }
  void move_to(const ChainState& state) override { configuration_.restore(state); }
  Grid<double> conditionals() override { return gibbs_.conditionals(); }
  int jump(const MixtureProposal& mixture, int proposals) override {
    return jump_(mixture, proposals, random_);
  }
  double log_mass_near(const MixtureComponent& component, int draws) override {
    return jump_.log_mass_near(component, draws, random_);
  }

  int sweeps_done() const override { return sweeps_done_; }
  const PartitionState& partition() const override { return configuration_.partition(); }
  const Prior& prior() const override { return configuration_.prior(); }
  double log_likelihood() const override {
    const double of_blocks = configuration_.blocks().log_likelihood(partition().groups());
    if constexpr (is_wider<Sbm>) return of_blocks + sbm().log_constant(sbm().power());
    return of_blocks + log_constant_;
  }
  double log_ratio_of_powers(double to, double from) const override {
    if constexpr (is_wider<Sbm>) return gibbs_.log_likelihood(to) - gibbs_.log_likelihood(from);
    return (to - from) * log_likelihood();
  }
  std::span<const double> learnt_values() const override { return configuration_.learnt_values(); }

  ChainState state() const override {
    ChainState now{.sweeps_done = sweeps_done_,
                   .random = random_.state(),
                   .groups = partition().group_of(),
                   .subgroups = partition().subgroup_of(),
                   .prior_values = parameters(),
                   .proposal_rates = proposal_rates_,
                   .rate_adaptation = rate_adaptation_,
                   .work = work_};
    if constexpr (is_wider<Sbm>) now.latents = sbm().latents();
    return now;
  }

 private:
  const Sbm& sbm() const { return configuration_.blocks().sbm(); }

  bool feeds_rate_adaptation() const {
    return moves_.may_reduce_rates && rate_adaptation_.observes(sweeps_done_, adaptation_sweeps_);
  }

  void propose_many(int move) {
    ProposalRate& rate = proposal_rates_[move];
    const bool adapting = sweeps_done_ < adaptation_sweeps_;
    const double share = moves_.may_reduce_rates
                             ? rate_adaptation_.share(static_cast<Move>(move) == Move::split_merge)
                             : 1;
    // Rounded at random, so that a rate below 1 still gives proposals.
    const auto count = static_cast<int>(
        share * rate.per_sweep(moves_.budgets[move], partition().size()) + random_.uniform());
    for (int i = 0; i < count; ++i) {
      const Outcome outcome = propose(static_cast<Move>(move));
      if (adapting) rate.learn(outcome);
      proposal_work_ += outcome.work;
      if (feeds_rate_adaptation()) rate_adaptation_.note(outcome);
    }
    if (adapting) rate.end_sweep();
  }

  Outcome propose(Move move) {
    if (move == Move::resplit) return resplit();
    const auto [anchor, other] = anchors_->draw(random_);
    return split_merge_.split_or_merge(anchor, other, move == Move::guided_split_merge, random_);
  }

  Outcome resplit() {
    Outcome all;
    for (int i = 0; i < tuning::resplit_tries; ++i) {
      const Outcome one = split_merge_.resplit(moves_.separation_to_resplit, random_);
      all = {all.work + one.work, all.regrouped || one.regrouped};
    }
    return all;
  }

  Configuration<Sbm> configuration_;
  std::conditional_t<is_wider<Sbm>, WiderSweep<Ratio>, GibbsSweep<Sbm>> gibbs_;
  SplitMerge<Sbm, Ratio> split_merge_;
  Jump<Sbm, Ratio> jump_;
  std::optional<Anchors> anchors_;  ///< Empty if no move needs them.
  Moves moves_;
  int adaptation_sweeps_;
  int sweeps_done_;
  Random random_;
  std::array<ProposalRate, move_count> proposal_rates_;
  RateAdaptation rate_adaptation_;
  double work_;
  CostFeatures cost_features_;
  double proposal_work_ = 0;  ///< Of this sweep, in the units of Outcome.
  double log_constant_ = 0;   ///< The log-likelihood's terms that no partition changes.
};

}  // namespace pexsbm
