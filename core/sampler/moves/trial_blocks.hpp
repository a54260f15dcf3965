#pragma once

#include <array>
#include <vector>

#include "core/sampler/scoring/marginal_row.hpp"
#include "core/sampler/state/blocks.hpp"

namespace pexsbm {

/// The blocks that one or two groups would have if their nodes were allocated again, one by one, to
/// two sides. The chain's own counts do not change. A log-likelihood here covers only the blocks of
/// those groups, and is multiplied by the likelihood's power.
template <class Sbm>
class TrialBlocks {
 public:
  explicit TrialBlocks(const Blocks<Sbm>& blocks)
      : blocks_(blocks),
        sbm_(blocks.sbm()),
        side_of_(blocks.network().size(), unallocated),
        among_(sbm_.template one_for_each_channel<Among>()) {
    outside_.reserve(blocks.reserved_capacity());
    allocated_.reserve(blocks.network().size());
  }

  /// The two groups may be the same. They are of one mode.
  void focus(int group, int other, int groups) {
    group_ = group;
    other_ = other;
    outside_.clear();
    largest_size_ = *std::max_element(blocks_.sizes(), blocks_.sizes() + groups);
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      for (int k = 0; k < groups; ++k) {
        if (k != group && k != other && blocks_.sums().meet(group, k))
          outside_.push_back({channel, k, blocks_.sizes()[k], {}, {}});
      }
    }
  }

  double log_likelihood_now() const {
    const auto now = [&](int channel, int h, int k) {
      return blocks_.log_marginals(channel, h)[k];
    };
    double sum = 0;
    for (int channel = 0; channel < inner_channels(); ++channel) {
      sum += group_ == other_ ? now(channel, group_, group_)
                              : now(channel, group_, group_) + now(channel, group_, other_) +
                                    now(channel, other_, other_);
    }
    for (const Outside& k : outside_)
      sum += now(channel_of(k), group_, k.group) +
             (group_ == other_ ? 0 : now(channel_of(k), other_, k.group));
    return blocks_.power() * sum;
  }

  double log_likelihood_merged() const {
    if (group_ == other_) return log_likelihood_now();
    const auto between = [&](int channel, int h, int k) {
      return blocks_.statistics(channel, h)[k];
    };
    const Dyads size = blocks_.sizes()[group_] + blocks_.sizes()[other_];
    double sum = 0;
    for (int channel = 0; channel < inner_channels(); ++channel) {
      const Channel kind = sbm_.channel(channel);
      if (kind.inner_pairs == 0) continue;
      Statistic inside = between(channel, group_, group_) + between(channel, group_, other_) +
                         between(channel, other_, other_);
      if (kind.mirror != channel) inside += between(channel, other_, group_);
      sum += sbm_.log_marginal(channel, kind.pairs_inside(size), inside);
    }
    for (const Outside& k : outside_) {
      const int channel = channel_of(k);
      sum +=
          sbm_.log_marginal(channel, size * k.size,
                            between(channel, group_, k.group) + between(channel, other_, k.group));
    }
    return blocks_.power() * sum;
  }

  void empty_sides() {
    for (const int node : allocated_) side_of_[node] = unallocated;
    allocated_.clear();
    for (Outside& k : outside_) k.from_sides = {};
    sides_ = {};
    std::fill(among_.begin(), among_.end(), Among{});
  }

  /// log p with `node` added to side 0 and to side 1. Follow it with `allocate`.
  std::array<double, 2> score(int node) {
    for (int channel = 0; channel < inner_channels(); ++channel) {
      std::array<Statistic, 2> to_sides{};
      sbm_.for_each_end(node, channel, [&](int neighbour, Statistic statistic) {
        const int side = side_of_[neighbour];
        // The branch is unpredictable, and worth it only to skip a real weight's statistic.
        if constexpr (Sbm::domain == WeightDomain::real) {
          if (side != unallocated) to_sides[side] += statistic;
        } else {
          to_sides[0] += side == 0 ? statistic : Statistic{};
          to_sides[1] += side == 1 ? statistic : Statistic{};
        }
      });
      among_[channel].from_node = to_sides;
    }
    const Dyads first = sides_[0].size + 1;
    const Dyads second = sides_[1].size + 1;
    std::array<double, 2> own{};
    std::array<double, 2> across{};
    for (int channel = 0; channel < inner_channels(); ++channel) {
      const Channel kind = sbm_.channel(channel);
      const Among& among = among_[channel];
      across[0] +=
          sbm_.log_marginal(channel, first * (second - 1), among.across + to_across(channel, 0));
      across[1] +=
          sbm_.log_marginal(channel, second * (first - 1), among.across + to_across(channel, 1));
      if (kind.inner_pairs == 0) continue;
      own[0] += sbm_.log_marginal(channel, kind.pairs_inside(first),
                                  among.inside[0] + to_inside(channel, 0));
      own[1] += sbm_.log_marginal(channel, kind.pairs_inside(second),
                                  among.inside[1] + to_inside(channel, 1));
    }
    Outside* k = outside_.data();
    const std::ptrdiff_t in_a_channel = std::ssize(outside_) / sbm_.channels();
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const auto add_outside = [&](const auto& marginal) {
        const auto to_groups = blocks_.to_groups(channel, node);
        const auto if_allocated = [k, to_groups](int side, Dyads size) {
          return [=](std::ptrdiff_t i) {
            return std::pair(size * k[i].size, k[i].from_sides[side] + to_groups[k[i].group]);
          };
        };
        const auto on_first =
            rows_[0](sbm_.model(channel), marginal, in_a_channel, if_allocated(0, first));
        const auto on_second =
            rows_[1](sbm_.model(channel), marginal, in_a_channel, if_allocated(1, second));
        for (std::ptrdiff_t i = 0; i < in_a_channel; ++i) {
          own[0] += on_first(i);
          own[1] += on_second(i);
          k[i].from_node = to_groups[k[i].group];
        }
        k += in_a_channel;
      };
      sbm_.with_marginal(channel, add_outside,
                         static_cast<double>(std::max(first, second) * largest_size_));
    }
    own_if_allocated_ = own;
    return {blocks_.power() * (own[0] + sides_[1].own + across[0]),
            blocks_.power() * (own[1] + sides_[0].own + across[1])};
  }

  void allocate(int node, int side) {
    for (Outside& k : outside_) k.from_sides[side] += k.from_node;
    ++sides_[side].size;
    sides_[side].own = own_if_allocated_[side];
    for (int channel = 0; channel < inner_channels(); ++channel) {
      among_[channel].inside[side] += to_inside(channel, side);
      among_[channel].across += to_across(channel, side);
    }
    side_of_[node] = static_cast<std::uint8_t>(side);
    allocated_.push_back(node);
  }

 private:
  using Statistic = typename Sbm::Statistic;
  static constexpr std::uint8_t unallocated = 2;

  /// A group other than the two, in one channel.
  struct Outside {
    int channel;
    int group;
    Dyads size;
    std::array<Statistic, 2> from_sides;
    Statistic from_node;
  };

  /// The pairs among the allocated nodes, in one channel.
  struct Among {
    std::array<Statistic, 2> inside{};
    Statistic across{};  ///< From side 0.
    std::array<Statistic, 2> from_node{};
  };

  struct Side {
    Dyads size = 0;
    double own = 0;  ///< log p of its blocks, except those between the two sides.
  };

  /// The channels in which the allocated nodes have pairs with each other.
  int inner_channels() const { return sbm_.has_two_modes() ? 0 : sbm_.channels(); }
  /// With one channel, the compiler reduces this to a constant.
  int channel_of(const Outside& k) const { return sbm_.channels() == 1 ? 0 : k.channel; }

  Statistic to_inside(int channel, int side) const {
    const int mirror = blocks_.mirror(channel);
    const Statistic along = among_[channel].from_node[side];
    return mirror == channel ? along : along + among_[mirror].from_node[side];
  }

  Statistic to_across(int channel, int side) const {
    return among_[side == 0 ? channel : blocks_.mirror(channel)].from_node[1 - side];
  }

  const Blocks<Sbm>& blocks_;
  const Sbm& sbm_;
  int group_ = 0;
  int other_ = 0;
  Dyads largest_size_ = 0;
  std::vector<Outside> outside_;
  std::vector<std::uint8_t> side_of_;
  std::vector<int> allocated_;
  std::array<Side, 2> sides_{};
  ByChannel<Sbm, Among> among_;
  std::array<double, 2> own_if_allocated_{};
  std::array<MarginalRow<Sbm>, 2> rows_;
};

}  // namespace pexsbm
