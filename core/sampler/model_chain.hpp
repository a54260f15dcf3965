#pragma once

#include <optional>

#include "core/sampler/anchors.hpp"
#include "core/sampler/chain.hpp"
#include "core/sampler/gibbs.hpp"
#include "core/sampler/regrouping.hpp"

namespace pexsbm {

/// The sampler for one concrete likelihood: a sweep applies each of the chosen moves.
template <EdgeModel Model, class Ratio = ExactRatio>
class ModelChain final : public Chain {
 public:
  ModelChain(const Model& model, const ChainSetup& setup)
      : configuration_(model, setup),
        gibbs_(configuration_, setup.kernel),
        regrouping_(configuration_),
        moves_(setup.moves),
        adaptation_sweeps_(setup.adaptation_sweeps),
        sweeps_done_(setup.state.sweeps_done),
        random_(setup.state.random),
        proposal_rates_(setup.state.proposal_rates) {
    for (const Edge& edge : setup.network.edges()) log_constant_ += model.log_constant(edge.weight);
    if (moves_.budgets != Moves{}.budgets && setup.network.size() > 1) {
      anchors_.emplace(setup.network);
    }
  }

  void sweep() override {
    if (moves_.gibbs) gibbs_(random_);
    for (int move = 0; anchors_ && move < move_count; ++move) {
      if (moves_.budgets[move] > 0) propose_many(move);
    }
    configuration_.resample_prior(random_);
    ++sweeps_done_;
  }

  int sweeps_done() const override { return sweeps_done_; }
  const Seating& seating() const override { return configuration_.seating(); }
  const Prior& prior() const override { return configuration_.prior(); }
  double log_likelihood() const override {
    return configuration_.blocks().log_likelihood(seating().groups()) + log_constant_;
  }
  ChainState state() const override {
    return {.sweeps_done = sweeps_done_,
            .random = random_.state(),
            .groups = seating().group_of(),
            .subgroups = seating().subgroup_of(),
            .prior_values = {prior().values().begin(), prior().values().end()},
            .proposal_rates = proposal_rates_};
  }

 private:
  void propose_many(int move) {
    ProposalRate& rate = proposal_rates_[move];
    const bool adapting = sweeps_done_ < adaptation_sweeps_;
    const auto count = static_cast<int>(rate.per_sweep(moves_.budgets[move], seating().size()) +
                                        random_.uniform());
    for (int i = 0; i < count; ++i) {
      const Outcome outcome = propose(static_cast<Move>(move));
      if (adapting) rate.learn(outcome);
    }
    if (adapting) rate.end_sweep();
  }

  Outcome propose(Move move) {
    if (move == Move::resplit) return regrouping_.resplit(random_);
    const auto [anchor, other] = anchors_->draw(random_);
    return regrouping_.split_or_merge(anchor, other, move == Move::guided_split_merge, random_);
  }

  Configuration<Model> configuration_;
  GibbsSweep<Model> gibbs_;
  Regrouping<Model, Ratio> regrouping_;
  std::optional<Anchors> anchors_;
  Moves moves_;
  int adaptation_sweeps_;
  int sweeps_done_;
  Random random_;
  std::array<ProposalRate, move_count> proposal_rates_;
  double log_constant_ = 0;
};

}  // namespace pexsbm
