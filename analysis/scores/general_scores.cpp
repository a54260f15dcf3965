// A pair of supernodes meets few distinct blocks, however many draws there are. So the draws are
// first reduced to how often each pair was in each block, and each weight is then evaluated once
// for each of those. Densities are summed as logarithms, since an outlier's can underflow.

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "analysis/scores/scores.hpp"
#include "core/control/parallel.hpp"
#include "core/numeric/special.hpp"
#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

struct BlockHash {
  std::size_t operator()(const Block& block) const {
    const SufficientStats& stats = block.stats;
    return Hash()
        .add(block.dyads)
        .add(stats.sum + stats.sum_rest)
        .add(stats.squares + stats.squares_rest)
        .value();
  }
};

/// The draws as segments without a shift, each with its table of blocks.
class BlockHistory {
 public:
  BlockHistory(const Trace& trace, const SupernodeNetwork& network, const Monitor& monitor)
      : slots_(trace.slots()), is_directed_(network.ways() == 2), moves_(trace.supernodes()) {
    BlockReplay replay(trace, network);
    std::unordered_map<Block, int, BlockHash> numbers;
    for (int supernode = 0; supernode < trace.supernodes(); ++supernode)
      moves_[supernode].push_back({0, replay.slots()[supernode]});
    numbers_.resize(cell(slots_ - 1, slots_ - 1) + 1);
    Steps steps(monitor, trace.draws());
    for (int draw = 0; draw < trace.draws(); ++draw) {
      steps.begin();
      if (draw > 0 && trace.shifts(draw).empty()) continue;
      for (const Shift& shift : trace.shifts(draw)) {
        replay.apply(shift);
        moves_[shift.supernode].push_back({draw, shift.to});
      }
      replay.for_each_block([&](int h, int k) {
        // Without the members that the paper's models do not read, more blocks are equal.
        const Block whole = replay.block(h, k);
        const Block block{whole.dyads, whole.stats, whole.relation};
        std::vector<Change>& changes = numbers_[cell(h, k)];
        if (block.dyads == 0 || (!changes.empty() && blocks_[changes.back().value] == block))
          return;
        const auto [entry, is_new] = numbers.try_emplace(block, count_of(blocks_));
        if (is_new) blocks_.push_back(block);
        changes.push_back({draw, entry->second});
      });
    }
    for (auto& changes : moves_) changes.push_back({trace.draws(), 0});
    for (auto& changes : numbers_) changes.push_back({trace.draws(), 0});
  }

  const std::vector<Block>& blocks() const { return blocks_; }

  /// Calls `visit(index into blocks(), number of draws)` for the segments of a pair with a dyad.
  template <class Visit>
  void for_each_segment(int a, int b, const Visit& visit) const {
    const Change* first = moves_[a].data();
    const Change* second = moves_[b].data();
    for (int time = 0; time < moves_[a].back().draw;) {
      const int end = std::min(first[1].draw, second[1].draw);
      const std::vector<Change>& changes = numbers_[cell(first->value, second->value)];
      auto change = std::partition_point(changes.begin(), changes.end(),
                                         [&](const Change& each) { return each.draw <= time; });
      for (; time < end; ++change) {
        const int until = std::min(change->draw, end);
        visit(change[-1].value, until - time);
        time = until;
      }
      if (first[1].draw == end) ++first;
      if (second[1].draw == end) ++second;
    }
  }

 private:
  struct Change {
    int draw;
    int value;
  };

  std::size_t cell(std::size_t h, std::size_t k) const {
    if (is_directed_) return h * slots_ + k;
    return std::max(h, k) * (std::max(h, k) + 1) / 2 + std::min(h, k);
  }

  std::size_t slots_;
  bool is_directed_;
  std::vector<std::vector<Change>> moves_;    ///< Each supernode's slots.
  std::vector<std::vector<Change>> numbers_;  ///< Each pair of slots' blocks.
  std::vector<Block> blocks_;
};

/// Adds the dyads of weight 0 from supernode `a` to `counts`, which is by other supernode and
/// weight.
void count_zeros(const Trace& trace, const SupernodeNetwork& supernodes, int a, SampledZeros zeros,
                 std::map<std::pair<int, double>, double>& counts) {
  if (zeros != nullptr) {
    auto each = std::lower_bound(zeros->begin(), zeros->end(), DyadClass{a, 0});
    for (; each != zeros->end() && each->a == a; ++each) {
      if (each->relation == supernodes.relation()) counts[{each->b, 0}] = 1;
    }
    return;
  }
  const bool is_directed = supernodes.ways() == 2;
  for (int b = is_directed ? 0 : a; b < trace.supernodes(); ++b)
    counts[{b, 0}] = supernodes.pairs(a, b);
  for (const auto& bundle : supernodes.bundles(0, a)) {
    if (is_directed || bundle.other >= a)
      counts[{bundle.other, 0}] -= bundle.sums.edges + bundle.sums.unobserved;
  }
}

/// A term, yet to be evaluated, for each class of observed dyads that starts at supernode `a`.
std::vector<ScoredClass> blank_terms(const Trace& trace, const Network& network,
                                     const SupernodeNetwork& supernodes, int a,
                                     SampledZeros zeros) {
  const bool is_directed = supernodes.ways() == 2;
  std::map<std::pair<int, double>, double> counts;
  count_zeros(trace, supernodes, a, zeros, counts);
  const int channel = network.first_channel(supernodes.relation());
  for (const int node : supernodes.members(a)) {
    const auto ends = network.edges_by_node().ends(node, channel);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const int b = trace.supernode_of()[ends[i]];
      if (is_directed || b > a || (b == a && ends[i] > node))
        ++counts[{b, network.edges_by_node().weights(node, channel)[i]}];
    }
  }
  std::vector<ScoredClass> terms;
  for (const auto& [key, dyads] : counts) {
    if (dyads > 0) terms.push_back({{a, key.first, key.second, supernodes.relation()}, dyads, {}});
  }
  return terms;
}

class TermEvaluator {
 public:
  TermEvaluator(const BlockHistory& history, const Likelihood& likelihood, int draws)
      : history_(history),
        likelihood_(likelihood),
        draws_(draws),
        spent_(history.blocks().size()) {}

  void evaluate(std::vector<ScoredClass>& terms, const Monitor& monitor) {
    int counted = -1;
    for (ScoredClass& each : terms) {
      monitor.throw_if_stopped();
      if (each.of.b != counted) count_blocks_of(each.of.a, counted = each.of.b);
      each.moments = moments_of(each.of.weight);
    }
  }

 private:
  void count_blocks_of(int a, int b) {
    for (const int block : met_) spent_[block] = 0;
    met_.clear();
    history_.for_each_segment(a, b, [&](int block, int draws) {
      if (spent_[block] == 0) met_.push_back(block);
      spent_[block] += draws;
    });
  }

  DyadMoments moments_of(double weight) {
    moments_.clear();
    double largest = -infinity;
    double least = infinity;
    double mean_log = 0;
    for (const int block : met_) {
      moments_.push_back(likelihood_.closed_forms()->moments(history_.blocks()[block], weight));
      moments_.back().log_left_out = log_left_out(likelihood_, history_.blocks()[block], weight);
      least = std::min(least, moments_.back().log_left_out);
      largest = std::max(largest, moments_.back().log_mean);
      mean_log += moments_.back().mean_log * spent_[block] / draws_;
    }
    double density = 0;
    double ratio = 0;
    double variance = 0;
    for (std::size_t i = 0; i < met_.size(); ++i) {
      const DyadMoments& m = moments_[i];
      const double share = spent_[met_[i]] / draws_;
      density += share * std::exp(m.log_mean - largest);
      ratio += share * std::exp(least - m.log_left_out);
      variance += share * (m.variance_log + (m.mean_log - mean_log) * (m.mean_log - mean_log));
    }
    return {largest + std::log(density), mean_log, variance, least - std::log(ratio)};
  }

  const BlockHistory& history_;
  const Likelihood& likelihood_;
  double draws_;
  std::vector<int> spent_;
  std::vector<int> met_;
  std::vector<DyadMoments> moments_;
};

void visit_by_history(const Trace& trace, const Network& network,
                      const SupernodeNetwork& supernodes, const Likelihood& likelihood,
                      const ClassVisitor& visit, SampledZeros zeros, int threads,
                      const Monitor& monitor) {
  constexpr double share_of_history = 0.1;
  const BlockHistory history(trace, supernodes, monitor.part(share_of_history));
  const double pairs = 0.5 * trace.supernodes() * (trace.supernodes() + 1);
  std::vector<TermEvaluator> evaluators(threads, {history, likelihood, trace.draws()});
  std::vector<std::vector<ScoredClass>> rows(threads);
  // Terms are handed on in a fixed order, so their sum does not depend on the threads.
  for (int first = 0; first < trace.supernodes(); first += threads) {
    const int count = std::min(threads, trace.supernodes() - first);
    parallel_for(count, threads, [&](int i) {
      rows[i] = blank_terms(trace, network, supernodes, first + i, zeros);
      evaluators[i].evaluate(rows[i], monitor);
      monitor.advance((1 - share_of_history) * (supernodes.ways() == 2
                                                    ? 1.0 / trace.supernodes()
                                                    : (trace.supernodes() - first - i) / pairs));
    });
    for (int i = 0; i < count; ++i) std::for_each(rows[i].begin(), rows[i].end(), visit);
  }
}

/// With learnt parameters every draw has its own likelihood, so no evaluation can be reused.
void visit_draw_by_draw(const Trace& trace, const Network& network,
                        const SupernodeNetwork& supernodes, const DrawLikelihoods& likelihoods,
                        const ClassVisitor& visit, SampledZeros zeros, int threads,
                        const Monitor& monitor) {
  constexpr int most_classes = 1 << 17;
  const int in_a_row =
      zeros == nullptr ? trace.supernodes()
                       : 1 + (count_of(*zeros) + count_of(network.edges())) / trace.supernodes();
  const int width =
      std::clamp(most_classes / in_a_row, 1, (trace.supernodes() + threads - 1) / threads);
  const int chunks = (trace.supernodes() + width - 1) / width;
  for (int first = 0; first < chunks; first += threads) {
    std::vector<std::vector<ScoredClass>> terms(std::min(threads, chunks - first));
    parallel_for(count_of(terms), threads, [&](int i) {
      std::vector<DyadClass> classes;
      for (int a = (first + i) * width; a < std::min((first + i + 1) * width, trace.supernodes());
           ++a) {
        for (const ScoredClass& each : blank_terms(trace, network, supernodes, a, zeros))
          classes.push_back(terms[i].emplace_back(each).of);
      }
      const std::vector<DyadMoments> moments =
          posterior_moments(trace, supernodes, likelihoods, classes, monitor.part(1.0 / chunks),
                            /*are_observed=*/true);
      for (std::size_t j = 0; j < moments.size(); ++j) terms[i][j].moments = moments[j];
    });
    for (const std::vector<ScoredClass>& chunk : terms)
      std::for_each(chunk.begin(), chunk.end(), visit);
  }
}

}  // namespace

void score_general_classes(const Trace& trace, const Network& network,
                           const DrawLikelihoods& likelihoods, const ClassVisitor& visit,
                           SampledZeros zeros, int threads, const Monitor& monitor) {
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const SupernodeNetwork supernodes(trace, network, likelihoods.common(), relation);
    const Monitor part = monitor.part(1.0 / network.relation_count());
    if (likelihoods.vary()) {
      visit_draw_by_draw(trace, network, supernodes, likelihoods, visit, zeros, threads, part);
    } else {
      visit_by_history(trace, network, supernodes, likelihoods.common(), visit, zeros, threads,
                       part);
    }
  }
}

}  // namespace pexsbm
