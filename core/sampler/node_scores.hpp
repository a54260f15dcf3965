#pragma once

#include <vector>

#include "core/sampler/join_rows.hpp"
#include "core/sampler/score_bounds.hpp"

namespace pexsbm {

/// The likelihood of putting a node in each group, as in Section 3.1 of the paper, without changing
/// any count. Few nodes move in a sweep, so a node's scores are kept until one does. Every score is
/// a function of the counts alone, so a resumed chain draws the same.
template <class Cells>
class NodeScores {
 public:
  /// On a common scale. The own group's element of `others` is 0. A new group's follows the last
  /// group's, and then a 0.
  struct Scores {
    double own;
    const double* others;
    bool exact;  ///< If not, `others` are upper bounds.
  };

  NodeScores(const Blocks<Cells>& blocks, ExponentiateSums kernel)
      : blocks_(blocks),
        kernel_(kernel),
        rows_(blocks),
        bounds_(blocks),
        known_(blocks.network().size()) {
    scores_.reserve(blocks.network().size(), blocks.reserved_capacity());
    logs_.reserve(blocks.reserved_capacity());
    chosen_rows_.reserve(blocks.reserved_capacity());
  }

  /// Whatever is cheapest: scores that are already known, or else bounds if there are any.
  Scores quick(int node, const std::vector<int>& group_of, int groups) {
    if (known_[node].version != blocks_.version() && !screen(node, group_of, groups))
      score(node, group_of[node], groups);
    return {known_[node].own_score, scores_[node], known_[node].exact};
  }

  Scores exact(int node, int own, int groups) {
    if constexpr (ScoreBounds<Cells>::may_serve) {
      if (known_[node].version == blocks_.version() && !known_[node].exact) bounds_.note_miss();
    }
    if (known_[node].version != blocks_.version() || !known_[node].exact) score(node, own, groups);
    return {known_[node].own_score, scores_[node], true};
  }

 private:
  using Statistic = typename Cells::Statistic;

  struct Known {
    std::uint64_t version = 0;
    float own_score = 0;
    bool exact = false;
  };

  void make_room() {
    if (scores_.columns() == blocks_.capacity()) return;
    scores_.assign(blocks_.network().size(), blocks_.capacity());
    logs_.assign(blocks_.capacity(), 0);
    chosen_rows_.assign(static_cast<std::size_t>(blocks_.cells().channels()) * blocks_.capacity(),
                        nullptr);
  }

  bool screen([[maybe_unused]] int node, [[maybe_unused]] const std::vector<int>& group_of,
              [[maybe_unused]] int groups) {
    if constexpr (ScoreBounds<Cells>::may_serve) {
      if (!bounds_.serves(groups)) return false;
      if (screen_version_ != blocks_.version()) {
        screen_version_ = blocks_.version();
        bounds_.refresh(groups);
        make_room();
      }
      const int first = std::min(node, blocks_.network().size() - bounds_.batch);
      bounds_.bound(first, group_of, scores_);
      std::fill_n(known_.begin() + first, bounds_.batch, Known{screen_version_, 1, false});
      return true;
    }
    return false;
  }

  /// Adds to `logs` the change in each block (h, own) when the node joins h, and returns the log
  /// score of its own group.
  template <class Marginal>
  double score_own_blocks(const Marginal& marginal, int channel, int node, int own, int groups,
                          double* __restrict logs) const {
    const Dyads* const sizes = blocks_.sizes();
    const Statistic* const statistics = blocks_.statistics(channel, own);
    const double* const now = blocks_.log_marginals(channel, own);
    const Statistic* const edges = blocks_.to_group(channel, 0) + node;
    const std::ptrdiff_t stride = blocks_.network().size();
    const Statistic to_own = blocks_.to_group(blocks_.mirror(channel), own)[node];
    const Dyads rest = sizes[own] - 1;

    const bool has_one_mode = !blocks_.cells().has_two_modes();

    double stay = blocks_.cells().channel(channel).inner_pairs == 0
                      ? 0
                      : score_inside_own(blocks_, marginal, channel, node, own);
    blocks_.for_each_met(own, groups, [&](std::ptrdiff_t k) {
      const Statistic others = statistics[k] - edges[k * stride];
      const Dyads dyads = sizes[k] * rest;
      const double without = marginal.log_marginal(dyads, others);
      logs[k] +=
          has_one_mode ? marginal.log_marginal(dyads + rest, others + to_own) - without : no_weight;
      stay += now[k] - without;
    });
    if (has_one_mode) logs[groups] += marginal.log_marginal(rest, to_own);
    return stay;
  }

  [[gnu::noinline]] void score(int node, int own, int groups) {
    make_room();
    const Cells& cells = blocks_.cells();
    std::fill_n(logs_.data() + groups / widest_vector * widest_vector, widest_vector, no_weight);
    std::fill_n(logs_.data(), groups + 1, 0.0);
    logs_[own] = no_weight;
    const double** end = rows_.choose_common(own, groups, chosen_rows_.data());
    double stay = 0;
    for (int channel = 0; channel < cells.channels(); ++channel) {
      stay += cells.with_marginal(channel, [&](const auto& marginal) {
        end = rows_.choose(marginal, channel, node, own, groups, end);
        const double part = score_own_blocks(marginal, channel, node, own, groups, logs_.data());
        if (cells.channel(channel).inner_pairs == 2)
          add_inner_arcs(blocks_, marginal, channel, node, own, groups, logs_.data());
        return part;
      });
    }
    const SummedLogs logs{logs_.data(), chosen_rows_.data(),
                          static_cast<int>(end - chosen_rows_.data()), groups + 1, blocks_.power()};
    known_[node] = {blocks_.version(), 1, true};
    if (kernel_(logs, stay, scores_[node])) return;
    // Another group is over exp(460) times likelier than the node's own. So the likeliest sets the
    // scale, on which the own group's score is 0.
    kernel_(logs, largest_of(logs), scores_[node]);
    known_[node].own_score = 0;
  }

  const Blocks<Cells>& blocks_;
  ExponentiateSums kernel_;
  JoinRows<Cells> rows_;
  ScoreBounds<Cells> bounds_;
  std::uint64_t screen_version_ = 0;
  std::vector<Known> known_;
  Grid<double> scores_;
  AlignedVector<double> logs_;
  std::vector<const double*> chosen_rows_;
};

}  // namespace pexsbm
