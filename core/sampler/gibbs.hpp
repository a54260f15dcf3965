#pragma once

#include <array>
#include <tuple>
#include <utility>

#include "core/sampler/configuration.hpp"
#include "core/sampler/node_scores.hpp"

namespace pexsbm {

/// Algorithm 1 of the paper: each node in turn draws its group and subgroup from their full
/// conditional. The node is taken out in the formulas only, so one that stays writes no count.
template <class Cells>
class GibbsSweep {
 public:
  GibbsSweep(Configuration<Cells>& configuration, ExponentiateSums kernel)
      : configuration_(configuration),
        seating_(configuration.seating()),
        prior_(configuration.prior()),
        scores_(configuration.blocks(), kernel),
        weight_versions_(seating_.layer_count()) {
    weights_.reserve(seating_.layer_count() + 1, configuration.blocks().reserved_capacity());
  }

  void operator()(Random& random) {
    read_discounts();
    for (int node = 0; node < seating_.size(); ++node) update(node, random);
  }

  /// In proportion to each node's conditional probability of each group there is. A node that is
  /// alone in its group stays there.
  Grid<double> conditionals() {
    read_discounts();
    Grid<double> table(seating_.size(), seating_.groups());
    for (int node = 0; node < seating_.size(); ++node) {
      const int own = seating_.group_of()[node];
      consult_prior(seating_.layer_of(node), own,
                    seating_.subgroup(seating_.subgroup_of()[node]).size == 1);
      const auto scores = scores_.exact(node, own, seating_.groups());
      for (int group = 0; group < seating_.groups() && seating_.group_size(own) > 1; ++group)
        table[node][group] = terms_.weights[group] * scores.others[group];
      table[node][own] = std::max(terms_.seat.total() * scores.own, 1e-300);
    }
    return table;
  }

 private:
  /// What the prior says of a node that has been taken out.
  struct PriorTerms {
    Crowd crowd;
    SeatWeights seat;        ///< In its own group.
    double join_per_member;  ///< A subgroup of size q there has weight (q - discount) times this.
    const double* weights;   ///< For every other group.
  };

  void read_discounts() { discounts_ = {prior_.subgroup_discount(0), prior_.subgroup_discount(1)}; }

  PriorTerms prior_terms(int layer, int own, bool alone, double* weights) const {
    Crowd crowd = seating_.crowd(layer);
    Cell home = seating_.cell(layer, own);
    const int closed = alone ? 1 : 0;
    home = {home.group_nodes - 1, home.group_subgroups - closed, home.nodes - 1,
            home.subgroups - closed};
    crowd = {crowd.layer_nodes - 1, crowd.layer_subgroups - closed, crowd.subgroups - closed,
             crowd.groups - (home.group_nodes == 0 ? 1 : 0), crowd.mode};
    const SeatWeights seat = prior_.seat(crowd, home);
    return {crowd, seat,
            home.nodes > 0 ? seat.join / (home.nodes - discounts_[crowd.mode] * home.subgroups) : 0,
            weights};
  }

  /// Nodes that are not alone in their subgroup share the weights of their layer, and those next to
  /// each other often share their group too, so both are kept until a count changes.
  [[gnu::noinline]] void consult_prior(int layer, int own, bool alone) {
    if (weights_.columns() != configuration_.blocks().capacity()) {
      weights_.assign(seating_.layer_count() + 1, configuration_.blocks().capacity());
      std::fill(weight_versions_.begin(), weight_versions_.end(), 0);
    }
    const std::uint64_t version = configuration_.seating_version();
    double* const weights = weights_[alone ? seating_.layer_count() : layer];
    terms_ = prior_terms(layer, own, alone, weights);
    terms_key_ = {alone ? 0 : version, layer, own};
    if (alone || std::exchange(weight_versions_[layer], version) != version)
      prior_.weigh(seating_, layer, terms_.crowd, weights);
    // For a node alone in its group, staying is opening a new group, which must not count twice.
    if (seating_.group_size(own) == 1) weights[seating_.groups()] = 0;
  }

  /// In two lanes, which every processor has. A pair that ends past `count` has a score of 0.
  static double weighted_sum(const double* weights, const double* scores, std::ptrdiff_t count) {
    double even = 0;
    double odd = 0;
    for (std::ptrdiff_t i = 0; i < count; i += 2) {
      even += weights[i] * scores[i];
      odd += weights[i + 1] * scores[i + 1];
    }
    return even + odd;
  }

  void update(int node, Random& random) {
    const int layer = seating_.layer_of(node);
    const int own = seating_.group_of()[node];
    const int groups = seating_.groups();
    const int companions = seating_.subgroup(seating_.subgroup_of()[node]).size - 1;
    if (companions == 0 || terms_key_ != std::tuple(configuration_.seating_version(), layer, own))
      consult_prior(layer, own, companions == 0);

    const double u = random.uniform();
    // The node stays if u < here / (here + elsewhere). An upper bound on `elsewhere` can prove
    // that, and one that is not a number fails the comparison.
    const auto stays = [&](const auto& scores) {
      const double here = terms_.seat.total() * scores.own;
      return u * (here + weighted_sum(terms_.weights, scores.others, groups + 1)) < here;
    };
    const auto scores = scores_.quick(node, seating_.group_of(), groups);
    if (stays(scores) || (!scores.exact && stays(scores_.exact(node, own, groups)))) {
      redraw_subgroup(node, companions, random);
    } else {
      leave_group(node, own, random);
    }
  }

  void redraw_subgroup(int node, int companions, Random& random) {
    const double position = random.uniform() * terms_.seat.total();
    const double beyond_own =
        position - (companions - discounts_[terms_.crowd.mode]) * terms_.join_per_member;
    if (companions > 0 && beyond_own <= 0) return;
    const int own = seating_.group_of()[node];
    const bool opens = position >= terms_.seat.join;
    if (opens != (companions == 0)) return move(node, own, opens, random);
    if (opens) return;
    configuration_.switch_subgroup(node,
                                   configuration_.subgroup_at(seating_.layer_of(node), own,
                                                              beyond_own / terms_.join_per_member,
                                                              seating_.subgroup_of()[node]));
  }

  [[gnu::noinline]] void leave_group(int node, int own, Random& random) {
    const double* const scores = scores_.exact(node, own, seating_.groups()).others;
    const double away = weighted_sum(terms_.weights, scores, seating_.groups() + 1);
    const int target = group_at(random.uniform() * away, terms_.weights, scores, own);
    if (target == own) return;
    const SeatWeights there =
        prior_.seat(terms_.crowd, seating_.cell(seating_.layer_of(node), target));
    move(node, target, random.uniform() * there.total() >= there.join, random);
  }

  int group_at(double position, const double* weights, const double* scores, int own) const {
    int chosen = own;
    for (int group = 0; group <= seating_.groups() && position >= 0; ++group) {
      const double weight = weights[group] * scores[group];
      if (weight > 0) chosen = group;
      position -= weight;
    }
    return chosen;
  }

  [[gnu::noinline]] void move(int node, int group, bool opens, Random& random) {
    const int from = seating_.group_of()[node];
    configuration_.unseat(node);
    configuration_.place(
        node, group,
        opens ? Seating::new_subgroup
              : configuration_.draw_subgroup(seating_.layer_of(node), group, random));
    configuration_.tidy(from);
  }

  Configuration<Cells>& configuration_;
  const Seating& seating_;
  const Prior& prior_;
  NodeScores<Cells> scores_;
  Grid<double> weights_;
  std::vector<std::uint64_t> weight_versions_;
  PriorTerms terms_{};
  std::tuple<std::uint64_t, int, int> terms_key_;  ///< Seating version, layer and group.
  std::array<double, 2> discounts_{};              ///< By mode.
};

}  // namespace pexsbm
