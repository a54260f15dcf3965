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
    if constexpr (!is_wider<Sbm>)
      largest_size_ = *std::max_element(blocks_.sizes(), blocks_.sizes() + groups);
    outside_.resize(static_cast<std::size_t>(sbm_.channels()) * groups);
    Outside* next = outside_.data();
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      for (int k = 0; k < groups; ++k) {
        if (k == group || k == other || !blocks_.sums().meet(group, k)) continue;
        next->channel = channel;
        next->group = k;
        next++->mass = mass(channel, k);
      }
    }
    outside_.resize(next - outside_.data());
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

  double log_likelihood_merged() {
    if (group_ == other_) return log_likelihood_now();
    const auto between = [&](int channel, int h, int k) {
      return blocks_.statistics(channel, h)[k];
    };
    const auto merged = [&](int channel) { return mass(channel, group_) + mass(channel, other_); };
    double sum = 0;
    for (int channel = 0; channel < inner_channels(); ++channel) {
      const Channel kind = sbm_.channel(channel);
      if (kind.inner_pairs == 0) continue;
      Statistic inside = between(channel, group_, group_) + between(channel, group_, other_) +
                         between(channel, other_, other_);
      if (kind.mirror != channel) inside += between(channel, other_, group_);
      sum += log_marginal_inside(channel, merged(channel), inside);
    }
    for_each_channel([&](int channel, const auto& marginal, Outside* k, std::ptrdiff_t count) {
      const auto row = rows_[0](
          sbm_.model(channel), marginal, count, [&, both = merged(channel)](std::ptrdiff_t i) {
            return std::pair(
                pairs_between(both, k[i].mass),
                between(channel, group_, k[i].group) + between(channel, other_, k[i].group));
          });
      for (std::ptrdiff_t i = 0; i < count; ++i) sum += row(i);
    });
    return blocks_.power() * sum;
  }

  void empty_sides() {
    for (const int node : allocated_) side_of_[node] = unallocated;
    allocated_.clear();
    for (Outside& k : outside_) k.from_sides = {};
    own_ = {};
    std::fill(among_.begin(), among_.end(), Among{});
  }

  /// log p with `node` added to side 0 and to side 1. Follow it with `allocate`.
  std::array<double, 2> score(int node) {
    for (int channel = 0; channel < inner_channels(); ++channel) {
      among_[channel].from_node = to_sides(channel, node);
    }
    const auto grown = [&](int channel, int side) {
      return among_[channel].masses[side] + sbm_.mass(channel, node);
    };
    std::array<double, 2> own{};
    std::array<double, 2> across{};
    for (int channel = 0; channel < inner_channels(); ++channel) {
      const Among& among = among_[channel];
      add_two(channel, BlockClass::between, across, [&](int side) {
        return std::pair(side == 0 ? pairs_between(grown(channel, 0), among.masses[1])
                                   : pairs_between(among.masses[0], grown(channel, 1)),
                         among.across + to_across(channel, side));
      });
      if (sbm_.channel(channel).inner_pairs == 0) continue;
      add_two(channel, BlockClass::within, own, [&](int side) {
        return std::pair(pairs_inside(sbm_.channel(channel), grown(channel, side)),
                         among.inside[side] + to_inside(channel, side));
      });
    }
    const auto add_outside = [&](int channel, const auto& marginal, Outside* k,
                                 std::ptrdiff_t count) {
      const auto to_groups = blocks_.to_groups(channel, node);
      const auto if_allocated = [k, to_groups](int side, Mass of_side) {
        return [=](std::ptrdiff_t i) {
          return std::pair(pairs_between(of_side, k[i].mass),
                           k[i].from_sides[side] + to_groups[k[i].group]);
        };
      };
      const auto on_first =
          rows_[0](sbm_.model(channel), marginal, count, if_allocated(0, grown(channel, 0)));
      const auto on_second =
          rows_[1](sbm_.model(channel), marginal, count, if_allocated(1, grown(channel, 1)));
      for (std::ptrdiff_t i = 0; i < count; ++i) {
        own[0] += on_first(i);
        own[1] += on_second(i);
        k[i].from_node = to_groups[k[i].group];
      }
    };
    for_each_channel(add_outside,
                     static_cast<double>((std::ssize(allocated_) + 1) * largest_size_));
    own_if_allocated_ = own;
    return {blocks_.power() * (own[0] + own_[1] + across[0]),
            blocks_.power() * (own[1] + own_[0] + across[1])};
  }

  void allocate(int node, int side) {
    for (Outside& k : outside_) k.from_sides[side] += k.from_node;
    own_[side] = own_if_allocated_[side];
    for (int channel = 0; channel < sbm_.channels(); ++channel)
      among_[channel].masses[side] += sbm_.mass(channel, node);
    for (int channel = 0; channel < inner_channels(); ++channel) {
      among_[channel].inside[side] += to_inside(channel, side);
      among_[channel].across += to_across(channel, side);
    }
    side_of_[node] = static_cast<std::uint8_t>(side);
    allocated_.push_back(node);
  }

 private:
  using Statistic = typename Sbm::Statistic;
  using Mass = typename Sbm::Mass;
  static constexpr std::uint8_t unallocated = 2;

  /// A group other than the two, in one channel.
  struct Outside {
    int channel;
    int group;
    Mass mass;
    std::array<Statistic, 2> from_sides;
    Statistic from_node;
  };

  /// The pairs among the allocated nodes, in one channel.
  struct Among {
    std::array<Statistic, 2> inside{};
    Statistic across{};  ///< From side 0.
    std::array<Statistic, 2> from_node{};
    std::array<Mass, 2> masses{};
  };

  std::array<Statistic, 2> to_sides(int channel, int node) const {
    if constexpr (is_wider<Sbm>) {
      std::array<Statistic, 3> sums{};
      sbm_.add_ends(node, channel, [&](int end) -> Statistic& { return sums[side_of_[end]]; });
      return {sums[0], sums[1]};
    } else {
      std::array<Statistic, 2> sums{};
      sbm_.for_each_end(node, channel, [&](int neighbour, Statistic statistic) {
        const int side = side_of_[neighbour];
        // The branch is unpredictable, and worth it only to skip a real weight's statistic.
        if constexpr (Sbm::domain == WeightDomain::real) {
          if (side != unallocated) sums[side] += statistic;
        } else {
          sums[0] += side == 0 ? statistic : Statistic{};
          sums[1] += side == 1 ? statistic : Statistic{};
        }
      });
      return sums;
    }
  }
  Mass mass(int channel, int group) const { return blocks_.sums().masses(channel)[group]; }
  double log_marginal_inside(int channel, const Mass& of_group, const Statistic& inside) const {
    return sbm_.log_marginal(channel, pairs_inside(sbm_.channel(channel), of_group), inside,
                             BlockClass::within);
  }
  /// Adds to each side's sum the log marginal of `block(side)`, its pairs and its statistic.
  [[gnu::always_inline]] void add_two(int channel, BlockClass kind, std::array<double, 2>& sums,
                                      const auto& block) {
    if constexpr (is_wider<Sbm>) {
      const auto& law = sbm_.law(channel, kind);
      const auto both = rows_[0](law, law, 2, block);
      sums = {sums[0] + both(0), sums[1] + both(1)};
    } else {
      for (const int side : {0, 1}) {
        const auto [pairs, statistic] = block(side);
        sums[side] += sbm_.log_marginal(channel, pairs, statistic, kind);
      }
    }
  }
  /// Calls `visit(channel, marginal, first, count)` with the Outside groups of each channel.
  template <class Visit>
  [[gnu::always_inline]] void for_each_channel(const Visit& visit, double most_dyads = infinity) {
    const std::ptrdiff_t count = std::ssize(outside_) / sbm_.channels();
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      sbm_.with_marginal(
          channel,
          [&](const auto& marginal) {
            visit(channel, marginal, outside_.data() + channel * count, count);
          },
          most_dyads);
    }
  }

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
  std::array<double, 2> own_{};  ///< log p of a side's blocks, except those between the two sides.
  ByChannel<Sbm, Among> among_;
  std::array<double, 2> own_if_allocated_{};
  std::array<MarginalRow<Sbm>, 2> rows_;
};

}  // namespace pexsbm
