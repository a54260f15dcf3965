#include "core/likelihood/bernoulli_screen.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "core/likelihood/likelihood.hpp"
#include "core/model/network.hpp"
#include "core/numeric/floats.hpp"

namespace pexsbm {
namespace {

using Floats = Floats8;
using StoredFloats [[gnu::vector_size(32), gnu::may_alias]] = float;

[[gnu::always_inline]] inline const StoredFloats& as_vector(const float& first) {
  return reinterpret_cast<const StoredFloats&>(first);
}

[[gnu::always_inline]] inline void store(std::array<float, 8>& target, const Floats& values) {
  std::memcpy(target.data(), &values, sizeof values);
}

// The margin for rounding. A float sum of H terms, each rounded at most 8 times on its own, is off
// by at most (H + 8) 2^-24 times the sum of their sizes. Let L bound the size of every log alpha,
// log beta and log (alpha + beta + i). For each of a node's V dyads, the bound for another group
// adds at most 2 L (the log odds) + 2 L (log beta less the denominator) + 2 L (the correction for
// leaving) + 2 (the tangents' cost and cross terms), and the bound for its own group 4 L.
constexpr int roundings_in_a_term = 8;
// Their running sum is rounded as each is added, and so are the exact terms that it starts from.
constexpr int roundings_for_each_other_channel = 4;

/// Adds at least sum_{i = 1..count} -log(1 - i / total). Since -log(1 - x) <= x / sqrt(1 - x), that
/// is at most count (count + 1) / (2 sqrt(total (total - count))).
[[gnu::always_inline]] inline void add_penalty(Floats& sum, const Floats& count,
                                               const Floats& total) {
  const Floats square = total * (total - count);
  // Halving a float's bits halves its exponent, which gives a guess g within 7% of the root. For
  // any g, 1 / sqrt(square) <= (1 / g + g / square) / 2.
  const Floats guess =
      __builtin_bit_cast(Floats, (__builtin_bit_cast(BitsOf<Floats>, square) >> 1) + 0x1fbd0000);
  sum += count * (count + 1) * 0.25F * (guess * guess + square) / (guess * square);
}

/// Lane i of `sums` becomes the sum of the lanes of `x[i]`, for i < 4.
[[gnu::always_inline]] inline void sum_lanes(const std::array<Floats, 4>& x, Floats& sums) {
  const Floats low = __builtin_shufflevector(x[0], x[1], 0, 8, 1, 9, 4, 12, 5, 13) +
                     __builtin_shufflevector(x[0], x[1], 2, 10, 3, 11, 6, 14, 7, 15);
  const Floats high = __builtin_shufflevector(x[2], x[3], 0, 8, 1, 9, 4, 12, 5, 13) +
                      __builtin_shufflevector(x[2], x[3], 2, 10, 3, 11, 6, 14, 7, 15);
  const Floats halves = __builtin_shufflevector(low, high, 0, 1, 8, 9, 4, 5, 12, 13) +
                        __builtin_shufflevector(low, high, 2, 3, 10, 11, 6, 7, 14, 15);
  sums = halves + __builtin_shufflevector(halves, halves, 4, 5, 6, 7, 0, 1, 2, 3);
}

}  // namespace

BernoulliScreen::BernoulliScreen(const BetaTables& tables, int nodes, [[maybe_unused]] bool widest,
                                 Part part)
    : tables_(tables),
      has_arcs_(part.has_arcs),
      roundings_(roundings_in_a_term + roundings_for_each_other_channel * (part.channels - 1)) {
  if (nodes < batch || std::int64_t{nodes} * (nodes + 1) / 2 >= tables.dyads.size()) return;
  strips_.assign(most_groups / lanes, most_groups);
  edges_.assign(most_groups, most_groups);
  // log x <= log t + x / t - 1 for any t. A newcomer raises a block's counts by the share 1 / n_h,
  // so t = c alpha with c = 1 + 1 / (2 n_h), and each factor costs log c + 1 / c - 1.
  costs_by_size_.resize(nodes + 1);
  for (int size = 1; size <= nodes; ++size) {
    costs_by_size_[size] = static_cast<float>(std::log1p(0.5 / size) - 0.5 / (size + 0.5));
  }
  const double largest_log =
      std::max({std::abs(std::log(tables.a)), std::abs(std::log(tables.b)),
                std::log(tables.a + tables.b + static_cast<double>(tables.dyads.size()))});
  largest_sum_ = static_cast<float>(nodes * (10 * largest_log + 2));
  clear_from(0);
#if defined(__x86_64__)
  if (widest && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    bound_ = &BernoulliScreen::bound_with_avx2;
#endif
}

// Lanes past the last group must add nothing to the own group's sum.
void BernoulliScreen::clear_from(int group) {
  const int end = groups_ == 0 ? most_groups : groups_;
  for (int h = group; h < end; ++h) {
    sizes_[h] = -1;
    for (int k = 0; k < end; ++k) {
      Strip& strip = strips_[h / lanes][k];
      strip.staying[h % lanes] = strip.own_dyads[h % lanes] = 0;
      strip.alpha[h % lanes] = strip.beta[h % lanes] = 1;
    }
  }
}

inline void BernoulliScreen::look_up_block(int h, int k, int edges) {
  const std::int64_t dyads = h == k ? Channel{}.pairs_inside(sizes_[h]) : sizes_[h] * sizes_[k];
  const double* const by_edges = tables_.edges.data() + edges;
  const double* const by_gaps = tables_.gaps.data() + (dyads - edges);
  const double* const by_dyads = tables_.dyads.data() + dyads;
  const auto alpha = static_cast<float>(tables_.a + edges);
  const auto beta = static_cast<float>(tables_.b + static_cast<double>(dyads - edges));
  const auto log_alpha = static_cast<float>(by_edges[1] - by_edges[0]);
  const auto log_beta = static_cast<float>(by_gaps[1] - by_gaps[0]);
  const auto set_lane = [&](unsigned row, unsigned column) {
    const std::int64_t own_dyads = sizes_[column] - (h == k ? 1 : 0);
    Strip& strip = strips_[column / lanes][row];
    const unsigned lane = column % lanes;
    strip.alpha[lane] = alpha;
    strip.beta[lane] = beta;
    strip.log_alpha[lane] = log_alpha;
    strip.log_beta[lane] = log_beta;
    strip.joining[lane] = static_cast<float>(by_dyads[sizes_[row]] - by_dyads[0]);
    strip.from_k[lane] =
        static_cast<float>(by_dyads[sizes_[row] - 1 - own_dyads] - by_dyads[-own_dyads]);
    strip.staying[lane] = static_cast<float>(by_dyads[0] - by_dyads[-own_dyads]);
    strip.own_dyads[lane] = static_cast<float>(own_dyads);
  };
  set_lane(k, h);
  if (!has_arcs_) set_lane(h, k);
}

void BernoulliScreen::refresh_arcs(const Grid<int>& edges) {
  for (int h = 0; h < groups_; ++h) {
    int* const known = edges_[h];
    for (int k = 0; k < groups_; ++k) {
      if (k != h && known[k] != edges[h][k]) look_up_block(h, k, known[k] = edges[h][k]);
    }
  }
}

void BernoulliScreen::refresh(const std::int64_t* sizes, const Grid<int>& edges, int groups) {
  if (groups < groups_) clear_from(groups);
  groups_ = groups;
  derived_ = false;
  relative_error_ = static_cast<float>(groups + roundings_) * 0x1p-24F;
  new_group_denominator_ = 0;
  for (int h = 0; h < groups; ++h) {
    new_group_denominator_ += tables_.dyads.data()[sizes[h]];
    if (sizes[h] == sizes_[h]) continue;
    sizes_[h] = sizes[h];
    tangents_[h / lanes].scale[h % lanes] =
        static_cast<float>(sizes[h]) / (static_cast<float>(sizes[h]) + 0.5F);
    tangents_[h / lanes].cost[h % lanes] = costs_by_size_[sizes[h]];
    for (int k = 0; k < groups; ++k) edges_[h][k] = edges_[k][h] = -1;
  }
  if (has_arcs_) return refresh_arcs(edges);
  for (int h = 0; h < groups; ++h) {
    int* const known = edges_[h];
    const int* const now = edges[h];
    for (int k = 0; k <= h; ++k) {
      if (known[k] != now[k]) look_up_block(h, k, known[k] = now[k]);
    }
  }
}

inline void BernoulliScreen::derive_strips() {
  derived_ = true;
  for (int chunk = 0; chunk * lanes < groups_; ++chunk) {
    const Floats scale = as_vector(tangents_[chunk].scale[0]);
    const Floats cost = as_vector(tangents_[chunk].cost[0]);
    for (int k = 0; k < groups_; ++k) {
      Strip& strip = strips_[chunk][k];
      const auto n = static_cast<float>(sizes_[k]);
      const Floats log_beta = as_vector(strip.log_beta[0]);
      const Floats joining = as_vector(strip.joining[0]);
      const Floats per_edge = scale / as_vector(strip.alpha[0]);
      const Floats per_gap = scale / as_vector(strip.beta[0]);
      const Floats log_odds = as_vector(strip.log_alpha[0]) - log_beta;
      const Floats quadratic = (per_edge + per_gap) * 0.5F;
      // The tangents' terms are at most 4 n^2 quadratic in size, which a tiny alpha or beta makes
      // huge, so their part of the margin is added block by block.
      const Floats rounding = quadratic * (4 * n * n * relative_error_);
      store(strip.constant, (log_beta + per_gap * ((n - 1) / 2) + cost) * n - joining + rounding);
      store(strip.linear, log_odds - per_edge * 0.5F - per_gap * (n - 0.5F));
      store(strip.quadratic, quadratic);
      store(strip.leaving, joining - as_vector(strip.from_k[0]) - log_beta - cost);
      store(strip.per_edge, per_edge);
      store(strip.per_gap, per_gap);
      store(strip.stay_constant,
            as_vector(strip.own_dyads[0]) * log_beta - as_vector(strip.staying[0]));
      store(strip.log_odds, log_odds);
    }
  }
  // Inside a group of arcs, the counts stay as `clear_from` set them.
  for (int h = 0; h < groups_ && has_arcs_; ++h) {
    Strip& inside = strips_[h / lanes][h];
    inside.constant[h % lanes] = inside.linear[h % lanes] = inside.quadratic[h % lanes] = 0;
  }
}

/// A batch of nodes on the way from their edges to their bounds.
struct BernoulliScreen::Logs {
  alignas(32) std::array<std::array<float, most_groups + lanes>, batch> edges;
  alignas(32) std::array<std::array<float, most_groups + lanes>, batch> mirror_edges;
  alignas(32) std::array<std::array<float, most_groups>, batch> joining;
  std::array<Floats, batch> staying;  ///< Yet to be summed over its lanes.
  std::array<double, batch> alone;
};

inline void BernoulliScreen::read_edges(const Nodes& nodes, Logs& logs) const {
  const std::size_t groups = groups_;
  const double* const by_edges = tables_.edges.data();
  const double* const by_gaps = tables_.gaps.data();
  std::array<double, batch> alone{};
  for (int i = 0; i < batch; ++i) {
    std::fill_n(&logs.edges[i][groups / lanes * lanes], lanes, 0.0F);
    // The loop below counts the node itself as a gap in its own group.
    const std::int64_t size = sizes_[nodes.groups[i]];
    const double* const gaps = by_gaps + (size - nodes.edges[nodes.groups[i] * nodes.stride + i]);
    const double* const dyads = tables_.dyads.data() + size;
    alone[i] = gaps[-1] - gaps[0] + dyads[0] - dyads[-1] - new_group_denominator_;
  }
  const int* edges = nodes.edges;
  for (std::size_t k = 0; k < groups; ++k, edges += nodes.stride) {
    const double* const gaps = by_gaps + sizes_[k];
    for (int i = 0; i < batch; ++i) {
      const std::ptrdiff_t count = edges[i];
      logs.edges[i][k] = static_cast<float>(count);
      alone[i] += by_edges[count] + gaps[-count];
    }
  }
  logs.alone = alone;
  for (int i = 0; i < batch && has_arcs_; ++i) {
    std::fill_n(&logs.mirror_edges[i][groups / lanes * lanes], lanes, 0.0F);
    for (std::size_t k = 0; k < groups; ++k)
      logs.mirror_edges[i][k] = static_cast<float>(nodes.mirror_edges[k * nodes.stride + i]);
    logs.mirror_edges[i][nodes.groups[i]] = 0;
  }
}

inline void BernoulliScreen::bound_logs(const Nodes& nodes, Logs& logs) const {
  const std::size_t groups = groups_;
  // What each node has in the blocks from the other groups to its own.
  const auto& at_home = has_arcs_ ? logs.mirror_edges : logs.edges;
  for (std::size_t first = 0; first < groups; first += lanes) {
    const Strip* const strips = strips_[static_cast<int>(first / lanes)];
    std::array<Floats, batch> sums{};
    Floats constant{};
    for (std::size_t k = 0; k < groups; ++k) {
      constant += as_vector(strips[k].constant[0]);
      for (int i = 0; i < batch; ++i) {
        const float r = logs.edges[i][k];
        sums[i] += (as_vector(strips[k].quadratic[0]) * r + as_vector(strips[k].linear[0])) * r;
      }
    }
    for (int i = 0; i < batch; ++i) {
      const int own = nodes.groups[i];
      const Strip& home = strips[own];
      const float own_edges = logs.edges[i][own];
      const float own_gaps = static_cast<float>(sizes_[own] - 1) - own_edges;
      const Floats r = as_vector(at_home[i][first]);
      const Floats s = as_vector(home.own_dyads[0]) - r;
      const Floats joining = sums[i] + constant + as_vector(home.leaving[0]) -
                             as_vector(home.per_edge[0]) * r * own_edges -
                             as_vector(home.per_gap[0]) * (s + 1) * own_gaps;
      std::memcpy(&logs.joining[i][first], &joining, sizeof joining);
      Floats penalty{};
      add_penalty(penalty, r, Floats(as_vector(home.alpha[0])));
      add_penalty(penalty, s, Floats(as_vector(home.beta[0])));
      const Floats staying =
          as_vector(home.stay_constant[0]) + as_vector(home.log_odds[0]) * r - penalty;
      logs.staying[i] = first == 0 ? staying : logs.staying[i] + staying;
    }
  }
}

inline void BernoulliScreen::bound_inline(const Nodes& nodes) {
  if (!derived_) derive_strips();
  const std::size_t groups = groups_;
  Logs logs;
  read_edges(nodes, logs);
  bound_logs(nodes, logs);

  Floats least_own{};
  sum_lanes(logs.staying, least_own);
  least_own -= relative_error_ * largest_sum_ + error_of_above_exp / nodes.power;
  Floats alone = Floats{static_cast<float>(logs.alone[0]), static_cast<float>(logs.alone[1]),
                        static_cast<float>(logs.alone[2]), static_cast<float>(logs.alone[3])} -
                 least_own;
  if (nodes.others != nullptr) {
    OtherTerms& others = *nodes.others;
    for (int i = 0; i < batch; ++i) {
      alone[i] = others.alone[i] += alone[i];
      for (std::size_t first = 0; first < groups; first += lanes) {
        const Floats sum =
            as_vector(logs.joining[i][first]) - least_own[i] + as_vector(others.joining[i][first]);
        std::memcpy(&others.joining[i][first], &sum, sizeof sum);
      }
    }
    if (nodes.bounds == nullptr) return;
    least_own = Floats{};
  }
  const auto& joining = nodes.others != nullptr ? nodes.others->joining : logs.joining;
  alone = above_exp(alone * nodes.power);
  // Whole vectors are stored, since a load that spans several stores must wait for them all.
  using Pair [[gnu::vector_size(16)]] = double;
  for (int i = 0; i < batch; ++i) {
    const Pair last{alone[i], 0};
    std::memcpy(nodes.bounds + i * nodes.width + groups, &last, sizeof last);
  }
  for (int first = 0; first < groups_; first += lanes) {
    const auto numbers = lane_numbers<Floats>(first);
    for (int i = 0; i < batch; ++i) {
      const Floats others = above_exp((as_vector(joining[i][first]) - least_own[i]) * nodes.power);
      const Floats rest = numbers == groups_ ? in_every_lane<Floats>(alone[i]) : Floats{};
      store_as_doubles(nodes.bounds + i * nodes.width + first,
                       ((numbers < groups_) & (numbers != nodes.groups[i])) ? others : rest);
    }
  }
}

void BernoulliScreen::bound_anywhere(const Nodes& nodes) { bound_inline(nodes); }

#if defined(__x86_64__)
void BernoulliScreen::bound_with_avx2(const Nodes& nodes) { bound_inline(nodes); }
#endif

}  // namespace pexsbm
