// A pair of atoms meets few distinct blocks, however many draws there are. So the draws are first
// reduced to how often each pair was in each block, and each weight is then evaluated once for each
// of those. Densities are summed as logarithms, since an outlier's can underflow.

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <unordered_map>

#include "analysis/waic/waic.hpp"
#include "core/control/parallel.hpp"
#include "core/numeric/special.hpp"
#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

struct BlockHash {
  std::size_t operator()(const Block& block) const {
    const Tally& tally = block.tally;
    return Hash()
        .add(block.dyads)
        .add(tally.sum + tally.sum_rest)
        .add(tally.squares + tally.squares_rest)
        .value();
  }
};

/// The draws as spells without a shift, each with its table of blocks.
class BlockHistory {
 public:
  BlockHistory(const Trace& trace, const AtomNetwork& network, const Monitor& monitor)
      : moves_(trace.atoms()) {
    BlockReplay replay(trace, network);
    std::unordered_map<Block, int, BlockHash> numbers;
    for (int atom = 0; atom < trace.atoms(); ++atom)
      moves_[atom].push_back({0, replay.slots()[atom]});
    numbers_.resize(static_cast<std::size_t>(trace.slots()) * (trace.slots() + 1) / 2);
    Steps steps(monitor, trace.draws());
    for (int draw = 0; draw < trace.draws(); ++draw) {
      steps.begin();
      if (draw > 0 && trace.shifts(draw).empty()) continue;
      for (const Shift& shift : trace.shifts(draw)) {
        replay.apply(shift);
        moves_[shift.atom].push_back({draw, shift.to});
      }
      for (int h = 0; h < trace.slots(); ++h) {
        for (int k = 0; k <= h && replay.occupied(h); ++k) {
          const Block block = replay.block(h, k);
          std::vector<Change>& changes = numbers_[cell(h, k)];
          if (block.dyads == 0 || (!changes.empty() && blocks_[changes.back().value] == block))
            continue;
          const auto [entry, is_new] = numbers.try_emplace(block, count_of(blocks_));
          if (is_new) blocks_.push_back(block);
          changes.push_back({draw, entry->second});
        }
      }
    }
    for (auto& changes : moves_) changes.push_back({trace.draws(), 0});
    for (auto& changes : numbers_) changes.push_back({trace.draws(), 0});
  }

  const std::vector<Block>& blocks() const { return blocks_; }

  /// Calls `visit(index into blocks(), number of draws)` for the spells of a pair with a dyad.
  template <class Visit>
  void for_each_spell(int a, int b, const Visit& visit) const {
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

  static std::size_t cell(std::size_t h, std::size_t k) {
    return std::max(h, k) * (std::max(h, k) + 1) / 2 + std::min(h, k);
  }

  std::vector<std::vector<Change>> moves_;    ///< Each atom's slots.
  std::vector<std::vector<Change>> numbers_;  ///< Each pair of slots' blocks.
  std::vector<Block> blocks_;
};

/// A term, yet to be evaluated, for each distinct weight between `a` and each atom from it on.
std::vector<WaicTerm> blank_terms(const Trace& trace, const Network& network, int a) {
  std::map<std::pair<int, double>, double> counts;
  for (int b = a; b < trace.atoms(); ++b) {
    counts[{b, 0}] = dyads_between<double>(trace.atom_sizes()[a], trace.atom_sizes()[b], a == b);
  }
  for (int node = 0; node < trace.nodes(); ++node) {
    for (int i = 0; trace.atom_of()[node] == a && i < network.degree(node); ++i) {
      const int neighbour = network.neighbours(node)[i];
      const int b = trace.atom_of()[neighbour];
      if (b < a || (b == a && neighbour < node)) continue;
      ++counts[{b, network.weights(node)[i]}];
      --counts[{b, 0}];
    }
  }
  std::vector<WaicTerm> terms;
  for (const auto& [key, dyads] : counts) {
    if (dyads > 0) terms.push_back({a, key.first, key.second, dyads, 0});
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

  void evaluate(std::vector<WaicTerm>& terms, const Monitor& monitor) {
    int counted = -1;
    for (WaicTerm& each : terms) {
      monitor.throw_if_stopped();
      if (each.b != counted) count_blocks_of(each.a, counted = each.b);
      each.term = term_of(each.weight);
    }
  }

 private:
  void count_blocks_of(int a, int b) {
    for (const int block : met_) spent_[block] = 0;
    met_.clear();
    history_.for_each_spell(a, b, [&](int block, int draws) {
      if (spent_[block] == 0) met_.push_back(block);
      spent_[block] += draws;
    });
  }

  double term_of(double weight) {
    moments_.clear();
    double largest = -infinity;
    double mean_log = 0;
    for (const int block : met_) {
      moments_.push_back(likelihood_.moments(history_.blocks()[block], weight));
      largest = std::max(largest, moments_.back().log_mean);
      mean_log += moments_.back().mean_log * spent_[block] / draws_;
    }
    double density = 0;
    double variance = 0;
    for (std::size_t i = 0; i < met_.size(); ++i) {
      const DyadMoments& m = moments_[i];
      const double share = spent_[met_[i]] / draws_;
      density += share * std::exp(m.log_mean - largest);
      variance += share * (m.variance_log + (m.mean_log - mean_log) * (m.mean_log - mean_log));
    }
    return -2 * (largest + std::log(density) - variance);
  }

  const BlockHistory& history_;
  const Likelihood& likelihood_;
  double draws_;
  std::vector<int> spent_;
  std::vector<int> met_;
  std::vector<DyadMoments> moments_;
};

}  // namespace

void general_waic_terms(const Trace& trace, const Network& network, const Likelihood& likelihood,
                        const WaicVisitor& visit, int threads, const Monitor& monitor) {
  constexpr double share_of_history = 0.1;
  const BlockHistory history(trace, AtomNetwork(trace, network, likelihood),
                             monitor.part(share_of_history));
  const double pairs = 0.5 * trace.atoms() * (trace.atoms() + 1);
  std::vector<TermEvaluator> evaluators(threads, {history, likelihood, trace.draws()});
  std::vector<std::vector<WaicTerm>> rows(threads);
  // Terms are handed on in a fixed order, so their sum does not depend on the threads.
  for (int first = 0; first < trace.atoms(); first += threads) {
    const int count = std::min(threads, trace.atoms() - first);
    parallel_for(count, threads, [&](int i) {
      rows[i] = blank_terms(trace, network, first + i);
      evaluators[i].evaluate(rows[i], monitor);
      monitor.advance((1 - share_of_history) * (trace.atoms() - first - i) / pairs);
    });
    for (int i = 0; i < count; ++i) std::for_each(rows[i].begin(), rows[i].end(), visit);
  }
}

}  // namespace pexsbm
