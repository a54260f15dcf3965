#include "core/sampler/wider/latent_edges.hpp"

#include <cmath>

#include "core/numeric/vector_loops.hpp"
#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// Turns uniform variates into counts by inversion. One that passes `most_inverted` becomes 0.
constexpr int most_inverted = 8;
void invert_counts(const double* means, double* uniforms, int size) {
  for_each_in_vectors(size, [=](std::ptrdiff_t i) {
    const double mean = means[i];
    double rest = (1 - uniforms[i]) * (inline_exp(mean) - 1);
    double term = 1;
    double count = 1;
#pragma GCC unroll 8
    for (int k = 1; k <= most_inverted; ++k) {
      term *= mean * (1.0 / k);
      rest -= term;
      count += rest > 0 ? 1 : 0;
    }
    uniforms[i] = rest > 0 ? 0 : count;
  });
}

double draw_count_past_inverted(double mean, Random& random) {
  if (mean > most_inverted) {
    while (true) {
      // Past this a count's noise is negligible, and it could overflow.
      const double count = mean > 1e15 ? 1e15 : random.poisson(mean);
      if (count > most_inverted) return count;
    }
  }
  // The probabilities fall more quickly than those of a geometric law with this ratio.
  const double ratio = mean / (most_inverted + 2);
  while (true) {
    const double extra = std::floor(std::log(random.uniform()) / std::log(ratio));
    double chance = 1;
    for (int k = 1; k < extra; ++k) chance *= (most_inverted + 2.0) / (most_inverted + 2 + k);
    if (random.uniform() < chance) return most_inverted + 1 + extra;
  }
}

void draw_counts(const WiderSbm& sbm, const BlockDraws& blocks, const int* group_of,
                 std::span<const Edge> edges, double* drawn, Random& shared) {
  constexpr int chunk = 256;
  alignas(64) std::array<double, chunk> means{};
  alignas(64) std::array<double, chunk> counts{};
  const int channel = sbm.network().first_channel(edges[0].relation);
  const double* const sent = sbm.propensities()[channel];
  const double* const received = sbm.propensities()[sbm.channel(channel).mirror];
  const BlockParameters* const table = blocks.row(channel, 0);
  const std::ptrdiff_t groups = blocks.groups();
  std::array<int, chunk> open{};
  for (int first = 0; first < count_of(edges); first += chunk) {
    const int size = std::min(chunk, count_of(edges) - first);
    for (int i = 0; i < size; ++i) {
      const Edge& edge = edges[first + i];
      means[i] = sent[edge.source] * received[edge.target] *
                 table[group_of[edge.source] * groups + group_of[edge.target]].rate;
    }
    if (sbm.power() != 1) {
      for_each_in_vectors(size, [power = sbm.power(), mean = means.data()](std::ptrdiff_t i) {
        mean[i] = inline_exp(power * inline_log(mean[i]));
      });
    }
    // A count above 1 is less likely than half the mean, which settles most edges.
    Random random = shared;  // A copy can stay in registers.
    int left = 0;
    for (int i = 0; i < size; ++i) {
      const double mean = means[i];
      const double uniform = random.uniform();
      drawn[open[left] = first + i] = 1;
      means[left] = mean;
      counts[left] = uniform;
      left += uniform < mean / 2 ? 1 : 0;
    }
    shared = random;
    invert_counts(means.data(), counts.data(), padded(left));
    for (int i = 0; i < left; ++i)
      drawn[open[i]] = counts[i] > 0 ? counts[i] : draw_count_past_inverted(means[i], shared);
  }
}

void draw_values(const WiderSbm& sbm, const BlockDraws& blocks, const int* group_of,
                 std::span<const Edge> edges, double* drawn, Random& random) {
  const int channel = sbm.network().first_channel(edges[0].relation);
  const double power = sbm.power();
  struct Normal {
    double mean, sd, per_sd;
  };
  Grid<Normal> laws(blocks.groups(), blocks.groups());
  for (int h = 0; h < blocks.groups(); ++h) {
    for (int k = 0; k < blocks.groups(); ++k) {
      const BlockParameters& block = blocks.row(channel, h)[k];
      const double precision = power * block.precision + (1 - power);
      const double sd = 1 / std::sqrt(precision);
      laws[h][k] = {power * block.precision * block.location * sd * sd, sd, precision * sd};
    }
  }
  for (const Edge& edge : edges) {
    const auto [mean, sd, per_sd] = laws[group_of[edge.source]][group_of[edge.target]];
    const auto [lower, upper] = sbm.interval(edge);
    *drawn++ =
        mean + sd * draw_truncated_normal((lower - mean) * per_sd, (upper - mean) * per_sd, random);
  }
}

/// The pairs of a block that have no edge, if the share of those that have one is above `density`.
std::optional<double> gaps_if_dense(const SumsOf<WiderSbm>& sums, const std::vector<int>& sizes,
                                    int channel, int h, int k, double density) {
  const double pairs = h == k ? sums.layout().channel(channel).pairs_inside(1.0 * sizes[h])
                              : 1.0 * sizes[h] * sizes[k];
  const double edges = sums.row(channel, h)[k].edges;
  return edges > density * pairs ? std::optional(pairs - edges) : std::nullopt;
}

/// Calls `visit(cell, exposure, rate)` for each edge, with the cell and the rate of its block.
template <class T>
void for_each_edge(const WiderSbm& sbm, const BlockDraws& blocks, const Partition& group_of,
                   Grid<T>& cells, const auto& visit) {
  const int groups = blocks.groups();
  for (const Edge& edge : sbm.network().edges()) {
    const int first = sbm.network().first_channel(edge.relation);
    const int h = group_of[edge.source];
    const int k = group_of[edge.target];
    visit(h >= k ? cells[first * groups + h][k] : cells[sbm.channel(first).mirror * groups + k][h],
          sbm.exposure(first, edge.source, edge.target), blocks.row(first, h)[k].rate);
  }
}

struct RateProposal {
  double rate = 0;  ///< 0 if there is none.
  double gain = 0;  ///< The log of the acceptance ratio, as if no pair had an edge.
};

void accept_rates(Grid<RateProposal>& proposals, const Blocks<WiderSbm>& sums, BlockDraws& blocks,
                  const Partition& group_of, Random& random) {
  const auto add_edge = [](RateProposal& block, double exposure, double rate) {
    if (block.rate == 0) return;
    const double now = exposure * rate;
    const double proposed = exposure * block.rate;
    block.gain += std::log(std::expm1(-proposed) / std::expm1(-now)) + (proposed - now);
  };
  for_each_edge(sums.sbm(), blocks, group_of, proposals, add_edge);
  for_each_block(sums.sums(), blocks.groups(), [&](int channel, int h, int k) {
    const RateProposal& block = proposals[channel * blocks.groups() + h][k];
    if (block.rate > 0 && block.gain > -draw_exponential(random))
      blocks.set_rate(sums.sbm(), channel, h, k, block.rate);
  });
}

}  // namespace

void draw_latent_edges(WiderSbm& sbm, const BlockDraws& blocks, const Partition& group_of,
                       bool draws_values, Random& random) {
  const WiderLikelihood& likelihood = sbm.likelihood();
  if (!likelihood.has_latent_counts() && !draws_values) return;
  sbm.change_edges([&](double* counts, double* values) {
    for (int relation = 0; relation < sbm.network().relation_count(); ++relation) {
      const std::span<const Edge> edges = sbm.network().edges(relation);
      if (edges.empty()) continue;
      const std::ptrdiff_t first = edges.data() - sbm.network().edges().data();
      if (likelihood.has_latent_counts())
        draw_counts(sbm, blocks, group_of.data(), edges, counts + first, random);
      if (draws_values && likelihood.scale(relation).is_rounded())
        draw_values(sbm, blocks, group_of.data(), edges, values + first, random);
    }
  });
}

void move_rates_of_dense_blocks(const Blocks<WiderSbm>& sums, BlockDraws& blocks,
                                const Partition& group_of, Random& random) {
  const WiderSbm& sbm = sums.sbm();
  const int groups = blocks.groups();
  const std::vector<int> sizes = group_sizes(group_of);
  Grid<RateProposal> proposals(sbm.channels() * groups, groups);
  for_each_block(sums.sums(), groups, [&](int channel, int h, int k) {
    const std::optional<double> gaps =
        gaps_if_dense(sums.sums(), sizes, channel, h, k, tuning::least_density_to_move_rate);
    if (!gaps) return;
    const BlockLaw& law = sbm.law(channel, class_of(h, k));
    const double rate =
        law.posterior(sums.sums().pairs(channel, h, k), sums.sums().row(channel, h)[k]).b;
    const double step = tuning::widest_walk * (2 * random.uniform() - 1) / std::sqrt(4 + 4 * *gaps);
    const double now = blocks.row(channel, h)[k].rate;
    const double proposed = now * std::exp(step);
    proposals[channel * groups + h][k] = {proposed, law.a * step - rate * (proposed - now)};
  });
  accept_rates(proposals, sums, blocks, group_of, random);
}

// The proposal is Gamma(a + m, b + the gaps' exposure), whose tail is heavier than the posterior's,
// so a rate that is far too high is always left. m puts its mean near the rate that the density
// gives.
void redraw_rates_of_dense_blocks(const Blocks<WiderSbm>& sums, BlockDraws& blocks,
                                  const Partition& group_of, Random& random) {
  const WiderSbm& sbm = sums.sbm();
  const int groups = blocks.groups();
  const std::vector<int> sizes = group_sizes(group_of);
  Grid<double> exposures(sbm.channels() * groups, groups);
  for_each_edge(sbm, blocks, group_of, exposures,
                [](double& sum, double exposure, double /*rate*/) { sum += exposure; });
  Grid<RateProposal> proposals(sbm.channels() * groups, groups);
  for_each_block(sums.sums(), groups, [&](int channel, int h, int k) {
    const std::optional<double> gaps =
        gaps_if_dense(sums.sums(), sizes, channel, h, k, tuning::least_density_to_redraw_rate);
    if (!gaps) return;
    const BlockLaw& law = sbm.law(channel, class_of(h, k));
    const WiderSums& block = sums.sums().row(channel, h)[k];
    const double of_all = law.posterior(sums.sums().pairs(channel, h, k), block).b;
    const double of_gaps = std::max(of_all - exposures[channel * groups + h][k], law.b);
    const double m = *gaps > 0 ? *gaps * std::log1p(block.edges / *gaps) : 0;
    const double now = blocks.row(channel, h)[k].rate;
    const double proposed = draw_gamma(law.a + m, random) / of_gaps;
    proposals[channel * groups + h][k] = {
        proposed, m * std::log(now / proposed) - (of_all - of_gaps) * (proposed - now)};
  });
  accept_rates(proposals, sums, blocks, group_of, random);
}

}  // namespace pexsbm
