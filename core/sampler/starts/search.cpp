#include "core/sampler/starts/search.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/likelihood/learning.hpp"
#include "core/numeric/special.hpp"
#include "core/sampler/starts/search_blocks.hpp"
#include "core/sampler/tuning.hpp"

namespace pexsbm {
namespace {

/// Groups that grow along the edges from random nodes, and one for all that they do not reach.
Partition grown_from_seeds(const Network& network, int seeds, Random& random) {
  std::vector<int> reached;
  for (int node = 0; node < network.size(); ++node) {
    if (network.degree(node) > 0) reached.push_back(node);
  }
  random.shuffle(reached);
  reached.resize(std::min(seeds, count_of(reached)));
  Partition groups(network.size(), seeds);
  for (int seed = 0; seed < count_of(reached); ++seed) groups[reached[seed]] = seed;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const int neighbour : network.neighbours(reached[next])) {
      if (groups[neighbour] != seeds) continue;
      groups[neighbour] = groups[reached[next]];
      reached.push_back(neighbour);
    }
  }
  return within_modes(groups, network.modes());
}

/// Each block lowers the log marginal likelihood by about this multiple of the log of its dyads.
/// For a sparse block of so many `dyads`, it is at most `a`.
double block_penalty(const Likelihood& likelihood, double dyads) {
  if (likelihood.domain() == WeightDomain::real && likelihood.closed_forms() != nullptr) return 1;
  const double slope =
      likelihood.log_marginal({dyads, {}}) - likelihood.log_marginal({2 * dyads, {}});
  return std::clamp(slope / std::log(2.0), 0.0, 1.0);
}

/// One stage of the search.
///
/// Among H groups, the blocks' penalties add up to H times the sum of the groups' log sizes. With
/// many groups that outweighs the edges, and drives every node into one giant group before any
/// structure shows. So moves and merges add `offset` times that sum back. Stages are compared by
/// their true posterior density.
class SearchStage {
 public:
  SearchStage(const Network& network, const Likelihood& likelihood, const Prior& prior,
              const Partition& groups, double offset)
      : network_(network),
        prior_(prior),
        blocks_(network, likelihood, canonical(groups)),
        partition_(network),
        offset_(offset * blocks_.groups() * count_of(network.channels()) / network.mode_count()) {
    partition_.assign_groups(blocks_.partition());
  }

  const Partition& partition() const { return blocks_.partition(); }
  int groups() const { return blocks_.groups(); }
  double log_posterior() const { return blocks_.log_likelihood() + prior_.log_density(partition_); }

  /// Each node draws among a few groups, from its conditional to this power, by the Gumbel-max
  /// trick. Returns how many moved.
  int sweep(double power, Random& random) {
    int moved = 0;
    for (int node = 0; node < network_.size(); ++node) {
      const int own = partition()[node];
      const int layer = network_.layers()[node];
      blocks_.focus(node);
      choose_candidates(node, random);
      partition_.remove(node);
      int chosen = own;
      double highest = -infinity;
      for (const int group : candidates_) {
        const int others = partition_.group_size(group);
        const double seat =
            prior_.seat(partition_.franchise_counts(layer), partition_.group_counts(layer, group))
                .total();
        const double score = blocks_.score(group) + std::log(seat) +
                             offset_ * (others > 0 ? std::log1p(1.0 / others) : 1);
        const double with_noise = power * score - std::log(-std::log(random.uniform()));
        if (with_noise > highest) std::tie(highest, chosen) = std::pair(with_noise, group);
      }
      partition_.place(node, chosen, partition_.first_subgroup_of(layer, chosen));
      if (chosen == own) continue;
      blocks_.move_to(chosen);
      ++moved;
    }
    return moved;
  }

  /// The partition after merging the best pairs, with no group in two of them.
  Partition merged() const {
    std::vector<std::tuple<double, int, int>> losses;
    for (int group = 0; group < groups(); ++group) {
      for (int other = 0; other < group; ++other) {
        if (blocks_.mode(other) != blocks_.mode(group)) continue;
        const double n = blocks_.size(group);
        const double m = blocks_.size(other);
        // Every prior favours a merge by about as much as a Dirichlet process does.
        losses.emplace_back(
            log_beta(n, m) - offset_ * std::log(1 / n + 1 / m) - blocks_.merge_gain(group, other),
            group, other);
      }
    }
    std::sort(losses.begin(), losses.end());
    const double share = std::get<0>(losses.front()) < 0 ? tuning::share_merged_while_gaining
                                                         : tuning::share_merged_while_losing;
    int merges = std::max(1, static_cast<int>(share * groups()));
    std::vector<int> partners(groups(), -1);
    for (const auto& [loss, group, other] : losses) {
      if (partners[group] >= 0 || partners[other] >= 0) continue;
      partners[group] = partners[other] = other;
      if (--merges == 0) break;
    }
    Partition result = partition();
    for (int& group : result) group = partners[group] >= 0 ? partners[group] : group;
    return result;
  }

 private:
  /// The node's own group, some that it has edges to, two that lie two steps away, and two at
  /// random.
  void choose_candidates(int node, Random& random) {
    // With two modes its neighbours are all of the other mode, so it takes more walks instead.
    const bool has_two_modes = network_.mode_count() == 2;
    const int walks = has_two_modes ? 8 : 2;
    candidates_ = blocks_.near_groups();
    if (has_two_modes) candidates_.resize(1);
    if (count_of(candidates_) > tuning::most_adjacent_candidates) {
      random.shuffle(std::span(candidates_).subspan(1));
      candidates_.resize(tuning::most_adjacent_candidates);
    }
    const auto step = [&](int from) {
      return network_.neighbours(from)[random.below(network_.degree(from))];
    };
    for (int i = 0; i < walks + 2; ++i) {
      const bool is_walk = i < walks && network_.degree(node) > 0;
      const int group = partition()[is_walk ? step(step(node)) : random.below(network_.size())];
      if (blocks_.mode(group) != network_.mode_of(node)) continue;
      if (std::find(candidates_.begin(), candidates_.end(), group) == candidates_.end())
        candidates_.push_back(group);
    }
  }

  const Network& network_;
  const Prior& prior_;
  SearchBlocks blocks_;
  PartitionState partition_;
  double offset_;
  std::vector<int> candidates_;
};

}  // namespace

Partition search_partition(const Network& network, const Likelihood& likelihood, const Prior& prior,
                           Random& random, const Monitor& monitor) {
  // The hyperparameters of a wider model decide how many groups it can afford, and depend on their
  // number in turn. So they are learnt again for each stage.
  const bool is_wider = likelihood.closed_forms() == nullptr;
  std::vector<double> learnt = starting_values(likelihood);
  std::unique_ptr<Likelihood> at_learnt;
  double offset = block_penalty(likelihood, 1e6);
  const auto stage_at = [&](const Partition& groups, bool with_offset = true) {
    return SearchStage(network, at_learnt ? *at_learnt : likelihood, prior, groups,
                       with_offset ? offset : 0);
  };
  const auto learn_from = [&](const Partition& groups) {
    if (!is_wider) return;
    const std::vector<Block> blocks = list_blocks(network, likelihood, canonical(groups));
    for (int step = 0; step < (at_learnt ? 1 : tuning::first_learning_steps); ++step)
      resample_learnt(likelihood, blocks, 1, learnt, random);
    at_learnt = likelihood.tabled_at(learnt, network.size());
    offset = block_penalty(*at_learnt,
                           std::pow(1.0 * network.size() / group_count(canonical(groups)), 2));
  };
  const auto refined = [&](const Partition& groups, tuning::Stage limit, bool with_offset) {
    learn_from(groups);
    SearchStage stage = stage_at(groups, with_offset);
    double moves = 0;
    for (int sweep = 1; sweep < limit.sweeps && moves < limit.moves_per_node; ++sweep) {
      monitor.throw_if_stopped();
      const double share =
          1.0 * stage.sweep(with_offset ? tuning::search_power : 1, random) / network.size();
      if (share < tuning::least_share_moved) break;
      moves += share;
    }
    stage.sweep(tuning::last_sweep_power, random);
    return stage.partition();
  };
  const double wanted = std::max(
      tuning::seeds_per_root_of_nodes * std::sqrt(network.size()),
      is_wider ? std::min(network.size() / tuning::nodes_per_wider_seed, tuning::most_extra_seeds)
               : 0);
  const int seeds = static_cast<int>(std::min(wanted, tuning::most_seeds)) / network.mode_count();
  Partition groups = refined(grown_from_seeds(network, seeds, random), tuning::first_stage, true);
  Partition best;
  double highest = -infinity;
  while (true) {
    const SearchStage stage = stage_at(groups);
    if (const double density = stage.log_posterior(); best.empty() || density > highest) {
      highest = density;
      best = stage.partition();
    }
    if (stage.groups() < std::max(network.mode_count() + 1.0,
                                  tuning::least_share_of_best_groups * group_count(best)))
      break;
    groups = refined(stage.merged(), tuning::later_stage, true);
  }
  return canonical(refined(best, tuning::last_stage, false));
}

}  // namespace pexsbm
