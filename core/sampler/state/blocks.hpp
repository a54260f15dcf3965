#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/numeric/special.hpp"
#include "core/numeric/vector_kernel.hpp"
#include "core/sampler/scoring/marginal_row.hpp"
#include "core/sampler/state/plain_sbm.hpp"
#include "core/sampler/tuning.hpp"

namespace pexsbm {

/// Counts the blocks of a partition into `sums`, which must be empty. O(edges + groups^2).
template <class Sbm, class Sums>
void sum_blocks(const Sbm& sbm, const std::vector<int>& group_of, int groups, Sums& sums) {
  for (int node = 0; node < count_of(group_of); ++node) {
    sums.enter(group_of[node], sbm.has_two_modes() ? sbm.network().modes()[node] : 0,
               [&](int channel) { return sbm.mass(channel, node); });
  }
  sums.add_all(groups, [&](const auto& cell) {
    if constexpr (is_wider<Sbm>) {
      sbm.add_pairs(group_of.data(), cell);
    } else {
      sbm.for_each_pair([&](const Edge& pair, int channel, const auto& statistic) {
        cell(channel, group_of[pair.source], group_of[pair.target]) += statistic;
      });
    }
  });
}

template <class Sbm>
using SumsOf = BlockSums<typename Sbm::Statistic, typename Sbm::Mass, typename Sbm::Layout>;

/// What a chain keeps up to date as nodes move: the BlockSums (the paper's m), their log marginals,
/// and the statistics from every node to every group (its r). Groups past the last are empty.
/// The latent variables of a wider model would outdate r in every sweep, so there it is summed from
/// the node's edges on demand.
template <class Sbm>
class Blocks {
 public:
  using Statistic = typename Sbm::Statistic;

  explicit Blocks(Sbm sbm) : sbm_(std::move(sbm)), sums_(sbm_) {
    const int room = reserved_capacity();
    sums_.reserve(room);
    versions_.reserve(room);
    stale_groups_.reserve(room);
    log_marginals_.reserve(room, room);
    if constexpr (!is_wider<Sbm>)
      to_groups_.reserve(static_cast<std::size_t>(room) * network().size());
  }

  /// Counts afresh, with room for a few more groups. O(edges + nodes x groups). `group_of` must
  /// follow the moves from here on.
  void recount(const std::vector<int>& group_of, int groups) {
    const int capacity = capacity_for(groups);
    sums_.clear(capacity);
    sum_blocks(sbm_, group_of, groups, sums_);
    versions_.assign(capacity, 0);
    log_marginals_.assign(sbm_.channels() * capacity, capacity);
    group_of_ = &group_of;
    is_suspended_ = false;
    if constexpr (!is_wider<Sbm>) count_from_nodes(group_of);
    refresh_all(groups);
  }

  const Sbm& sbm() const { return sbm_; }
  Sbm& sbm() { return sbm_; }
  const SumsOf<Sbm>& sums() const { return sums_; }
  const Network& network() const { return sbm_.network(); }
  /// A multiple of the widest vector.
  int capacity() const { return sums_.capacity(); }
  int capacity_for(int groups) const { return padded<widest_floats>(groups + 2 + groups / 4); }
  int reserved_capacity() const {
    return capacity_for(std::min(network().size(), tuning::most_nodes_reserved));
  }

  /// The sampler's target has the log marginals times this. A wider model's own include its power.
  double power() const { return power_; }
  void set_power(double power) {
    if constexpr (is_wider<Sbm>) {
      if (sbm_.power() == power) return;
      sbm_.set_power(power);
      refresh_all(groups_in_use_);
    } else if (std::exchange(power_, power) != power) {
      ++version_;
    }
  }
  /// Until the next `recount`, nodes move and nothing else here changes.
  void suspend() { is_suspended_ = true; }

  /// Changes whenever any count does, or the power, or a learnt value.
  std::uint64_t version() const { return version_; }
  /// The last version at which the members of this group changed.
  std::uint64_t version_of(int group) const { return versions_[group]; }
  /// The last version at which every block may have changed.
  std::uint64_t version_of_all_groups() const { return version_of_all_; }
  std::uint64_t moves() const { return moves_; }

  const Dyads* sizes() const { return sums_.masses(); }
  const Grid<Statistic>& statistics() const { return sums_.table(); }
  const Statistic* statistics(int channel, int group) const { return sums_.row(channel, group); }
  /// Refreshed on demand, since a sweep may move many nodes without reading them.
  const double* log_marginals(int channel, int group) const {
    if (!stale_groups_.empty()) [[unlikely]]
      refresh_stale();
    return log_marginals_[row(channel, group)];
  }
  /// For all groups and a new one. Under a wider model it lasts until the next call.
  Strided<const Statistic> to_groups(int channel, int node) const {
    if constexpr (is_wider<Sbm>) {
      to_groups_.resize(capacity());
      std::fill_n(to_groups_.data(), std::min(groups_in_use_ + 1, capacity()), Statistic{});
      add_to_groups(channel, node, to_groups_.data());
      return {to_groups_.data(), 1};
    }
    return {to_groups_.data() + node * node_stride_ + row(channel, 0) * group_stride_,
            group_stride_};
  }
  /// Adds them to `sums`, under a wider model.
  void add_to_groups(int channel, int node, Statistic* sums) const {
    sbm_.add_ends(node, channel, [sums, group_of = group_of_->data()](int end) -> Statistic& {
      return sums[group_of[end]];
    });
  }
  /// Whether successive nodes' statistics to one group are adjacent in memory, as BatchBounds
  /// needs. Otherwise one node's statistics to all groups are.
  bool lies_by_group() const { return network().size() < tuning::nodes_for_layout_by_node; }

  int mirror(int channel) const { return sbm_.channel(channel).mirror; }
  int mode(int group) const { return sums_.modes()[group]; }
  /// Calls `visit(k)` for each other group that `own` meets. The test for two modes is outside the
  /// loop.
  template <class Visit>
  [[gnu::always_inline]] void for_each_met(int own, int groups, const Visit& visit) const {
    if (sbm_.has_two_modes()) {
      const int* const modes = sums_.modes();
      const int mode = modes[own];
      for (std::ptrdiff_t k = 0; k < groups; ++k) {
        if (modes[k] != mode) visit(k);
      }
      return;
    }
    for (std::ptrdiff_t k = 0; k < groups; ++k) {
      if (k != own) visit(k);
    }
  }

  /// What `node` would add to the block inside `group`, in a channel that has pairs there.
  Statistic to_inside(int channel, int group, int node) const {
    const Statistic along = to_groups(channel, node)[group];
    return mirror(channel) == channel ? along : along + to_groups(mirror(channel), node)[group];
  }

  /// `groups` counts `from` and `to`. O(degree + groups).
  void move(int node, int from, int to, int groups) {
    ++moves_;
    if (is_wider<Sbm> && is_suspended_) return;
    groups_in_use_ = groups;
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const auto to_each = to_groups(channel, node);
      for (int k = 0; k < groups; ++k) sums_.move(channel, from, to, k, Statistic{to_each[k]});
      if constexpr (!is_wider<Sbm>) {
        const auto lost = from_nodes(mirror(channel), from);
        const auto gained = from_nodes(mirror(channel), to);
        sbm_.for_each_end(node, channel, [&](int neighbour, Statistic statistic) {
          lost[neighbour] -= statistic;
          gained[neighbour] += statistic;
        });
      }
    }
    sums_.move_mass(from, to, [&](int channel) { return sbm_.mass(channel, node); });
    ++version_;
    for (const int group : {from, to}) note_change(group);
  }

  /// Follows `change()`, which gives the node other propensities.
  void change_node(int node, const auto& change) {
    const int group = (*group_of_)[node];
    const auto count = [&](bool adds) {
      const auto signed_as = [adds](const auto& part) {
        return adds ? part : std::decay_t<decltype(part)>{} - part;
      };
      sums_.enter(group, mode(group),
                  [&](int channel) { return signed_as(sbm_.mass(channel, node)); });
      for (int channel = 0; channel < sbm_.channels(); ++channel) {
        for (const int end : network().unobserved_by_node().ends(node, channel))
          sums_.add(channel, group, (*group_of_)[end],
                    signed_as(Statistic{.unobserved = sbm_.exposure(channel, node, end)}));
      }
    };
    count(/*adds=*/false);
    change();
    count(/*adds=*/true);
    ++version_;
    note_change(group);
  }

  /// The `last` group takes the number of the empty `group`.
  void drop_group(int group, int last) {
    refresh_stale();
    refreshed_version_ = versions_[group] = versions_[last] = ++version_;
    if (group == last) return;
    sums_.swap_groups(group, last);
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      SumsOf<Sbm>::swap_in_table(log_marginals_, channel, group, last);
      if constexpr (is_wider<Sbm>) continue;
      const auto emptied = from_nodes(channel, group);
      const auto renumbered = from_nodes(channel, last);
      for (int node = 0; node < network().size(); ++node)
        std::swap(emptied[node], renumbered[node]);
    }
  }

  /// log p(Y | z), less the edges' constants.
  double log_likelihood(int groups) const {
    double sum = 0;
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      for (int h = 0; h < groups; ++h) {
        double of_row = 0;
        for (int k = 0; k <= h; ++k) of_row += on_summing_grid(log_marginals(channel, h)[k]);
        sum += of_row;
      }
    }
    return sum;
  }

  /// Every block that has an observed pair, once.
  std::vector<Block> list(int groups) const {
    std::vector<Block> blocks;
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      for (int h = 0; h < groups; ++h) {
        for (int k = 0; k <= h; ++k) {
          const Block block =
              sbm_.block(channel, sums_.pairs(channel, h, k), statistics(channel, h)[k]);
          if (block.dyads > 0) blocks.push_back(block);
        }
      }
    }
    return blocks;
  }

  void set_learnt_values(std::span<const double> values, int groups) {
    sbm_.set_learnt_values(values);
    refresh_all(groups);
  }

 private:
  int row(int channel, int group) const { return channel * capacity() + group; }
  Strided<Statistic> from_nodes(int channel, int group) {
    return {to_groups_.data() + row(channel, group) * group_stride_, node_stride_};
  }

  void note_change(int group) {
    if (std::exchange(versions_[group], version_) <= refreshed_version_)
      stale_groups_.push_back(group);
  }

  void count_from_nodes(const std::vector<int>& group_of) {
    to_groups_.assign(static_cast<std::size_t>(sbm_.channels()) * capacity() * network().size(),
                      {});
    node_stride_ = lies_by_group() ? 1 : sbm_.channels() * capacity();
    group_stride_ = lies_by_group() ? network().size() : 1;
    sbm_.for_each_pair([&](const Edge& pair, int channel, const Statistic& statistic) {
      from_nodes(mirror(channel), group_of[pair.source])[pair.target] += statistic;
      from_nodes(channel, group_of[pair.target])[pair.source] += statistic;
    });
  }

  void refresh(int group, int groups) const {
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const auto block = [&](std::ptrdiff_t k) {
        return std::pair(sums_.pairs(channel, group, static_cast<int>(k)),
                         statistics(channel, group)[k]);
      };
      const auto alone = [&](int k) {
        const auto [pairs, statistic] = block(k);
        return sbm_.log_marginal(channel, pairs, statistic, class_of(group, k));
      };
      const auto store = [&](const auto& between) {
        for (int k = 0; k < groups; ++k) {
          log_marginals_[row(k == group ? channel : mirror(channel), k)][group] =
              log_marginals_[row(channel, group)][k] = k == group ? alone(k) : between(k);
        }
      };
      if constexpr (is_wider<Sbm>) {
        store(row_(sbm_.model(channel), sbm_.model(channel), groups, block));
      } else {
        store(alone);
      }
    }
  }

  [[gnu::noinline]] void refresh_stale() const {
    for (const int group : stale_groups_) refresh(group, groups_in_use_);
    stale_groups_.clear();
    refreshed_version_ = version_;
  }

  void refresh_all(int groups) {
    for (int group = 0; group < groups; ++group) refresh(group, group + 1);
    groups_in_use_ = groups;
    stale_groups_.clear();
    refreshed_version_ = version_of_all_ = ++version_;
  }

  Sbm sbm_;
  SumsOf<Sbm> sums_;
  mutable Grid<double> log_marginals_;
  mutable std::vector<int> stale_groups_;  ///< Those that have changed since `refreshed_version_`.
  mutable std::uint64_t refreshed_version_ = 0;
  int groups_in_use_ = 0;  ///< At the last move or count.
  mutable AlignedVector<Statistic> to_groups_;
  mutable MarginalRow<Sbm> row_;
  const std::vector<int>* group_of_ = nullptr;
  bool is_suspended_ = false;
  std::ptrdiff_t node_stride_ = 0;
  std::ptrdiff_t group_stride_ = 0;
  double power_ = 1;
  std::uint64_t version_ = 0;
  std::uint64_t version_of_all_ = 0;
  std::vector<std::uint64_t> versions_;
  std::uint64_t moves_ = 0;
};

}  // namespace pexsbm
