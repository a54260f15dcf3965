#include "core/sampler/starts/search_blocks.hpp"

#include <cmath>
#include <utility>

#include "core/likelihood/adapter.hpp"
#include "core/sampler/tuning.hpp"

namespace pexsbm {
namespace {

bool has_bernoulli_counts(const Likelihood& likelihood) {
  const WiderLikelihood* const wider = as_wider(likelihood);
  return wider != nullptr ? wider->count_law() == CountLaw::bernoulli
                          : likelihood.domain() == WeightDomain::binary;
}

const BetaBernoulli* model_if_bernoulli(const Likelihood& likelihood) {
  const auto* const adapter = dynamic_cast<const LikelihoodAdapter<BetaBernoulli>*>(&likelihood);
  return adapter != nullptr ? &adapter->model() : nullptr;
}

}  // namespace

SearchBlocks::SearchBlocks(const Network& network, const Likelihood& likelihood,
                           Partition partition)
    : network_(network),
      likelihood_(likelihood),
      is_binary_(has_bernoulli_counts(likelihood)),
      bernoulli_(model_if_bernoulli(likelihood)),
      wider_(as_wider(likelihood)),
      partition_(std::move(partition)),
      sums_(sum_blocks(network, likelihood, partition_, NetworkLayout(network))),
      channels_(count_of(network.channels())),
      cells_(groups(), channels_ * groups()),
      if_grown_(groups()),
      if_shrunk_(groups()),
      is_lazy_(network.size() > (wider_ != nullptr ? tuning::most_wider_nodes_searched_exactly
                                                   : tuning::most_nodes_searched_exactly)),
      has_fast_loop_(bernoulli_ != nullptr && channels_ == 1 && network.mode_count() == 1 &&
                     !is_lazy_),
      moves_since_refresh_(groups()),
      to_group_(cells_.columns()),
      is_near_(groups()) {
  if (likelihood.corrects_degrees()) {
    ends_.assign(groups(), channels_);
    for (const Edge& edge : network.edges()) {
      const int channel = network.first_channel(edge.relation);
      const PairSums end = likelihood.sums(edge.weight, edge.relation);
      ends_[partition_[edge.source]][channel] += end;
      ends_[partition_[edge.target]][sums_.mirror(channel)] += end;
    }
  }
  for (int h = 0; h < groups(); ++h) {
    for (int channel = 0; channel < channels_; ++channel) {
      for (int k = 0; k < groups(); ++k) {
        Cell& cell = cells_[h][column({channel, k})];
        cell.log_marginal =
            log_marginal(h, {channel, k}, sums_.pairs(channel, h, k), sums(h, {channel, k}));
        refresh_changes(h, {channel, k});
      }
    }
  }
}

Dyads SearchBlocks::pairs(int h, Dyads size, Target target) const {
  if (h == target.group) return network_.channels()[target.channel].pairs_inside(size);
  return sums_.meet(h, target.group) ? size * this->size(target.group) : 0;
}

PairSums SearchBlocks::from_node(int h, Target target) const {
  const Target mirror = reverse(target, h);
  if (h != target.group || mirror.channel == target.channel) return to_group_[column(target)];
  return target.channel < mirror.channel ? to_group_[column(target)] + to_group_[column(mirror)]
                                         : PairSums{};
}

inline double SearchBlocks::resized(int h, int size, Target target) const {
  const Dyads dyads = pairs(h, size, target);
  // The block can have too few zeros only if every node of the group has edges in it, and then
  // `score` replaces this term.
  if (size < 0 || (is_binary_ && sums(h, target).edges > dyads)) return not_a_number;
  return log_marginal(h, target, dyads, sums(h, target));
}

inline double SearchBlocks::if_changed(int h, int change, Target target) const {
  const Cell& cell = cells_[h][column(target)];
  if (!is_lazy_) return cell.log_marginal + (change > 0 ? cell.if_grown : cell.if_shrunk);
  const double value = resized(h, size(h) + change, target);
  return std::isfinite(value) ? value : resized(h, size(h), target);
}

inline void SearchBlocks::refresh_changes(int h, Target target) {
  Cell& cell = cells_[h][column(target)];
  const auto change = [&](int nodes) {
    const double value = resized(h, nodes, target) - cell.log_marginal;
    return std::isfinite(value) ? value : 0;
  };
  if_grown_[h] -= std::exchange(cell.if_grown, change(size(h) + 1));
  if_grown_[h] += cell.if_grown;
  if_shrunk_[h] -= std::exchange(cell.if_shrunk, change(size(h) - 1));
  if_shrunk_[h] += cell.if_shrunk;
}

[[gnu::flatten]] void SearchBlocks::refresh(int group) {
  for (int channel = 0; channel < channels_; ++channel) {
    for (int k = 0; k < groups(); ++k) {
      const Target target{channel, k};
      const Target other = k == group ? target : reverse(target, group);
      Cell& cell = cells_[group][column(target)];
      cells_[k][column(other)].log_marginal = cell.log_marginal =
          log_marginal(group, target, sums_.pairs(channel, group, k), sums(group, target));
      refresh_changes(group, target);
      refresh_changes(k, other);
    }
  }
}

double SearchBlocks::group_term(int group, int added) const {
  double sum = 0;
  for (int channel = 0; channel < ends_.columns(); ++channel) {
    const PairSums& now = ends_[group][channel];
    sum += likelihood_.log_marginal_of_group(size(group) + added,
                                             added == 0  ? now
                                             : added > 0 ? now + ends_of_node_[channel]
                                                         : now - ends_of_node_[channel]);
  }
  return sum;
}

double SearchBlocks::log_likelihood() const {
  double sum = 0;
  for (int h = 0; h < ends_.rows(); ++h) sum += group_term(h);
  for (int channel = 0; channel < channels_; ++channel) {
    for (int h = 0; h < groups(); ++h) {
      for (int k = 0; k <= h; ++k) sum += cells_[h][column({channel, k})].log_marginal;
    }
  }
  return sum;
}

double SearchBlocks::merge_gain(int group, int other) const {
  const Dyads together = size(group) + size(other);
  double gain = ends_.empty() ? 0 : -group_term(group) - group_term(other);
  for (int channel = 0; channel < ends_.columns(); ++channel)
    gain += likelihood_.log_marginal_of_group(static_cast<double>(together),
                                              ends_[group][channel] + ends_[other][channel]);
  for (int channel = 0; channel < channels_; ++channel) {
    const Cell* const first = cells_[group] + column({channel, 0});
    const Cell* const second = cells_[other] + column({channel, 0});
    const Channel kind = network_.channels()[channel];
    const PairSums* const of_first = sums_.row(channel, group);
    const PairSums* const of_second = sums_.row(channel, other);
    PairSums inside = of_first[group] + of_first[other] + of_second[other];
    if (kind.mirror != channel) inside += of_second[group];
    gain += (kind.inner_pairs == 0
                 ? 0
                 : log_marginal(group, {channel, group}, kind.pairs_inside(together), inside)) -
            first[group].log_marginal - first[other].log_marginal - second[other].log_marginal;
    for (int k = 0; k < groups(); ++k) {
      if (k == group || k == other) continue;
      gain += log_marginal(group, {channel, k}, pairs(group, together, {channel, k}),
                           of_first[k] + of_second[k]) -
              first[k].log_marginal - second[k].log_marginal;
    }
  }
  return gain;
}

void SearchBlocks::focus(int node) {
  for (const int group : near_) {
    for (int channel = 0; channel < channels_; ++channel) to_group_[column({channel, group})] = {};
    is_near_[group] = 0;
  }
  node_ = node;
  near_.assign(1, partition_[node]);
  is_near_[partition_[node]] = 1;
  for (int channel = 0; channel < channels_; ++channel) {
    const auto ends = network_.edges_by_node().ends(node, channel);
    const auto weights = network_.edges_by_node().weights(node, channel);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const int group = partition_[ends[i]];
      if (std::exchange(is_near_[group], 1) == 0) near_.push_back(group);
      PairSums& found = to_group_[column({channel, group})];
      ++found.edges;
      if (bernoulli_ == nullptr)
        found.stats += likelihood_.stats(weights[i], network_.channels()[channel].relation);
    }
  }
  ends_of_node_.assign(ends_.columns(), {});
  for (int channel = 0; channel < ends_.columns(); ++channel) {
    for (const int k : near_) ends_of_node_[channel] += to_group_[column({channel, k})];
  }
}

double SearchBlocks::score(int group) const {
  if (ends_.empty()) return score_of_blocks(group);
  const int added = group == partition_[node_] ? -1 : 1;
  return score_of_blocks(group) + added * (group_term(group, added) - group_term(group));
}

double SearchBlocks::score_of_staying() const {
  const int own = partition_[node_];
  double sum = -if_shrunk_[own];
  for (int channel = 0; channel < channels_; ++channel) {
    for (const int k : near_) {
      const Target target{channel, k};
      sum +=
          if_changed(own, -1, target) - log_marginal(own, target, pairs(own, size(own) - 1, target),
                                                     sums(own, target) - from_node(own, target));
    }
  }
  return sum;
}

inline double SearchBlocks::plus_near_blocks(double sum, int group) const {
  const Cell* const cells = cells_[group];
  const PairSums* const row = sums_.row(0, group);
  const Dyads* const sizes = sums_.masses();
  const Dyads size = sizes[group];
  for (const int k : std::span(near_).subspan(1)) {
    const Dyads dyads = k == group ? size * (size + 1) / 2 : (size + 1) * sizes[k];
    const int edges = row[k].edges + to_group_[k].edges;
    sum += bernoulli_->log_marginal(dyads, edges) - (cells[k].log_marginal + cells[k].if_grown);
  }
  return sum;
}

double SearchBlocks::score_of_blocks(int group) const {
  const int own = partition_[node_];
  if (group == own) return score_of_staying();
  const Dyads rest = network_.mode_count() == 2 ? 0 : size(own) - 1;
  const int grown = size(group) + 1;
  double sum = if_grown_[group];
  for (int channel = 0; channel < channels_; ++channel) {
    const Target to_own{channel, own};
    const Cell& with_own = cells_[group][column(to_own)];
    const PairSums across = sums(group, to_own) - to_group_[column(reverse(to_own, group))];
    sum = sum - with_own.if_grown +
          log_marginal(group, to_own, grown * rest, across + to_group_[column(to_own)]) -
          log_marginal(group, to_own, (grown - 1) * rest, across);
    if (has_fast_loop_) return plus_near_blocks(sum, group);
    for (const int k : std::span(near_).subspan(1)) {
      const Target target{channel, k};
      sum += log_marginal(group, target, pairs(group, grown, target),
                          sums(group, target) + from_node(group, target)) -
             if_changed(group, 1, target);
    }
  }
  return sum;
}

void SearchBlocks::move_to(int group) {
  const int from = std::exchange(partition_[node_], group);
  for (int channel = 0; channel < channels_; ++channel) {
    for (const int k : near_) sums_.move(channel, from, group, k, to_group_[column({channel, k})]);
  }
  sums_.move_mass(from, group, one_node);
  for (int channel = 0; channel < ends_.columns(); ++channel) {
    ends_[from][channel] = ends_[from][channel] - ends_of_node_[channel];
    ends_[group][channel] += ends_of_node_[channel];
  }
  for (const int changed : {from, group}) {
    if (is_lazy_ &&
        ++moves_since_refresh_[changed] * (wider_ != nullptr ? tuning::wider_nodes_per_stale_move
                                                             : tuning::nodes_per_stale_move) <
            size(changed))
      continue;
    moves_since_refresh_[changed] = 0;
    refresh(changed);
  }
}

}  // namespace pexsbm
