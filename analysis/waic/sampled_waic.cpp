// Estimates the WAIC's sum over the dyads of weight 0, which are most of a large network's, by
// importance sampling with a control variate. A dyad's control is the mean of the terms that a few
// evenly spaced draws would each give it alone, and the controls' sum needs only the blocks. The
// differences from them are largest in blocks with many edges, so pairs are sampled from each
// block in proportion to its edges.

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/waic/waic.hpp"

namespace pexsbm {
namespace {

constexpr int most_chosen_draws = 256;

/// Calls `visit(draw, partition)` for each chosen draw.
template <class Visit>
void for_each_chosen_draw(const Trace& trace, int chosen, const Monitor& monitor,
                          const Visit& visit) {
  std::vector<int> slots = trace.first_slots();
  Steps steps(monitor, chosen);
  for (int index = 0, draw = 0; index < chosen; ++index) {
    steps.begin();
    for (; draw <= (2 * std::int64_t{index} + 1) * trace.draws() / (2 * chosen); ++draw) {
      for (const Shift& shift : trace.shifts(draw)) slots[shift.supernode] = shift.to;
    }
    visit(draw - 1, trace.to_nodes(slots));
  }
}

/// How one draw picks an ordered pair of nodes in one relation. Each block has a chance, even if it
/// has no edge.
class PairChances {
 public:
  PairChances(const Network& network, const Partition& partition, int relation)
      : edges_({network, relation}, group_count(partition)), chances_(groups(), groups()) {
    for (int node = 0; node < network.size(); ++node)
      edges_.enter(partition[node], network.mode_of(node), one_node);
    edges_.add_all(groups(), [&](const auto& add) {
      for (const Edge& edge : network.edges(relation))
        add(0, partition[edge.source], partition[edge.target], 1);
    });
    const Dyads* const sizes = edges_.masses();
    double total = 0;
    for (int h = 0; h < groups(); ++h) {
      for (int k = 0; k < groups(); ++k) {
        const auto pairs = static_cast<double>(edges_.pairs(0, h, k));
        chances_[h][k] = pairs > 0 ? (edges(h, k) + 0.5) / pairs : 0;
        cumulative_.push_back(total += chances_[h][k] * static_cast<double>(sizes[h]) *
                                       static_cast<double>(sizes[k]));
      }
    }
    for (double& chance : chances_.cells()) chance = total > 0 ? chance / total : 0;
  }

  int groups() const { return edges_.capacity(); }
  double edges(int h, int k) const { return edges_.row(0, h)[k]; }
  double of_a_pair(int h, int k) const { return chances_[h][k]; }

  std::pair<int, int> draw_block(Random& random) const {
    const auto cell = static_cast<int>(std::lower_bound(cumulative_.begin(), cumulative_.end(),
                                                        random.uniform() * cumulative_.back()) -
                                       cumulative_.begin());
    return {cell / groups(), cell % groups()};
  }

 private:
  BlockSums<int> edges_;
  Grid<double> chances_;
  std::vector<double> cumulative_;
};

void draw_zeros(const Network& network, const Partition& partition, int count, Random& random,
                std::vector<Edge>& zeros) {
  const std::vector<std::vector<int>> members = group_members(partition);
  const auto any_of = [&](int group) {
    return members[group][random.below(count_of(members[group]))];
  };
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const PairChances chances(network, partition, relation);
    for (int i = 0; i < count; ++i) {
      const auto [h, k] = chances.draw_block(random);
      const int source = any_of(h);
      const int target = any_of(k);
      if (network.observes(source, target, relation) &&
          network.weight(source, target, relation) == 0)
        zeros.push_back({source, target, 0, relation});
    }
  }
}

/// What one draw says of a dyad of weight 0 in some block.
struct BlockControl {
  double term = 0;
  double chance = 0;
};

/// Adds the terms of all those dyads to `sum`.
Grid<BlockControl> controls_of(const Network& network, const Likelihood& likelihood,
                               const Partition& partition, int relation, double& sum) {
  const bool is_directed = network.relations()[relation].is_directed;
  const PairChances chances(network, partition, relation);
  const Grid<Block> blocks = count_blocks(network, likelihood, partition, relation);
  Grid<BlockControl> controls(blocks.rows(), blocks.rows());
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = is_directed ? 0 : h; k < blocks.rows(); ++k) {
      const double zeros = blocks[h][k].dyads - chances.edges(h, k);
      if (zeros == 0) continue;
      const DyadMoments moments = likelihood.closed_forms()->moments(blocks[h][k], 0);
      controls[h][k] = {-2 * (moments.log_mean - moments.variance_log),
                        (is_directed ? 1 : 2) * chances.of_a_pair(h, k)};
      if (!is_directed) controls[k][h] = controls[h][k];
      sum += zeros * controls[h][k].term;
    }
  }
  return controls;
}

struct SampledPair {
  Edge ends;
  double control = 0;
  double expected = 0;  ///< The number of times that it is drawn.
  int of_class = 0;
};

struct ZeroSample {
  std::vector<SampledPair> pairs = {};
  std::vector<DyadClass> classes = {};  ///< Those whose terms are needed, sorted and distinct.
  double sum_of_controls = 0;
  int drawn = 0;  ///< From each relation.
};

ZeroSample sample_zeros(const Trace& trace, const Network& network,
                        const DrawLikelihoods& likelihoods, int size, Random random,
                        const Monitor& monitor) {
  const int chosen = std::min(trace.draws(), most_chosen_draws);
  const int from_each = (size + chosen - 1) / chosen;
  std::vector<Edge> zeros;
  for_each_chosen_draw(trace, chosen, monitor.part(0.4),
                       [&](int /*draw*/, const Partition& partition) {
                         draw_zeros(network, partition, from_each, random, zeros);
                       });

  std::vector<std::pair<DyadClass, Edge>> sorted;
  sorted.reserve(zeros.size());
  for (const Edge& pair : zeros) sorted.emplace_back(DyadClass::of(pair, trace, network), pair);
  std::ranges::stable_sort(sorted, [](const auto& x, const auto& y) { return x.first < y.first; });
  ZeroSample sample{.drawn = from_each * chosen};
  for (const auto& [of, ends] : sorted) {
    if (sample.classes.empty() || sample.classes.back() != of) sample.classes.push_back(of);
    sample.pairs.push_back({.ends = ends, .of_class = count_of(sample.classes) - 1});
  }

  for_each_chosen_draw(trace, chosen, monitor.part(0.6), [&](int draw, const Partition& partition) {
    const std::unique_ptr<Likelihood> own = likelihoods.vary() ? likelihoods.of(draw) : nullptr;
    std::vector<Grid<BlockControl>> controls;
    controls.reserve(network.relation_count());
    double sum = 0;
    for (int relation = 0; relation < network.relation_count(); ++relation)
      controls.push_back(
          controls_of(network, own ? *own : likelihoods.common(), partition, relation, sum));
    sample.sum_of_controls += sum / chosen;
    for (SampledPair& pair : sample.pairs) {
      const Edge& ends = pair.ends;
      const BlockControl& block =
          controls[ends.relation][partition[ends.source]][partition[ends.target]];
      pair.control += block.term;
      pair.expected += from_each * block.chance;
    }
  });
  for (SampledPair& pair : sample.pairs) pair.control /= chosen;
  return sample;
}

/// The sum over all dyads of weight 0, from the `terms` of the sample's classes. The error is that
/// of independent pairs, each from a draw chosen at random. Taking as many from each draw can only
/// lower it.
Waic sum_over_zeros(const ZeroSample& sample, const std::vector<double>& terms) {
  std::map<int, double> sums;  // By relation.
  double squares = 0;
  for (const SampledPair& pair : sample.pairs) {
    const double share = (terms[pair.of_class] - pair.control) / pair.expected;
    sums[pair.ends.relation] += share;
    squares += share * share;
  }
  double total = sample.sum_of_controls;
  for (const auto& [relation, sum] : sums) {
    total += sum;
    squares -= sum * sum / sample.drawn;
  }
  return {total, std::sqrt(std::max(squares, 0.0))};
}

}  // namespace

Waic sampled_waic(const Trace& trace, const Network& network, const DrawLikelihoods& likelihoods,
                  int size, Random random, int threads, const Monitor& monitor) {
  constexpr double share_of_sampling = 0.2;
  const ZeroSample sample =
      sample_zeros(trace, network, likelihoods, size, random, monitor.part(share_of_sampling));
  const std::vector<DyadClass>& zeros = sample.classes;
  std::vector<double> terms(zeros.size());
  double of_edges = 0;
  const auto visit = [&](const WaicTerm& each) {
    if (each.of.weight != 0) {
      of_edges += each.dyads * each.term;
    } else {
      terms[std::lower_bound(zeros.begin(), zeros.end(), each.of) - zeros.begin()] = each.term;
    }
  };
  visit_waic_terms(trace, network, likelihoods, visit, &zeros, threads,
                   monitor.part(1 - share_of_sampling));
  const auto [of_zeros, error] = sum_over_zeros(sample, terms);
  return {of_edges + of_zeros, error};
}

}  // namespace pexsbm
