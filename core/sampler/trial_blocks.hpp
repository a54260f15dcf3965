#pragma once

#include <array>
#include <vector>

#include "core/sampler/blocks.hpp"

namespace pexsbm {

/// The blocks that one or two groups would have if their nodes were dealt again, one by one, to
/// two sides. The real counts are not touched. Values cover those groups' blocks only, and are
/// to the blocks' power.
template <EdgeModel Model>
class TrialBlocks {
 public:
  explicit TrialBlocks(const Blocks<Model>& blocks)
      : blocks_(blocks), model_(blocks.model()), side_of_(blocks.network().size(), undealt) {
    outside_.reserve(blocks.reserved_capacity());
    dealt_.reserve(blocks.network().size());
  }

  /// The two groups may be the same.
  void focus(int group, int other, int groups) {
    group_ = group;
    other_ = other;
    outside_.clear();
    for (int k = 0; k < groups; ++k) {
      if (k != group && k != other) outside_.push_back({k, blocks_.sizes()[k], {}, {}});
    }
  }

  double log_likelihood_now() const {
    const double* const first = blocks_.log_marginals(group_);
    const double* const second = blocks_.log_marginals(other_);
    double sum = group_ == other_ ? first[group_] : first[group_] + first[other_] + second[other_];
    for (const Outside& k : outside_)
      sum += first[k.group] + (group_ == other_ ? 0 : second[k.group]);
    return blocks_.power() * sum;
  }

  double log_likelihood_merged() const {
    if (group_ == other_) return log_likelihood_now();
    const Statistic* const first = blocks_.statistics(group_);
    const Statistic* const second = blocks_.statistics(other_);
    const Dyads size = blocks_.sizes()[group_] + blocks_.sizes()[other_];
    double sum =
        model_.log_marginal(size * (size - 1) / 2, first[group_] + first[other_] + second[other_]);
    for (const Outside& k : outside_) {
      sum += model_.log_marginal(size * k.size, first[k.group] + second[k.group]);
    }
    return blocks_.power() * sum;
  }

  void empty_sides() {
    for (const int node : dealt_) side_of_[node] = undealt;
    dealt_.clear();
    for (Outside& k : outside_) k.from_sides = {};
    sides_ = {};
    across_ = {};
  }

  /// log p with `node` added to side 0 and to side 1. Follow it with `deal`.
  std::array<double, 2> score(int node) {
    std::array<Statistic, 2> to_sides{};
    blocks_.for_each_edge(node, [&](int neighbour, Statistic statistic) {
      to_sides[0] += side_of_[neighbour] == 0 ? statistic : Statistic{};
      to_sides[1] += side_of_[neighbour] == 1 ? statistic : Statistic{};
    });
    to_sides_ = to_sides;
    const Dyads first = sides_[0].size + 1;
    const Dyads second = sides_[1].size + 1;
    std::array<double, 2> own{
        model_.log_marginal(first * (first - 1) / 2, sides_[0].inner + to_sides[0]),
        model_.log_marginal(second * (second - 1) / 2, sides_[1].inner + to_sides[1])};
    for (Outside& k : outside_) {
      k.from_node = blocks_.to_group(k.group)[node];
      own[0] += model_.log_marginal(first * k.size, k.from_sides[0] + k.from_node);
      own[1] += model_.log_marginal(second * k.size, k.from_sides[1] + k.from_node);
    }
    own_if_dealt_ = own;
    const std::array across{model_.log_marginal(first * (second - 1), across_ + to_sides[1]),
                            model_.log_marginal(second * (first - 1), across_ + to_sides[0])};
    return {blocks_.power() * (own[0] + sides_[1].own + across[0]),
            blocks_.power() * (own[1] + sides_[0].own + across[1])};
  }

  void deal(int node, int side) {
    for (Outside& k : outside_) k.from_sides[side] += k.from_node;
    ++sides_[side].size;
    sides_[side].inner += to_sides_[side];
    sides_[side].own = own_if_dealt_[side];
    across_ += to_sides_[1 - side];
    side_of_[node] = static_cast<std::uint8_t>(side);
    dealt_.push_back(node);
  }

 private:
  using Statistic = typename Model::Statistic;
  static constexpr std::uint8_t undealt = 2;

  struct Outside {
    int group;
    Dyads size;
    std::array<Statistic, 2> from_sides;
    Statistic from_node;
  };
  struct Side {
    Dyads size = 0;
    Statistic inner{};
    double own = 0;  ///< log p of its blocks, but for the one across.
  };

  const Blocks<Model>& blocks_;
  const Model& model_;
  int group_ = 0;
  int other_ = 0;
  std::vector<Outside> outside_;
  std::vector<std::uint8_t> side_of_;
  std::vector<int> dealt_;
  std::array<Side, 2> sides_{};
  Statistic across_{};
  std::array<Statistic, 2> to_sides_{};
  std::array<double, 2> own_if_dealt_{};
};

}  // namespace pexsbm
