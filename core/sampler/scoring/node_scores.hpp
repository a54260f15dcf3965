#pragma once

#include <vector>

#include "core/random/random.hpp"
#include "core/sampler/scoring/batch_bounds.hpp"
#include "core/sampler/scoring/cached_scores.hpp"
#include "core/sampler/scoring/join_rows.hpp"
#include "core/sampler/scoring/join_terms.hpp"
#include "core/sampler/scoring/marginal_row.hpp"

namespace pexsbm {

inline constexpr float only_bounds = -1;

/// The likelihoods of a node in each group, on a common scale. The own group's element of `others`
/// is 0. A new group's follows the last group's, and then a 0. They last until the next call.
struct Scores {
  double own;
  const double* others;
  float error;  ///< The largest relative error of `others`, or `only_bounds`.

  bool is_exact() const { return error == 0; }
  bool are_upper_bounds() const { return error == only_bounds; }
};

/// The likelihood of putting a node in each group, as in Section 3.1 of the paper, without changing
/// any count. From cheapest to costliest, scores are upper bounds, estimates with a known error, or
/// exact. Every exact score is a function of the counts alone, so a resumed chain draws the same.
template <class Sbm>
class NodeScores {
 public:
  NodeScores(const Blocks<Sbm>& blocks, ExponentiateSums kernel)
      : blocks_(blocks),
        kernel_(kernel),
        rows_(blocks),
        bounds_(blocks),
        cached_(blocks, instruction_set_of(kernel)),
        known_(blocks.network().size()) {
    scores_.reserve(std::min(blocks.network().size(), tuning::most_nodes_with_kept_scores),
                    blocks.reserved_capacity());
    logs_.reserve(blocks.reserved_capacity());
    chosen_rows_.reserve(blocks.reserved_capacity());
  }

  /// Each node's scores are kept until any node moves. In a large network whose nodes are moving
  /// that is too soon to help, so all nodes share one row, which stays in the processor's cache.
  void begin_sweep() {
    const bool none_moved =
        std::exchange(version_at_last_sweep_, blocks_.version()) == blocks_.version();
    caches_ = none_moved || blocks_.network().size() <= tuning::most_nodes_with_kept_scores;
  }

  /// Where scores are not kept, tries to prove that all other groups' scores are below `threshold`.
  /// If that fails, `quick` returns the bounds or scores that it computed.
  bool are_all_below([[maybe_unused]] int node, [[maybe_unused]] const Partition& group_of,
                     [[maybe_unused]] int groups, [[maybe_unused]] const auto& threshold) {
    if constexpr (has_cache) {
      return !caches_ && bound_or_estimate(node, group_of, groups, static_cast<float>(threshold()));
    }
    return false;
  }

  /// Whatever is cheapest: scores that are already known, or else bounds if there are any.
  [[gnu::always_inline]] Scores quick(int node, const Partition& group_of, int groups) {
    if (!is_known(node) && !bound_batch(node, group_of, groups))
      bound_or_estimate(node, group_of, groups);
    return known(node);
  }

  /// For a node whose bounds did not suffice.
  Scores approximate(int node, const Partition& group_of, int groups) {
    const bool is_from_batch = known_[row_of(node)].is_from_batch;
    if constexpr (has_batches) {
      if (is_from_batch) bounds_.note_miss();
    }
    if constexpr (has_cache) {
      if (!is_from_batch) cached_.note_miss(node);
    }
    if (is_from_batch && groups < tuning::groups_for_cache_with_batches) {
      score(node, group_of[node], groups);
    } else {
      estimate(node, group_of, groups);
    }
    return known(node);
  }

  /// A group that is drawn from exact scores needs no further test.
  static constexpr bool accepts(int /*node*/, int /*group*/, Random& /*random*/) { return true; }

  Scores exact(int node, int own, int groups) {
    if (!is_known(node) || known_[row_of(node)].error != 0) score(node, own, groups);
    return known(node);
  }

 private:
  using Statistic = typename Sbm::Statistic;
  static constexpr bool has_batches = HasBatchBounds<typename Sbm::Model>;
  static constexpr bool has_cache = requires(typename Sbm::Model model) { model.beta_tables(); };

  /// Stands in for a member that the model does not support.
  struct Unused {
    explicit Unused(const auto&... /*arguments*/) {}
  };

  struct Known {
    std::uint64_t version = 0;
    float error = 0;
    std::uint16_t node = 0;
    bool own_is_zero = false;  ///< Its own group's score is 0, and not 1.
    bool is_from_batch = false;
  };

  int row_of(int node) const { return caches_ ? node : 0; }
  bool is_known(int node) const {
    const Known& known = known_[row_of(node)];
    return known.version == blocks_.version() && known.node == node;
  }
  Scores known(int node) const {
    const Known& known = known_[row_of(node)];
    return {known.own_is_zero ? 0.0 : 1.0, scores_[row_of(node)], known.error};
  }
  Known& note(int node, float error) {
    return known_[row_of(node)] = {blocks_.version(), error, static_cast<std::uint16_t>(node)};
  }

  /// Returns the node's row.
  double* row_for(int node) {
    if (scores_.columns() != blocks_.capacity() || (caches_ && scores_.rows() < count_of(known_)))
        [[unlikely]] {
      scores_.assign(caches_ ? blocks_.network().size() : 1, blocks_.capacity());
      known_[0] = {};
      logs_.assign(blocks_.capacity(), 0);
      chosen_rows_.assign(static_cast<std::size_t>(blocks_.sbm().channels()) * blocks_.capacity(),
                          nullptr);
    }
    return scores_[row_of(node)];
  }

  bool bound_batch([[maybe_unused]] int node, [[maybe_unused]] const Partition& group_of,
                   [[maybe_unused]] int groups) {
    if constexpr (has_batches) {
      if (!caches_ || !bounds_.applies(groups)) return false;
      if (batch_version_ != blocks_.version()) {
        batch_version_ = blocks_.version();
        bounds_.refresh(groups);
        row_for(node);
      }
      const int first = std::min(node, blocks_.network().size() - bounds_.batch);
      bounds_.bound(first, group_of, scores_);
      for (int each = first; each < first + bounds_.batch; ++each)
        note(each, only_bounds).is_from_batch = true;
      return true;
    }
    return false;
  }

  /// Returns true, without storing any bound, if all scores are below `threshold`.
  [[gnu::noinline]] bool bound_or_estimate(int node, const Partition& group_of, int groups,
                                           [[maybe_unused]] float threshold = 0) {
    if constexpr (has_cache) {
      if (cached_.applies(groups) && cached_.tries_to_bound(node)) {
        if (cached_.bound(node, group_of, groups, threshold, row_for(node))) return true;
        note(node, only_bounds);
        return false;
      }
    }
    estimate(node, group_of, groups);
    return false;
  }

  void estimate(int node, const Partition& group_of, int groups) {
    if constexpr (has_cache) {
      if (cached_.applies(groups) &&
          note(node, cached_.estimate(node, group_of, groups, row_for(node))).error < 1)
        return;
    }
    score(node, group_of[node], groups);
  }

  /// Adds to `logs` the change in each block (h, own) when the node joins h, and returns the log
  /// score of its own group.
  template <class Marginal>
  double score_own_blocks(const Marginal& marginal, int channel, int node, int own, int groups,
                          double* __restrict logs) {
    const Dyads* const sizes = blocks_.sizes();
    const Statistic* const statistics = blocks_.statistics(channel, own);
    const double* const now = blocks_.log_marginals(channel, own);
    const auto edges = blocks_.to_groups(channel, node);
    const Statistic to_own = blocks_.to_groups(blocks_.mirror(channel), node)[own];
    const Dyads rest = sizes[own] - 1;

    const bool has_one_mode = !blocks_.sbm().has_two_modes();

    double stay = blocks_.sbm().channel(channel).inner_pairs == 0
                      ? 0
                      : score_inside_own(blocks_, marginal, channel, node, own);
    const auto with = [=](Dyads dyads, Statistic added) {
      return [=](std::ptrdiff_t k) {
        return std::pair(sizes[k] * rest + dyads, statistics[k] - edges[k] + added);
      };
    };
    const auto& model = blocks_.sbm().model(channel);
    const auto left = own_rows_[0](model, marginal, groups, with(0, {}));
    const auto joined =
        own_rows_[1](model, marginal, has_one_mode ? groups : 0, with(rest, to_own));
    blocks_.for_each_met(own, groups, [&](std::ptrdiff_t k) {
      const double without = left(k);
      logs[k] += has_one_mode ? joined(k) - without : no_weight;
      stay += now[k] - without;
    });
    if (has_one_mode) logs[groups] += marginal.log_marginal(rest, to_own);
    return stay;
  }

  [[gnu::noinline]] void score(int node, int own, int groups) {
    double* const scores = row_for(node);
    const Sbm& sbm = blocks_.sbm();
    std::fill_n(logs_.data() + groups / widest_vector * widest_vector, widest_vector, no_weight);
    std::fill_n(logs_.data(), groups + 1, 0.0);
    logs_[own] = no_weight;
    const double** end = rows_.choose_common(own, groups, chosen_rows_.data());
    double stay = 0;
    for (int channel = 0; channel < sbm.channels(); ++channel) {
      stay += sbm.with_marginal(channel, [&](const auto& marginal) {
        end = rows_.choose(marginal, channel, node, own, groups, end);
        const double part = score_own_blocks(marginal, channel, node, own, groups, logs_.data());
        if (sbm.channel(channel).inner_pairs == 2)
          add_inner_arcs(blocks_, marginal, channel, node, own, groups, logs_.data());
        return part;
      });
    }
    const SummedLogs logs{logs_.data(), chosen_rows_.data(),
                          static_cast<int>(end - chosen_rows_.data()), groups + 1, blocks_.power()};
    Known& known = note(node, 0);
    if (kernel_(logs, stay, scores)) return;
    // Another group is over exp(460) times likelier than the node's own. So the likeliest sets the
    // scale, on which the own group's score is 0.
    kernel_(logs, largest_of(logs), scores);
    known.own_is_zero = true;
  }

  const Blocks<Sbm>& blocks_;
  ExponentiateSums kernel_;
  std::conditional_t<HasJoinTerms<typename Sbm::Model>, JoinTerms<Sbm>, JoinRows<Sbm>> rows_;
  std::array<MarginalRow<Sbm>, 2> own_rows_;
  std::conditional_t<has_batches, BatchBounds<Sbm>, Unused> bounds_;
  std::conditional_t<has_cache, CachedScores<Sbm>, Unused> cached_;
  std::uint64_t batch_version_ = 0;
  std::uint64_t version_at_last_sweep_ = 0;
  bool caches_ = true;
  std::vector<Known> known_;
  Grid<double> scores_;
  AlignedVector<double> logs_;
  std::vector<const double*> chosen_rows_;
};

}  // namespace pexsbm
