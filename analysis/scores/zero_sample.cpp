#include "analysis/scores/zero_sample.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace pexsbm {
namespace {

/// How one draw picks an ordered pair of nodes in one relation. Each block has a chance, even if it
/// has no edge.
class PairChances {
 public:
  PairChances(const Network& network, const Partition& partition, int relation)
      : edges_({network, relation}, group_count(partition)), chances_(groups(), groups()) {
    for (int node = 0; node < network.size(); ++node)
      edges_.enter(partition[node], network.mode_of(node), one_node);
    edges_.add_all(groups(), [&](const auto& cell) {
      for (const Edge& edge : network.edges(relation))
        cell(0, partition[edge.source], partition[edge.target]) += 1;
    });
    const Dyads* const sizes = edges_.masses();
    double total = 0;
    for (int h = 0; h < groups(); ++h) {
      for (int k = 0; k < groups(); ++k) {
        const auto pairs = static_cast<double>(edges_.pairs(0, h, k));
        chances_[h][k] = pairs > 0 ? (edges_.row(0, h)[k] + 0.5) / pairs : 0;
        cumulative_.push_back(total += chances_[h][k] * static_cast<double>(sizes[h]) *
                                       static_cast<double>(sizes[k]));
      }
    }
    for (double& chance : chances_.cells()) chance = total > 0 ? chance / total : 0;
  }

  int groups() const { return edges_.capacity(); }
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

}  // namespace

int usual_sample_size(const Network& network) {
  const int relations = network.relation_count();
  return std::min(std::clamp(count_of(network.edges()) / relations, 1 << 15, 1 << 20),
                  (1 << 21) / relations);
}

int draws_to_sample_zeros(const Trace& trace) { return std::min(trace.draws(), 256); }

ZeroSample sample_zeros(const Trace& trace, const Network& network, int size, Random random,
                        const Monitor& monitor) {
  const int chosen = draws_to_sample_zeros(trace);
  const int from_each = (size + chosen - 1) / chosen;
  std::vector<Edge> zeros;
  for_each_chosen_draw(trace, chosen, monitor.part(0.5),
                       [&](int /*draw*/, const Partition& partition) {
                         draw_zeros(network, partition, from_each, random, zeros);
                       });
  std::vector<std::pair<DyadClass, Edge>> sorted;
  sorted.reserve(zeros.size());
  for (const Edge& pair : zeros) sorted.emplace_back(DyadClass::of(pair, trace, network), pair);
  std::ranges::stable_sort(sorted, [](const auto& x, const auto& y) { return x.first < y.first; });
  ZeroSample sample{.drawn = from_each * chosen};
  for (const auto& [of, ends] : sorted) sample.pairs.push_back({ends});
  for_each_chosen_draw(
      trace, chosen, monitor.part(0.5), [&](int /*draw*/, const Partition& partition) {
        std::vector<PairChances> chances;
        chances.reserve(network.relation_count());
        for (int relation = 0; relation < network.relation_count(); ++relation)
          chances.emplace_back(network, partition, relation);
        for (auto& [ends, expected] : sample.pairs) {
          expected +=
              from_each * (network.relations()[ends.relation].is_directed ? 1 : 2) *
              chances[ends.relation].of_a_pair(partition[ends.source], partition[ends.target]);
        }
      });
  return sample;
}

void ZeroSample::add_to(PredictiveScores& scores, std::span<const DyadMoments> moments,
                        std::span<const double> controls, double sum_of_controls) const {
  std::vector<double> of_waic;
  std::vector<double> of_loo;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    of_waic.push_back(moments[i].waic() - controls[i]);
    of_loo.push_back(moments[i].loo() - controls[i]);
    scores.note(pairs[i].ends, 1 / pairs[i].expected, moments[i]);
  }
  const auto [rest, error] = total(of_waic);
  scores.waic += sum_of_controls + rest;
  scores.loo += sum_of_controls + total(of_loo).value;
  scores.sampling_error = error;
}

SampledSum ZeroSample::total(std::span<const double> values) const {
  std::map<int, double> sums;  // By relation.
  double squares = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const double share = values[i] / pairs[i].expected;
    sums[pairs[i].ends.relation] += share;
    squares += share * share;
  }
  double all = 0;
  for (const auto& [relation, sum] : sums) {
    all += sum;
    squares -= sum * sum / drawn;
  }
  return {all, std::sqrt(std::max(squares, 0.0))};
}

}  // namespace pexsbm
