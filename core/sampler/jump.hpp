#pragma once

// An independence sampler: a whole new partition is drawn from an atlas, and its subgroups by
// seating the nodes in order. It passes between modes in one step, however deep the valley.

#include "core/sampler/atlas.hpp"
#include "core/sampler/configuration.hpp"
#include "core/sampler/path_weight.hpp"

namespace pexsbm {

template <EdgeModel Model, class Ratio>
class Jump {
 public:
  explicit Jump(Configuration<Model>& configuration)
      : configuration_(configuration), seating_(configuration.seating()) {}

  /// Returns how many of the proposals were accepted.
  int operator()(const Atlas& atlas, int proposals, Random& random) {
    // The proposals come from a random sample of the landmarks, since each one costs a pass.
    const int stride = (count_of(atlas) + most_landmarks_at_once - 1) / most_landmarks_at_once;
    const auto sample = std::span(atlas).subspan(random.below(stride));
    const int landmarks = (count_of(sample) + stride - 1) / std::max(stride, 1);
    const double chance = log_chance(sample, stride, seating_.group_of(), seating_.groups());
    if (chance == -infinity) return 0;  // There would be no way back.
    double present = Ratio::log_weight(
        {log_likelihood(seating_.group_of(), seating_.groups()), log_prior_of_present(), chance});
    int accepted = 0;
    for (int i = 0; i < proposals; ++i) {
      const Landmark& landmark = sample[static_cast<std::size_t>(stride) * random.below(landmarks)];
      PathWeight path = propose(landmark, random);
      const double bar = present + std::log(random.uniform());
      // The other landmarks can only lower the weight, so most proposals fail without them.
      if (Ratio::log_weight(path) <= bar) continue;
      path.sides = log_chance(sample, stride, proposed_, landmark.groups());
      if (Ratio::log_weight(path) <= bar) continue;
      present = Ratio::log_weight(path);
      configuration_.reseat(proposed_, opens_, random);
      ++accepted;
    }
    return accepted;
  }

  /// Keeps the groups, and proposes their subgroups afresh. Nodes that move one by one take long to
  /// change the number of large subgroups, and so do the hyperparameters that follow it.
  void redraw_subgroups(Random& random) {
    proposed_ = seating_.group_of();
    const double present = Ratio::log_weight({0, log_prior_of_present(), 0});
    const double proposal = Ratio::log_weight({0, draw_subgroups(seating_.groups(), random), 0});
    if (proposal > present + std::log(random.uniform()))
      configuration_.reseat(proposed_, opens_, random);
  }

  /// By importance sampling, and up to the posterior's constant.
  double log_mass_near(const Landmark& landmark, int draws, Random& random) {
    double sum = no_weight;
    for (int i = 0; i < draws; ++i)
      sum = log_add(sum, ExactRatio::log_weight(propose(landmark, random)));
    return sum - std::log(draws);
  }

 private:
  static constexpr int most_landmarks_at_once = 40;

  struct Counts {
    int nodes = 0;
    int subgroups = 0;
  };

  PathWeight propose(const Landmark& landmark, Random& random) {
    const double chance = landmark.draw(random, proposed_);
    if (chance == -infinity) return {no_weight, no_weight, 0};
    return {log_likelihood(proposed_, landmark.groups()), draw_subgroups(landmark.groups(), random),
            chance};
  }

  /// For the proposed partition. Returns the prior's part of the path's weight.
  double draw_subgroups(int groups, Random& random) {
    opens_.resize(seating_.size());
    return log_prior(proposed_, groups, [&](int node, const SeatWeights& seat) {
      return opens_[node] = random.uniform() * seat.total() >= seat.join;
    });
  }

  double log_prior_of_present() {
    std::vector<bool> seen(seating_.size());
    return log_prior(seating_.group_of(), seating_.groups(),
                     [&](int node, const SeatWeights& /*seat*/) {
                       const int subgroup = seating_.subgroup_of()[node];
                       const bool is_first = !seen[subgroup];
                       seen[subgroup] = true;
                       return is_first;
                     });
  }

  double log_likelihood(const Partition& partition, int groups) {
    const Blocks<Model>& blocks = configuration_.blocks();
    const Model& model = blocks.model();
    sizes_.assign(groups, 0);
    statistics_.assign(groups, groups);
    for (const int group : partition) ++sizes_[group];
    for (const Edge& edge : blocks.network().edges())
      statistics_[partition[edge.source]][partition[edge.target]] += model.statistic(edge.weight);
    double sum = 0;
    for (int h = 0; h < groups; ++h) {
      sum += model.log_marginal(dyads_between(sizes_[h], sizes_[h], true), statistics_[h][h]);
      for (int k = 0; k < h; ++k)
        sum += model.log_marginal(sizes_[h] * sizes_[k], statistics_[h][k] + statistics_[k][h]);
    }
    return blocks.power() * sum;
  }

  /// `opens(node, seat)` says whether the node founds a subgroup.
  template <class Opens>
  double log_prior(const Partition& partition, int groups, const Opens& opens) {
    const int layers = seating_.layer_count();
    counts_.assign(layers + 1, groups + 1);
    int groups_so_far = 0;
    LogProduct product;
    for (int node = 0; node < seating_.size(); ++node) {
      Counts& cell = counts_[seating_.layer_of(node)][partition[node]];
      Counts& layer = counts_[seating_.layer_of(node)][groups];
      Counts& group = counts_[layers][partition[node]];
      Counts& all = counts_[layers][groups];
      const SeatWeights seat =
          configuration_.prior().seat({layer.nodes, layer.subgroups, all.subgroups, groups_so_far},
                                      {group.nodes, group.subgroups, cell.nodes, cell.subgroups});
      product.multiply(seat.total());
      groups_so_far += group.nodes == 0 ? 1 : 0;
      const int opened = opens(node, seat) ? 1 : 0;
      for (Counts* counts : {&cell, &layer, &group, &all}) {
        ++counts->nodes;
        counts->subgroups += opened;
      }
    }
    return product.value();
  }

  Configuration<Model>& configuration_;
  const Seating& seating_;
  Partition proposed_;
  std::vector<bool> opens_;
  std::vector<Dyads> sizes_;
  Grid<typename Model::Statistic> statistics_;
  Grid<Counts> counts_;  ///< By layer and group, with the totals in the last row and column.
};

}  // namespace pexsbm
