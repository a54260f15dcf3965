#pragma once

#include "core/sampler/moves/anchors.hpp"
#include "core/sampler/moves/gibbs.hpp"
#include "core/sampler/wider/collapsed_node.hpp"
#include "core/sampler/wider/parameter_sampler.hpp"
#include "core/sampler/wider/scores_given_blocks.hpp"

namespace pexsbm {

/// What takes the place of the collapsed Gibbs sampler under a wider model, where that would cost
/// H^2 logarithms for each node.
///
/// Every node is drawn given the blocks' parameters. That cannot open or close a group, and seldom
/// moves a node into a small one, whose drawn parameters are mostly noise. So some nodes also get a
/// Metropolis-Hastings step with the blocks integrated out. It proposes the group of a similar node
/// or a new one, with probability q(h), and has the ratio omega(h') / omega(h) of path_weight.hpp.
template <class Ratio>
class WiderSweep {
 public:
  WiderSweep(Configuration<WiderSbm>& configuration, ExponentiateSums kernel,
             bool seats_add_up_to_one)
      : configuration_(configuration),
        partition_(configuration.partition()),
        parameters_(configuration.blocks()),
        gibbs_(configuration, kernel, seats_add_up_to_one),
        collapsed_(configuration.blocks()) {}

  void move_collapsed(const Anchors& anchors, Random& random) {
    const int nodes = partition_.size();
    const int steps =
        std::min(nodes, tuning::least_collapsed_steps + nodes / tuning::nodes_per_collapsed_step);
    collapsed_.begin_sweep();
    for (int step = 0; step < steps; ++step) propose(random.below(nodes), anchors, random);
  }

  /// Draws the parameters, and between them the nodes if it `moves_nodes`.
  void draw_given_blocks(bool moves_nodes, int turn, Random& random) {
    parameters_.draw_blocks(partition_.groups(), turn, /*learns=*/true, random);
    if (moves_nodes) {
      gibbs_.scores().use(parameters_.blocks(), partition_);
      gibbs_(random);
    }
    parameters_.draw_latents(partition_.group_of(), turn, /*learns=*/true, random);
  }

  /// As in Chain, but at typical parameters of the blocks.
  Grid<double> conditionals() {
    parameters_.blocks().set_typical(configuration_.blocks(), partition_.groups());
    gibbs_.scores().use(parameters_.blocks(), partition_);
    return gibbs_.conditionals();
  }

  double log_likelihood(double power) const {
    return parameters_.log_likelihood(partition_.groups(), power);
  }

 private:
  void propose(int node, const Anchors& anchors, Random& random) {
    const Partition& group_of = partition_.group_of();
    const int own = group_of[node];
    const int groups = partition_.groups();
    const bool is_alone = partition_.group_size(own) == 1;
    const bool opens = random.uniform() < tuning::share_of_new_groups;
    const int target = opens ? groups : group_of[anchors.draw_partner(node, random)];
    if (opens ? is_alone
              : target == own || partition_.mode_of_group(target) != partition_.mode_of_group(own))
      return;
    const auto log_chance = [&](int group, int others) {
      return std::log(others == 0 ? tuning::share_of_new_groups
                                  : (1 - tuning::share_of_new_groups) *
                                        anchors.chance_of_group(node, group_of, group, others));
    };
    const int layer = partition_.layer_of(node);
    const auto [franchise, in_own] =
        partition_.counts_without_one(layer, own, partition_.is_alone_in_subgroup(node));
    const Prior& prior = configuration_.prior();
    const SeatWeights there = prior.seat(franchise, partition_.group_counts(layer, target));
    const auto log_weight = [](PathWeight path, double seat, double log_chance_of_group) {
      path.prior += std::log(seat);
      path.proposal += log_chance_of_group;
      return Ratio::log_weight(path);
    };
    collapsed_.focus(node, own, groups);
    const double current = log_weight(collapsed_.as_it_is(), prior.seat(franchise, in_own).total(),
                                      log_chance(own, in_own.group_nodes));
    const double proposal = log_weight(collapsed_.proposed_in(target, random), there.total(),
                                       log_chance(target, partition_.group_size(target)));
    if (!(proposal - current > std::log(random.uniform()))) return;
    collapsed_.take_proposed_propensities();
    configuration_.move(node, target, there.draw_opens(random), random);
  }

  Configuration<WiderSbm>& configuration_;
  const PartitionState& partition_;
  ParameterSampler parameters_;
  GibbsSweep<WiderSbm, ScoresGivenBlocks> gibbs_;
  CollapsedNode collapsed_;
};

}  // namespace pexsbm
