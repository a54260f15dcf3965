#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {
namespace {

/// The two halves of a computed matrix may differ in their last digits.
bool are_same_weight(double one, double other) {
  return std::abs(one - other) <= 1e-13 * std::max(std::abs(one), std::abs(other));
}

std::pair<int, int> dyad_of(const Entry& entry) { return std::minmax(entry.from, entry.to); }

/// A matrix whose weights all lie on one side of the diagonal holds one triangle.
void recognise_zero_triangle(RawNetwork& raw, Source& source) {
  std::array<bool, 2> is_used{};
  for (const Entry& entry : raw.entries) {
    if (entry.from != entry.to && entry.weight != 0) is_used[entry.from < entry.to ? 1 : 0] = true;
  }
  if (is_used[0] == is_used[1]) return;
  std::erase_if(raw.entries, [&](const Entry& entry) {
    return entry.from != entry.to && !is_used[entry.from < entry.to ? 1 : 0];
  });
  raw.direction = Direction::either;
  source.warn(0, "only the {} triangle has edges; it is read as an undirected network",
              is_used[1] ? "upper" : "lower");
}

class DyadSettler {
 public:
  DyadSettler(Direction direction, const NodeTable& nodes, const ReadOptions& options,
              Source& source)
      : direction_(direction), nodes_(nodes), options_(options), source_(source) {}

  /// The weight of one dyad, from all its entries in the order of the file.
  double settle(std::span<const Entry> entries) {
    const Entry& first = entries.front();
    const Entry* reverse = nullptr;
    for (const Entry& entry : entries.subspan(1)) {
      if (entry.from != first.from && reverse == nullptr) {
        reverse = &entry;
        continue;
      }
      const Entry& earlier = entry.from == first.from ? first : *reverse;
      if (!are_same_weight(earlier.weight, entry.weight)) {
        source_.refuse(entry.line,
                       "the edge {} is repeated with different weights, {} and {}; keep one row, "
                       "or add them up",
                       name(entry), earlier.weight, entry.weight);
      }
      ++repeats_;
    }
    ++(reverse != nullptr ? two_way_ : one_way_);
    const double absent = direction_ == Direction::both ? 0 : first.weight;
    const double back = reverse != nullptr ? reverse->weight : absent;
    if (!are_same_weight(first.weight, back)) {
      if (!options_.symmetrize) {
        source_.refuse(first.line,
                       "the network is not symmetric: {} has weight {} but the reverse has {}; "
                       "--symmetrize keeps the larger",
                       name(first), first.weight, back);
      }
      ++symmetrized_;
    }
    const Entry& larger = reverse != nullptr && back > first.weight ? *reverse : first;
    const double weight = std::max(first.weight, back);
    check_domain(weight, larger);
    return weight;
  }

  void report(std::size_t loops) {
    if (loops > 0) source_.notes.push_back("dropped " + count_noun(loops, "self-loop"));
    if (repeats_ > 0) source_.notes.push_back("dropped " + count_noun(repeats_, "repeated edge"));
    if (symmetrized_ > 0)
      source_.notes.push_back("symmetrized " + count_noun(symmetrized_, "pair"));
    if (direction_ == Direction::both || two_way_ == 0) return;
    source_.notes.push_back("dropped " + count_noun(two_way_, "repeated edge") + " in reverse");
    if (one_way_ > 0 && !options_.symmetrize) {
      source_.warn(0,
                   "of {} pairs, {} came in both directions, as in a directed network; each pair "
                   "is read as one undirected edge (--symmetrize confirms this)",
                   one_way_ + two_way_, two_way_);
    }
  }

 private:
  std::string name(const Entry& entry) const {
    return cited(nodes_.names[entry.from]) + " to " + cited(nodes_.names[entry.to]);
  }

  void check_domain(double weight, const Entry& entry) const {
    if (options_.domain == WeightDomain::binary && weight != 0 && weight != 1) {
      source_.refuse(entry.line,
                     "the edge {} has weight {}, not 0 or 1; pass --edges counts or --edges real "
                     "to model weights, or --threshold X to keep the edges above X",
                     name(entry), weight);
    }
    if (options_.domain == WeightDomain::counts && (weight < 0 || weight != std::floor(weight))) {
      source_.refuse(entry.line,
                     "the edge {} has weight {}, which is not a count; pass --edges real or "
                     "--threshold X",
                     name(entry), weight);
    }
  }

  Direction direction_;
  const NodeTable& nodes_;
  const ReadOptions& options_;
  Source& source_;
  std::size_t repeats_ = 0;
  std::size_t symmetrized_ = 0;
  std::size_t one_way_ = 0;
  std::size_t two_way_ = 0;
};

}  // namespace

std::vector<Edge> settle_edges(RawNetwork& raw, const MatchedNodes& nodes,
                               const ReadOptions& options, Source& source) {
  if (raw.direction == Direction::directed && !options.symmetrize) {
    source.refuse(0,
                  "the graph is directed but the model is not; --symmetrize joins two nodes that "
                  "have an arc in either direction");
  }
  if (raw.omits_zeros && options.threshold.value_or(0) < 0) {
    source.refuse(0,
                  "a negative --threshold makes edges of zeros; for that, save the matrix as CSV");
  }
  if (raw.direction == Direction::both) recognise_zero_triangle(raw, source);
  std::vector<Entry>& entries = raw.entries;
  std::size_t loops = 0;
  for (Entry& entry : entries) {
    entry.from = nodes.positions[entry.from];
    entry.to = nodes.positions[entry.to];
    if (entry.from == entry.to && entry.weight != 0) ++loops;
    if (options.threshold) entry.weight = entry.weight > *options.threshold ? 1 : 0;
  }
  std::erase_if(entries, [](const Entry& entry) { return entry.from == entry.to; });
  std::stable_sort(entries.begin(), entries.end(), [](const Entry& one, const Entry& other) {
    return dyad_of(one) < dyad_of(other);
  });
  DyadSettler settler(raw.direction, nodes.table, options, source);
  std::vector<Edge> edges;
  for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
    const std::pair<int, int> dyad = dyad_of(entries[first]);
    while (end < entries.size() && dyad_of(entries[end]) == dyad) ++end;
    const double weight = settler.settle(std::span(entries).subspan(first, end - first));
    if (weight != 0) edges.push_back({dyad.first, dyad.second, weight});
    source.check_entry_count(0, 2 * edges.size());
  }
  settler.report(loops);
  if (options.threshold) {
    source.notes.push_back(fmt::format("kept weights above {}", *options.threshold));
  }
  return edges;
}

}  // namespace pexsbm::reading
