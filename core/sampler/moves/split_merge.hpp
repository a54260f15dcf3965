#pragma once

// Three Metropolis-Hastings moves. Two anchor nodes start two sides, and the other nodes of their
// groups are allocated to a side in a random order, each from its conditional given those before
// it. omega is as in path_weight.hpp: q is the product of those conditionals, or 1 for a single
// group.
//
// Split-merge is the sequentially allocated sampler of Dahl and Newcomb (2022). A split has the
// acceptance ratio R = omega(two groups) / omega(one group), and a merge has 1 / R.
//
// Guided split-merge is nearest to the same method, and has the same ratio. Only q differs: the
// first half of the nodes follow a spectral bisection, from SplitGuide, at fixed odds.
//
// Re-split is nearest to the merge-split move of Peixoto (2020). It draws two groups of n = n1 + n2
// nodes and an anchor in each, and allocates the nodes again. With primes for the proposal,
//   R = (omega' / omega) (t' / t) (n1 n2) / (n1' n2'),  t = (c / max(c, d))^3,
// where t is the probability of trying the pair, up to a factor that cancels, c is a constant, and
// d is the log-likelihood that the pair's merge would lose, times the power and divided by n.

#include <algorithm>
#include <cmath>

#include "core/prior/sequential_counts.hpp"
#include "core/sampler/moves/path_weight.hpp"
#include "core/sampler/moves/split_guide.hpp"
#include "core/sampler/moves/trial_blocks.hpp"
#include "core/sampler/state/configuration.hpp"

namespace pexsbm {

template <class Sbm, class Ratio>
class SplitMerge {
 public:
  explicit SplitMerge(Configuration<Sbm>& configuration)
      : configuration_(configuration),
        partition_(configuration.partition()),
        prior_(configuration.prior()),
        counts_(partition_),
        trial_blocks_(configuration.blocks()),
        guide_(configuration.blocks().sbm().affinities()),
        nodes_(partition_.size() + 1),
        current_(partition_.size()),
        proposed_(partition_.size()),
        seen_(partition_.size()) {}

  /// Splits the anchors' group if they share one, and else merges their groups.
  Outcome split_or_merge(int anchor, int other, bool guided, Random& random) {
    if (!share_a_mode(partition_.group_of()[anchor], partition_.group_of()[other])) return {};
    collect_nodes(anchor, other, random);
    if (guided) guided_nodes_ = 2 + (count_ - 1) / 2;
    const double log_u = std::log(random.uniform());
    if (group_ == other_group_) {
      const double split = Ratio::log_weight(allocate_to_sides<false>(random));
      const double log_ratio = split - current_log_target();
      note_if_nearly_accepted(log_ratio, proposed_);
      return log_u < log_ratio ? commit(partition_.groups(), random) : outcome_;
    }
    const double merged = Ratio::log_weight(propose_merge(random));
    const double current = current_log_target();
    note_if_nearly_accepted(merged - current, current_);
    return try_against_two_groups(merged - log_u, current, random);
  }

  /// The groups are drawn uniformly and not through similar anchors, because the nodes that stay
  /// when a few pass between two groups are unlike each other. `separation` is c.
  Outcome resplit(double separation, Random& random) {
    const int groups = partition_.groups();
    if (groups < 2) return {};
    const int group = random.below(groups);
    const int other = (group + 1 + random.below(groups - 1)) % groups;
    if (!share_a_mode(group, other)) return {};
    // Large pairs are tried less often. The move changes neither n nor the number of groups, so
    // this probability cancels in the ratio.
    const double together = partition_.group_size(group) + partition_.group_size(other);
    const double smallness = tuning::small_pair_size * partition_.size() / groups / together;
    if (random.uniform() > smallness * smallness) return {};

    // Well separated groups are nearly always allocated as they were, so they are seldom tried.
    trial_blocks_.focus(group, other, groups);
    const double merged = trial_blocks_.log_likelihood_merged();
    const auto probability_to_try = [&](double log_likelihood) {
      const double closeness =
          separation / std::max((log_likelihood - merged) / together, separation);
      return closeness * closeness * closeness;
    };
    const double probability = probability_to_try(trial_blocks_.log_likelihood_now());
    if (random.uniform() > probability) return {.work = work_of_a_separation};

    const int anchor = draw_member(group, random);
    collect_nodes(anchor, draw_member(other, random), random);
    const double log_u = std::log(random.uniform());
    const PathWeight path = allocate_to_sides<false>(random);
    const double second = size_of_second_side(proposed_);
    const ChoiceRatio choice{std::log(probability_to_try(path.likelihood) / probability),
                             std::log(partition_.group_size(group) / second *
                                      partition_.group_size(other) / (together - second))};
    return try_against_two_groups(Ratio::log_weight(path) + Ratio::log_choice(choice) - log_u,
                                  current_log_target(), random);
  }

 private:
  // Costs, in units of one node allocated: reading a node's edges or seat once, reading its group,
  // and scoring the merge of two groups.
  static constexpr double work_of_a_pass = 1.0 / 4;
  static constexpr double work_of_a_scan = 1.0 / 128;
  static constexpr double work_of_a_separation = 1.0 / 2;

  /// Where a node is seated: its side, and whether it opens a subgroup.
  struct Step {
    std::uint8_t side = 0;
    bool opens = false;
  };

  bool share_a_mode(int group, int other) const {
    return partition_.mode_of_group(group) == partition_.mode_of_group(other);
  }

  int draw_member(int group, Random& random) const {
    int node = -1;
    for (int rest = random.below(partition_.group_size(group)); rest >= 0;)
      rest -= partition_.group_of()[++node] == group ? 1 : 0;
    return node;
  }

  /// Lists the anchors and then the rest of their groups in a random order, with their current
  /// steps.
  void collect_nodes(int anchor, int other, Random& random) {
    const std::vector<int>& group_of = partition_.group_of();
    const int group = group_ = group_of[anchor];
    const int other_group = other_group_ = group_of[other];
    int count = 0;
    for (int node = 0; node < partition_.size(); ++node) {
      nodes_[count] = node;
      count += static_cast<int>(group_of[node] == group) |
               static_cast<int>(group_of[node] == other_group);
    }
    count_ = count;
    std::swap(nodes_[0], *std::find(nodes_.begin(), nodes_.end(), anchor));
    std::swap(nodes_[1], *std::find(nodes_.begin(), nodes_.end(), other));
    random.shuffle(std::span(nodes_).subspan(2, count - 2));

    ++collection_;
    for (int i = 0; i < count; ++i) {
      std::uint64_t& seen = seen_[partition_.subgroup_of()[nodes_[i]]];
      current_[i] = {static_cast<std::uint8_t>(group_of[nodes_[i]] != group), seen != collection_};
      seen = collection_;
    }
    trial_blocks_.focus(group, other_group, partition_.groups());
    guided_nodes_ = 0;
    outcome_ = {.work = count * work_of_a_pass + partition_.size() * work_of_a_scan};
  }

  int size_of_second_side(const std::vector<Step>& steps) const {
    return static_cast<int>(
        std::ranges::count(steps.begin(), steps.begin() + count_, 1, &Step::side));
  }

  void note_if_nearly_accepted(double log_ratio, const std::vector<Step>& split) {
    if (log_ratio < tuning::log_ratio_nearly_accepted) return;
    const int second = size_of_second_side(split);
    outcome_.nearly_accepted = std::min(second, count_ - second) > 1;
  }

  /// Accepts if log omega of the current two groups is below `threshold`. `at_least` is that
  /// without 1 / q, a lower bound that rejects most proposals without a pass over the edges.
  Outcome try_against_two_groups(double threshold, double at_least, Random& random) {
    if (threshold <= at_least || threshold <= Ratio::log_weight(allocate_to_sides<true>(random)))
      return outcome_;
    return commit(other_group_, random);
  }

  /// log omega of the current state, without its factor 1 / q.
  double current_log_target() {
    counts_.start_without(group_, other_group_);
    LogProduct prior;
    for (int i = 0; i < count_; ++i) {
      const auto entry = counts_.at(partition_.layer_of(nodes_[i]), current_[i].side);
      prior.multiply(entry.seat(prior_).total());
      entry.add(current_[i].opens);
    }
    return Ratio::log_weight({trial_blocks_.log_likelihood_now(), prior.value(), 0});
  }

  PathWeight propose_merge(Random& random) {
    counts_.start_without(group_, other_group_);
    LogProduct prior;
    for (int i = 0; i < count_; ++i) {
      const auto entry = counts_.at(partition_.layer_of(nodes_[i]), 0);
      const SeatWeights seat = entry.seat(prior_);
      prior.multiply(seat.total());
      proposed_[i] = {0, seat.draw_opens(random)};
      entry.add(proposed_[i].opens);
    }
    return {trial_blocks_.log_likelihood_merged(), prior.value(), 0};
  }

  /// Draws the sides or, with `replay`, takes the current ones to find their probability.
  template <bool replay>
  PathWeight allocate_to_sides(Random& random) {
    counts_.start_without(group_, other_group_);
    trial_blocks_.empty_sides();
    if (guided_nodes_ > 0) guide_.prepare(std::span(nodes_).first(count_));
    LogProduct prior;
    LogProduct sides;
    double likelihood = 0;
    for (int i = 0; i < count_; ++i) {
      const int layer = partition_.layer_of(nodes_[i]);
      const std::array<double, 2> scores = trial_blocks_.score(nodes_[i]);
      const std::array seats{counts_.at(layer, 0).seat(prior_), counts_.at(layer, 1).seat(prior_)};
      int side = i;
      if (i >= 2) {
        // The clamp changes the proposal only, in both directions alike.
        const double odds = std::exp(std::clamp(scores[1] - scores[0], -200.0, 200.0));
        std::array weights{seats[0].total(), seats[1].total() * odds};
        constexpr double guided = tuning::odds_on_guide;
        if (i < guided_nodes_)
          weights = {1, guide_.on_second_side(nodes_[i]) ? guided : 1 / guided};
        const double total = weights[0] + weights[1];
        side = replay ? current_[i].side : static_cast<int>(random.uniform() * total >= weights[0]);
        sides.multiply(weights[side] / total);
      }
      if (!replay) proposed_[i] = {static_cast<std::uint8_t>(side), seats[side].draw_opens(random)};
      prior.multiply(seats[side].total());
      likelihood = scores[side];
      counts_.at(layer, side).add((replay ? current_ : proposed_)[i].opens);
      trial_blocks_.allocate(nodes_[i], side);
    }
    outcome_.work +=
        count_ * (guided_nodes_ > 0 ? 1 + tuning::guide_iterations * work_of_a_pass : 1);
    return {likelihood, prior.value(), sides.value()};
  }

  /// Which subgroup a node joins does not enter the ratio, so it is drawn only now.
  Outcome commit(int second_group, Random& random) {
    for (int i = 0; i < count_; ++i) configuration_.unseat(nodes_[i]);
    int moved = 0;
    for (int i = 0; i < count_; ++i) {
      const int group = proposed_[i].side == 0 ? group_ : second_group;
      const int layer = partition_.layer_of(nodes_[i]);
      moved += proposed_[i].side != current_[i].side ? 1 : 0;
      configuration_.place(nodes_[i], group,
                           proposed_[i].opens ? PartitionState::new_subgroup
                                              : configuration_.draw_subgroup(layer, group, random));
    }
    configuration_.finish_move(other_group_);
    outcome_.regrouped = moved >= std::max(2, count_ / tuning::nodes_per_moved_node);
    return outcome_;
  }

  Configuration<Sbm>& configuration_;
  const PartitionState& partition_;
  const Prior& prior_;
  SequentialCounts counts_;
  TrialBlocks<Sbm> trial_blocks_;
  SplitGuide guide_;
  int guided_nodes_ = 0;
  int group_ = 0;
  int other_group_ = 0;
  int count_ = 0;
  std::vector<int> nodes_;
  std::vector<Step> current_;
  std::vector<Step> proposed_;
  std::vector<std::uint64_t> seen_;  ///< By subgroup, the last collection that met it.
  std::uint64_t collection_ = 0;
  Outcome outcome_;
};

}  // namespace pexsbm
