#pragma once

#include <array>
#include <tuple>
#include <utility>

#include "core/sampler/scoring/node_scores.hpp"
#include "core/sampler/state/configuration.hpp"

namespace pexsbm {

/// The collapsed Gibbs sampler: Algorithm 1 of the paper, which is nearest to Algorithm 3 of Neal
/// (2000). Each node in turn draws its group h and subgroup t from their full conditional,
///   p(h, t | rest) ~ (prior weight of seat t in h) p(Y | z with the node in h)^power,
/// so the acceptance ratio is 1. A node is removed only in the formulas, so one that stays changes
/// no count.
template <class Sbm, class Scorer = NodeScores<Sbm>>
class GibbsSweep {
 public:
  GibbsSweep(Configuration<Sbm>& configuration, ExponentiateSums kernel, bool seats_add_up_to_one)
      : configuration_(configuration),
        partition_(configuration.partition()),
        prior_(configuration.prior()),
        scores_(configuration.blocks(), kernel),
        weight_versions_(partition_.layer_count()),
        max_total_weight_(seats_add_up_to_one ? 1.001 : infinity) {
    weights_.reserve(partition_.layer_count() + 1, configuration.blocks().reserved_capacity());
  }

  Scorer& scores() { return scores_; }

  [[gnu::noinline]] void operator()(Random& random) {
    read_discounts();
    scores_.begin_sweep();
    for (int node = 0, nodes = partition_.size(); node < nodes; ++node) update(node, random);
  }

  /// As in Chain. A node that is alone in its group gets no weight in any other.
  Grid<double> conditionals() {
    read_discounts();
    Grid<double> table(partition_.size(), partition_.groups());
    for (int node = 0; node < partition_.size(); ++node) {
      const int own = partition_.group_of()[node];
      update_prior_terms(partition_.layer_of(node), own, partition_.is_alone_in_subgroup(node));
      weigh_others(partition_.layer_of(node), own);
      const auto scores = scores_.exact(node, own, partition_.groups());
      for (int group = 0; group < partition_.groups() && partition_.group_size(own) > 1; ++group)
        table[node][group] = terms_.weights[group] * scores.others[group];
      table[node][own] = std::max(terms_.here * scores.own, 1e-300);
    }
    return table;
  }

 private:
  /// The prior's weights for a node, given all the others.
  struct PriorTerms {
    FranchiseCounts franchise;
    double join;             ///< For the existing subgroups of its own group.
    double here;             ///< For its own group, with a new subgroup.
    double join_per_member;  ///< A subgroup of size q there has weight (q - discount) times this.
    bool is_alone;           ///< In its subgroup.
    const double* weights;   ///< For every other group, once they are needed.
  };

  void read_discounts() { discounts_ = {prior_.subgroup_discount(0), prior_.subgroup_discount(1)}; }

  /// Consecutive nodes often share a layer and a group, so the terms are kept until a count
  /// changes. Those of a node that is `alone` in its subgroup serve no other.
  [[gnu::noinline]] void update_prior_terms(int layer, int own, bool alone) {
    const auto [all, group] = partition_.counts_without_one(layer, own, alone);
    const SeatWeights seat = prior_.seat(all, group);
    const double per_member =
        group.nodes > 0 ? seat.join / (group.nodes - discounts_[all.mode] * group.subgroups) : 0;
    terms_ = {all, seat.join, seat.total(), per_member, alone, nullptr};
    terms_key_ = {alone ? 0 : configuration_.partition_version(), layer, own};
  }

  void weigh_others(int layer, int own) {
    if (weights_.columns() != configuration_.blocks().capacity()) [[unlikely]] {
      weights_.assign(partition_.layer_count() + 1, configuration_.blocks().capacity());
      std::fill(weight_versions_.begin(), weight_versions_.end(), 0);
    }
    const std::uint64_t version = configuration_.partition_version();
    const bool alone = terms_.is_alone;
    double* const weights = weights_[alone ? partition_.layer_count() : layer];
    terms_.weights = weights;
    if (alone || std::exchange(weight_versions_[layer], version) != version)
      prior_.weigh(partition_, layer, terms_.franchise, weights);
    // For a node alone in its group, staying is opening a new group, which must not count twice.
    if (partition_.group_size(own) == 1) weights[partition_.groups()] = 0;
  }

  /// Keeps four partial sums, which the processor can add in parallel. It may read one element past
  /// `count`, whose score is 0.
  static double weighted_sum(const double* weights, const double* scores, std::ptrdiff_t count) {
    using Pair [[gnu::vector_size(16), gnu::may_alias]] = double;
    const auto product = [&](std::ptrdiff_t i) {
      return *reinterpret_cast<const Pair*>(weights + i) *
             *reinterpret_cast<const Pair*>(scores + i);
    };
    Pair first{};
    Pair second{};
    std::ptrdiff_t i = 0;
    for (; i + 2 < count; i += 4) {
      first += product(i);
      second += product(i + 2);
    }
    if (i < count) first += product(i);
    first += second;
    return first[0] + first[1];
  }

  [[gnu::always_inline]] void update(int node, Random& random) {
    const int layer = partition_.layer_of(node);
    const int own = partition_.group_of()[node];
    const int groups = partition_.groups();
    const int peers = partition_.subgroup(partition_.subgroup_of()[node]).size - 1;
    if (peers == 0 || terms_key_ != std::tuple(configuration_.partition_version(), layer, own))
      update_prior_terms(layer, own, peers == 0);

    // The node stays if u < here / (here + elsewhere). Upper bounds on `elsewhere` usually prove
    // that. If they do not, or are not a number, `decide` computes more precise scores.
    const double u = random.uniform();
    const auto threshold = [&] {
      const double here = terms_.here;
      return here * (1 - u) / (u * (max_total_weight_ - here));
    };
    if (scores_.are_all_below(node, partition_.group_of(), groups, threshold))
      return redraw_subgroup(node, peers, random);
    if (terms_.weights == nullptr) weigh_others(layer, own);
    const Scores scores = scores_.quick(node, partition_.group_of(), groups);
    const double elsewhere = weighted_sum(terms_.weights, scores.others, groups + 1);
    if (stays(u, scores, elsewhere * (1 + std::max(scores.error, 0.0F))))
      return redraw_subgroup(node, peers, random);
    decide(node, peers, u, scores, elsewhere, random);
  }

  bool stays(double u, const Scores& scores, double elsewhere) const {
    const double here = terms_.here * scores.own;
    return u * (here + elsewhere) < here;
  }

  [[gnu::noinline]] void decide(int node, int peers, double u, Scores scores, double elsewhere,
                                Random& random) {
    const int groups = partition_.groups();
    const auto take = [&](const Scores& better) {
      scores = better;
      elsewhere = weighted_sum(terms_.weights, scores.others, groups + 1);
    };
    if (scores.are_upper_bounds()) take(scores_.approximate(node, partition_.group_of(), groups));
    const double margin = elsewhere * scores.error;
    if (stays(u, scores, elsewhere + margin) != stays(u, scores, elsewhere - margin))
      take(scores_.exact(node, partition_.group_of()[node], groups));
    if (stays(u, scores, elsewhere)) return redraw_subgroup(node, peers, random);
    leave_group(node, scores, elsewhere, random);
  }

  [[gnu::always_inline]] void redraw_subgroup(int node, int peers, Random& random) {
    const double position = random.uniform() * terms_.here;
    const double beyond_own =
        position - (peers - discounts_[terms_.franchise.mode]) * terms_.join_per_member;
    if (peers == 0 || beyond_own > 0) leave_subgroup(node, peers, position, beyond_own, random);
  }

  [[gnu::noinline]] void leave_subgroup(int node, int peers, double position, double beyond_own,
                                        Random& random) {
    const int own = partition_.group_of()[node];
    const bool opens = position >= terms_.join;
    if (opens != (peers == 0)) return configuration_.move(node, own, opens, random);
    if (opens) return;
    configuration_.switch_subgroup(node,
                                   configuration_.subgroup_at(partition_.layer_of(node), own,
                                                              beyond_own / terms_.join_per_member,
                                                              partition_.subgroup_of()[node]));
  }

  void leave_group(int node, const Scores& scores, double elsewhere, Random& random) {
    const int own = partition_.group_of()[node];
    const double u = random.uniform();
    int target = group_at(u * elsewhere, scores.error * elsewhere, scores.others, own);
    if (target == own && !scores.is_exact()) {
      const double* const exact = scores_.exact(node, own, partition_.groups()).others;
      target =
          group_at(u * weighted_sum(terms_.weights, exact, partition_.groups() + 1), 0, exact, own);
    }
    if (target == own || !scores_.accepts(node, target, random)) return;
    const SeatWeights there =
        prior_.seat(terms_.franchise, partition_.group_counts(partition_.layer_of(node), target));
    configuration_.move(node, target, there.draw_opens(random), random);
  }

  /// The group at which the cumulative weight passes `position`. Returns `own` if no group has any
  /// weight, or if an error of `margin` could change the answer.
  int group_at(double position, double margin, const double* scores, int own) const {
    int chosen = own;
    double inside = 0;
    for (int group = 0; group <= partition_.groups() && position >= 0; ++group) {
      const double weight = terms_.weights[group] * scores[group];
      if (weight > 0) chosen = group;
      inside = position;
      position -= weight;
    }
    return margin == 0 || std::min(inside, -position) > margin ? chosen : own;
  }

  Configuration<Sbm>& configuration_;
  const PartitionState& partition_;
  const Prior& prior_;
  Scorer scores_;
  Grid<double> weights_;
  std::vector<std::uint64_t> weight_versions_;
  double max_total_weight_;  ///< Of all seats together, with a margin for rounding.
  PriorTerms terms_{};
  std::tuple<std::uint64_t, int, int> terms_key_;  ///< PartitionState version, layer and group.
  std::array<double, 2> discounts_{};              ///< By mode.
};

}  // namespace pexsbm
