// By Jensen's inequality, a product over j < r of factors that are linear in j is at most the r-th
// power of the factor at the mean of j. It is at least that of the geometric mean of the two ends.

#include "core/likelihood/sketch/score_ceilings.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "core/likelihood/sketch/quadrature.hpp"
#include "core/numeric/widest.hpp"

namespace pexsbm {
namespace {

using UnsignedBits [[gnu::vector_size(32)]] = std::uint32_t;

/// The bits of a float 2^e m stand for e + m - 1, a chord that lies up to 0.0861 below its
/// logarithm to the base 2. So log(x / y) / 2 is at most this times `half_log_of_a_step`, plus
/// `slack_of_chord`.
[[gnu::always_inline]] inline Floats steps_between(const Floats& x, const Floats& y) {
  return __builtin_convertvector(
      __builtin_bit_cast(FloatBits, x) - __builtin_bit_cast(FloatBits, y), Floats);
}
constexpr float half_log_of_a_step = 0.693147181F * 0x1p-24F;
constexpr float slack_of_chord = 0.03F;

/// At most log(x / y) / 2, and within 0.006 of it. A parabola takes up most of the chord's slack.
[[gnu::always_inline]] inline Floats below_half_log(const Floats& x, const Floats& y) {
  const Floats ratio = x / y;
  const Floats fraction =
      __builtin_convertvector(__builtin_bit_cast(FloatBits, ratio) & 0x7fffff, Floats);
  return (steps_between(ratio, in_every_lane(1)) +
          fraction * (0.3465F - fraction * (0.3465F * 0x1p-23F))) *
             half_log_of_a_step -
         0.003F;
}

/// A block where the own group's bound may lose more than about this is looked up in the tables.
constexpr float tolerance_of_staying = 0.2F;

}  // namespace

ScoreCeilings::ScoreCeilings(const Sketch& sketch, int reserved_groups) : sketch_(sketch) {
  reached_.reserve(reserved_groups);
  reaches_.reserve(reserved_groups);
  lone_edges_.reserve(reserved_groups);
  logs_.reserve(reserved_groups);
}

std::int32_t* ScoreCeilings::edges_to_groups() {
  if (count_of(reaches_) != sketch_.groups()) {
    reached_.assign(sketch_.width(), 0);
    reaches_.resize(sketch_.groups());
    lone_edges_.resize(sketch_.groups());
    logs_.resize(sketch_.width());
  }
  return reached_.data();
}

/// Takes the node out of the blocks of its group, and starts `logs_` with all but its edges to
/// other groups. In the terms of Quadrature, E[1 / (c + U)] lies between 1 / c and that times
/// 1 + Var U / (c^2 - w^2).
ScoreCeilings::Sums ScoreCeilings::leave_home(int own) {
  const float a = sketch_.a();
  const float b = sketch_.b();
  const float* const sizes = sketch_.sizes();
  const float* const edges = sketch_.row(own, Sketch::edges);
  const float* const with_node = sketch_.row(own, Sketch::without_edges);
  const float rest = sizes[own] - 1;
  const auto inside = static_cast<float>(reached_[own]);
  const float mean_j_inside = std::max(inside - 1, 0.0F) / 2;
  const float last_inside = std::max(rest - 1, 0.0F);
  Floats without_edges{};
  Floats of_edges{};
  Floats all_edges{};
  double looked_up = 0;
  for (int part = 0; part < sketch_.width(); part += 64) {
    std::uint64_t doubtful = 0;
    for (int first = part; first < std::min(part + 64, sketch_.width()); first += float_lanes) {
      const FloatBits is_own = lane_numbers(first) == own;
      const Floats r = __builtin_convertvector(load_bits(&reached_[first]), Floats);
      const Floats n = is_own ? in_every_lane(rest) : load_floats(sizes + first);
      const Floats m = load_floats(edges + first) - r;
      const Floats alpha = m + a;
      const Floats beta = ((is_own ? in_every_lane((rest - 1) / 2) : n) * rest - m) + b;

      const Floats above = alpha + mean_j_inside;
      const Floats steps =
          steps_between(above * above, (beta + last_inside) * (beta + (rest - inside)));
      store_floats(&logs_[first], load_floats(sketch_.sums() + first) -
                                      load_floats(with_node + first) +
                                      steps * (inside * half_log_of_a_step) -
                                      alpha * rest / (beta + (alpha + last_inside) * 0.5F));

      const Floats last = n > 1 ? n - 1 : Floats{};
      const Floats last_j = r > 1 ? r - 1 : Floats{};
      const Floats first_order = alpha * n / (beta + (alpha + last) * 0.5F);
      const Floats excess = (alpha * alpha + n * n) / (12 * beta * (beta + (alpha + last)));
      const Floats below = beta + (last - last_j * 0.5F);
      const FloatBits is_close =
          (first_order * excess * excess < tolerance_of_staying / 3) &
          (r * last_j * last_j < (12 * tolerance_of_staying) * alpha * (alpha + last_j));
      without_edges += is_close ? first_order + first_order * excess : Floats{};
      of_edges += is_close ? r * below_half_log(alpha * (alpha + last_j), below * below) : Floats{};
      all_edges += r;
      doubtful |= std::uint64_t{lanes_where(~is_close)} << (first - part);
    }
    for_each_bit(doubtful, part, [&](int k) {
      const auto r = static_cast<float>(reached_[k]);
      const float m = edges[k] - r;
      looked_up += k == own ? sketch_.exact(m, rest * (rest - 1) / 2 - m, rest, r)
                            : sketch_.exact(m, sizes[k] * rest - m, sizes[k], r);
    });
  }
  const float size = sum_of_lanes(without_edges);
  return {sum_of_lanes(of_edges) - size + static_cast<float>(looked_up), sum_of_lanes(all_edges),
          size - static_cast<float>(looked_up)};
}

void ScoreCeilings::list_reaches(int own) {
  const float a = sketch_.a();
  const float b = sketch_.b();
  const float* const rows = sketch_.row(0, Sketch::edges);
  const std::ptrdiff_t width = sketch_.width();
  const std::int32_t* const reached = reached_.data();
  Reach* reach = reaches_.data();
  const float** lone = lone_edges_.data();
  for (int part = 0; part < width; part += 32) {
    UnsignedBits once{};
    UnsignedBits often{};
    UnsignedBits bits{1, 2, 4, 8, 16, 32, 64, 128};
    for (int first = part; first < std::min<int>(part + 32, width); first += float_lanes) {
      const FloatBits edges = load_bits(reached + first);
      once |= __builtin_bit_cast(UnsignedBits, edges == 1) & bits;
      often |= __builtin_bit_cast(UnsignedBits, edges > 1) & bits;
      bits <<= float_lanes;
    }
    const std::uint32_t others = own / 32 == part / 32 ? ~(1U << (own % 32)) : ~0U;
    for_each_bit(sum_of_lanes(once) & others, part, [&](int k) {
      *lone++ = rows + (k * Sketch::plane_count + Sketch::first_edge) * width;
    });
    for_each_bit(sum_of_lanes(often) & others, part, [&](int k) {
      const auto r = static_cast<float>(reached[k]);
      const float mean_j = (r - 1) / 2;
      *reach++ = {rows + k * Sketch::plane_count * width, r, a + mean_j, b - (1 + mean_j),
                  mean_j * mean_j};
    });
  }
  reach_count_ = static_cast<int>(reach - reaches_.data());
  lone_count_ = static_cast<int>(lone - lone_edges_.data());
}

template <int strips>
void ScoreCeilings::add_edges(int first) {
  const std::ptrdiff_t width = sketch_.width();
  std::array<Floats, strips> sums{};
  for (const Reach& reach : std::span(reaches_).first(reach_count_)) {
#pragma GCC unroll 8
    for (int i = 0; i < strips; ++i) {
      const float* const row = reach.row + first + i * float_lanes;
      const Floats above = load_floats(row) + reach.above;
      const Floats below = load_floats(row + width) + reach.below;
      sums[i] += steps_between(above * above, below * below - reach.spread) * reach.edges;
    }
  }
  float* const logs = logs_.data() + first;
#pragma GCC unroll 8
  for (int i = 0; i < strips; ++i)
    sums[i] = sums[i] * half_log_of_a_step + load_floats(logs + i * float_lanes);
  for (const float* const row : std::span(lone_edges_).first(lone_count_)) {
#pragma GCC unroll 8
    for (int i = 0; i < strips; ++i) sums[i] += load_floats(row + first + i * float_lanes);
  }
#pragma GCC unroll 8
  for (int i = 0; i < strips; ++i) store_floats(logs + i * float_lanes, sums[i]);
}

bool ScoreCeilings::bound(int own, float power, float enough, double* bounds) {
  const Sums sums = leave_home(own);
  list_reaches(own);
  const int width = sketch_.width();
  in_runs_of_strips<8>(width, [&](auto strips, int first) { add_edges<strips>(first); });

  const int terms = reach_count_ + lone_count_ + width / float_lanes;
  const float additions = static_cast<float>(terms) * one_rounding;
  const float margin = sketch_.error_of_sums() + error_of_above_exp / power +
                       (sums.edges - static_cast<float>(lone_count_)) * slack_of_chord +
                       sums.edges * (2 * sketch_.error_of_a_factor() +
                                     additions * static_cast<float>(sketch_.bits_of_a_factor())) +
                       (sums.sizes - sketch_.lowest_sum()) * (roundings_of_a_term + additions);
  const float own_log = sums.staying - margin;

  // The chord lies below the logarithm.
  const Floats limit =
      steps_between(in_every_lane(enough), in_every_lane(1)) * (2 * half_log_of_a_step / power) +
      own_log;
  FloatBits reaches_limit{};
  for (int first = 0; first < width; first += float_lanes) {
    const FloatBits lanes = lane_numbers(first);
    std::memset(&reached_[first], 0, sizeof lanes);
    reaches_limit |=
        ~(load_floats(&logs_[first]) < limit) & (lanes <= sketch_.groups()) & (lanes != own);
  }
  if (enough > 1e-30F && lanes_where(reaches_limit) == 0) return true;
  for (int first = 0; first < width; first += float_lanes) {
    const FloatBits lanes = lane_numbers(first);
    const FloatBits is_other = (lanes <= sketch_.groups()) & (lanes != own);
    store_as_doubles(bounds + first, is_other
                                         ? above_exp((load_floats(&logs_[first]) - own_log) * power)
                                         : Floats{});
  }
  return false;
}

bool ScoreCeilings::operator()(int own, float power, float enough, double* bounds) {
  return with_wide_vectors([&] { return bound(own, power, enough, bounds); }, sketch_.widest());
}

}  // namespace pexsbm
