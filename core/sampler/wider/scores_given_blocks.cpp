#include "core/sampler/wider/scores_given_blocks.hpp"

#include <cmath>
#include <cstring>

#include "core/numeric/vector_loops.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

// Four lanes even under AVX-512, since GCC keeps a vector that is too wide for a register in
// memory.
using FourLanes [[gnu::vector_size(32), gnu::may_alias]] = double;

template <int vectors>
[[gnu::always_inline]] inline void add_part(const double* first, const auto* rows, int count,
                                            std::ptrdiff_t start, double* out) {
  FourLanes sums[vectors];  // NOLINT(*-avoid-c-arrays): a template would drop its attributes
  for (int v = 0; v < vectors; ++v) sums[v] = reinterpret_cast<const FourLanes*>(first + start)[v];
  for (int i = 0; i < count; ++i) {
    const auto* const row = reinterpret_cast<const FourLanes*>(rows[i].row + start);
    for (int v = 0; v < vectors; ++v) sums[v] += rows[i].times * row[v];
  }
  for (int v = 0; v < vectors; ++v) reinterpret_cast<FourLanes*>(out + start)[v] = sums[v];
}

/// out = first + the sum of the rows.
[[gnu::always_inline]] inline void add_rows(const double* first, const auto* rows, int count,
                                            int width, double* out) {
  int start = 0;
  for (; start + 24 <= width; start += 24) add_part<6>(first, rows, count, start, out);
  if (width - start == 16) add_part<4>(first, rows, count, start, out);
  if (width - start == 8) add_part<2>(first, rows, count, start, out);
}

}  // namespace

void ScoresGivenBlocks::tabulate(const BlockDraws& blocks, int channel, int k) {
  const BlockLaw& law = sbm_.model(channel);
  const BlockParameters* const parameters = blocks.row(sbm_.channel(channel).mirror, k);
  const bool has_values = law.values != ValueLaw::none;
  double* const pairs = row(channel, k, per_pair);
  double* const counts = row(channel, k, per_count);
  double* const edges = has_values ? row(channel, k, per_edge) : nullptr;
  double* const sums = has_values ? row(channel, k, per_sum) : nullptr;
  double* const squares = has_values ? row(channel, k, per_square) : nullptr;
  for (int h = 0; h < groups_; ++h) {
    counts[h] = parameters[h].rate;
    if (!has_values) continue;
    sums[h] = parameters[h].location;
    squares[h] = parameters[h].precision;
  }
  const double power = law.power;
  if (law.counts != CountLaw::none) {
    const bool is_poisson = law.counts == CountLaw::poisson;
    for_each_in_vectors(width_, [=](std::ptrdiff_t h) {
      pairs[h] = -power * (is_poisson ? counts[h] : inline_log(1 + counts[h]));
      counts[h] = power * inline_log(counts[h]);
    });
  }
  if (law.values == ValueLaw::negative_binomial) {
    for_each_in_vectors(width_, [=, size = law.size](std::ptrdiff_t h) {
      const double log_success = -inline_log(1 + sums[h]);
      edges[h] = power * size * log_success;
      sums[h] = power * (inline_log(sums[h]) + log_success);
    });
  } else if (has_values) {
    for_each_in_vectors(
        width_, [=, constants = law.counts == CountLaw::none ? pairs : edges](std::ptrdiff_t h) {
          const double mean = sums[h];
          const double precision = squares[h];
          constants[h] =
              precision > 0 ? power * (inline_log(precision) - precision * mean * mean) / 2 : 0;
          sums[h] = power * precision * mean;
          squares[h] = -power * precision / 2;
        });
  }
}

void ScoresGivenBlocks::use(const BlockDraws& blocks, const PartitionState& partition) {
  partition_ = &partition;
  groups_ = blocks.groups();
  width_ = padded(groups_ + 1);
  corrects_ = sbm_.likelihood().corrects_degrees();
  terms_in_use_ = sbm_.likelihood().value_law() == ValueLaw::none ? per_edge : term_count;
  terms_.assign(sbm_.channels() * groups_ * terms_in_use_, width_);
  of_all_pairs_.assign(sbm_.channels(), width_);
  of_node_pairs_.assign(sbm_.channels(), width_);
  allowed_.assign(2, width_, no_weight);
  logs_.resize(width_);
  scores_.assign(width_ + widest_vector, 0);
  to_groups_.resize(groups_);
  reached_.resize(groups_ + 1);
  rows_.resize(static_cast<std::size_t>(term_count) * (groups_ + 1));
  if (corrects_) find_mean_degrees(sbm_, mean_degrees_);
  for (int k = 0; k < groups_; ++k) allowed_[partition.mode_of_group(k)][k] = 0;
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    for (int k = 0; k < groups_; ++k) {
      tabulate(blocks, channel, k);
      rows_[k] = {row(channel, k, per_pair), sums_.sums().masses(channel)[k].back};
    }
    with_widest_vectors([&] {
      add_rows(of_all_pairs_[channel], rows_.data(), groups_, width_, of_all_pairs_[channel]);
    });
  }
}

void ScoresGivenBlocks::list_rows_of_edges(int node, int channel) {
  const int* const group_of = partition_->group_of().data();
  WiderSums* const to_groups = to_groups_.data();
  int* const reached = reached_.data();
  ScaledRow* rows = rows_.data();
  int count = 0;
  // Without a branch, since which groups a node reaches is unpredictable.
  sbm_.add_edges(node, channel, [&](int end) -> WiderSums& {
    WiderSums& sums = to_groups[reached[count] = group_of[end]];
    count += std::bit_cast<std::uint64_t>(sums.edges) == 0 ? 1 : 0;
    return sums;
  });
  const bool has_values = terms_in_use_ == term_count;
  for (const int k : std::span(reached, count)) {
    const WiderSums sums = std::exchange(to_groups[k], {});
    *rows++ = {row(channel, k, per_count), sums.count};
    if (!has_values) continue;
    *rows++ = {row(channel, k, per_edge), sums.edges};
    *rows++ = {row(channel, k, per_sum), sums.sum};
    *rows++ = {row(channel, k, per_square), sums.squares};
  }
  row_count_ = static_cast<int>(rows - rows_.data());
}

// All pairs, less the node's with itself and those that were not observed.
void ScoresGivenBlocks::find_pairs(int node, int channel) {
  const std::vector<int>& group_of = partition_->group_of();
  const double* const far = sbm_.propensities()[sbm_.channel(channel).mirror];
  int count = 0;
  for (const int end : sbm_.network().unobserved_by_node().ends(node, channel)) {
    double& unobserved = to_groups_[reached_[count] = group_of[end]].unobserved;
    count += unobserved == 0 ? 1 : 0;
    unobserved += far[end];
  }
  for (int i = 0; i < count; ++i)
    rows_[i] = {row(channel, reached_[i], per_pair),
                -std::exchange(to_groups_[reached_[i]].unobserved, 0)};
  rows_[count] = {row(channel, group_of[node], per_pair), -far[node]};
  add_rows(of_all_pairs_[channel], rows_.data(), count + 1, width_, of_node_pairs_[channel]);
}

void ScoresGivenBlocks::score(int node) {
  with_widest_vectors([&] {
    const int own = partition_->group_of()[node];
    const int width = width_;
    double* const logs = logs_.data();
    const double* so_far = allowed_[partition_->mode_of_group(own)];
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      find_pairs(node, channel);
      list_rows_of_edges(node, channel);
      const double* const of_pairs = of_node_pairs_[channel];
      if (!corrects_) rows_[row_count_++] = {of_pairs, 1};
      add_rows(std::exchange(so_far, logs), rows_.data(), row_count_, width, logs);
      if (!corrects_) continue;
      const GammaApproximation gamma = gamma_for(node, channel);
      const double shape = gamma.shape + degree(node, channel);
#pragma omp simd
      for (int h = 0; h < width; ++h)
        logs[h] -= shape * inline_log(gamma.rate - (of_pairs[h] < 0 ? of_pairs[h] : 0));
    }
    own_ = std::exchange(logs[own], no_weight);
    double largest = no_weight;
#pragma omp simd reduction(max : largest)
    for (int h = 0; h < width; ++h) largest = logs[h] > largest ? logs[h] : largest;
    largest_other_ = largest;
  });
}

Scores ScoresGivenBlocks::quick(int /*node*/, const Partition& /*group_of*/, int /*groups*/) {
  const double shift = std::max(own_, largest_other_);
  kernel_({logs_.data(), nullptr, 0, width_}, shift, scores_.data());
  return {inline_exp(own_ - shift), scores_.data(), 0};
}

bool ScoresGivenBlocks::accepts(int node, int group, Random& random) {
  const int own = partition_->group_of()[node];
  moved_propensities_.assign(sbm_.channels(), {0, 1});
  if (corrects_) {
    const PropensityLaw law = sbm_.hyperparameters().propensity_law();
    double gain = 0;
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      const GammaApproximation gamma = gamma_for(node, channel);
      const auto rate_in = [&](int h) {
        return gamma.rate - std::min(of_node_pairs_[channel][h], 0.0);
      };
      const double now = sbm_.log_propensities()[channel][node];
      const double moved = now + std::log(rate_in(own) / rate_in(group));
      moved_propensities_[channel] = {moved, inline_exp(moved)};
      gain += gamma.log_weight(law, moved, moved_propensities_[channel].second) -
              gamma.log_weight(law, now, sbm_.propensities()[channel][node]);
    }
    if (!(gain > -draw_exponential(random))) return false;
  }
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    const auto [log_propensity, propensity] = moved_propensities_[channel];
    const int mirror = sbm_.channel(channel).mirror;
    const std::array changes{
        ScaledRow{row(mirror, own, per_pair), -sbm_.propensities()[channel][node]},
        ScaledRow{row(mirror, group, per_pair), propensity}};
    add_rows(of_all_pairs_[mirror], changes.data(), 2, width_, of_all_pairs_[mirror]);
    sbm_.set_propensity(channel, node, log_propensity, propensity);
  }
  return true;
}

}  // namespace pexsbm
