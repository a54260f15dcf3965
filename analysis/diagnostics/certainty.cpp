#include "analysis/diagnostics/certainty.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "core/support/order.hpp"

namespace pexsbm {
namespace {

/// The nodes that share a supernode and a group of the estimate.
struct Piece {
  int supernode;
  int group;
  std::vector<int> nodes = {};
};

std::vector<Piece> pieces_of(const Trace& trace, const Partition& estimate) {
  std::vector<Piece> pieces;
  std::map<std::pair<int, int>, int> numbers;
  for (int node = 0; node < trace.nodes(); ++node) {
    const int supernode = trace.supernode_of()[node];
    const auto [entry, is_new] = numbers.try_emplace({supernode, estimate[node]}, count_of(pieces));
    if (is_new) pieces.push_back({supernode, estimate[node]});
    pieces[entry->second].nodes.push_back(node);
  }
  return pieces;
}

/// The share of one chain's draws in which a piece lies in each place that it visits.
class Visits {
 public:
  struct Place {
    int place;
    double share = 0;
    double in_batch = 0;  ///< The part of `share` from the batch of draws that is under way.
    double squares = 0;   ///< Of the parts from earlier batches.
  };

  void add(int place, double share) {
    const auto known = std::ranges::find(places_, place, &Place::place);
    Place& own = known != places_.end() ? *known : places_.emplace_back(Place{place});
    own.share += share;
    own.in_batch += share;
  }
  void end_batch() {
    for (Place& each : places_) each.squares += std::pow(std::exchange(each.in_batch, 0), 2);
  }

  double in(int place) const { return at(place).share; }
  /// The Monte Carlo variance of that, from the means of so many equal batches.
  double variance_in(int place, int batches) const {
    const Place own = at(place);
    return batches > 1
               ? std::max(batches * own.squares - own.share * own.share, 0.0) / (batches - 1)
               : 0;
  }
  const std::vector<Place>& places() const { return places_; }

 private:
  Place at(int place) const {
    const auto known = std::ranges::find(places_, place, &Place::place);
    return known != places_.end() ? *known : Place{place};
  }

  std::vector<Place> places_;
};

int batch_count(const Trace& trace) { return std::min(trace.draws_per_chain(), 10); }

/// Pairs a draw's slots with the estimate's groups. Ties go to the overlap with the earlier node.
class Pairing {
 public:
  Pairing(const std::vector<Piece>& pieces, int slots, int groups)
      : pieces_(pieces),
        overlap_at_(slots, groups, -1),
        group_of_slot_(slots),
        is_paired_(groups) {}

  const std::vector<int>& operator()(const std::vector<int>& slots) {
    overlaps_.clear();
    for (const Piece& piece : pieces_) {
      int& index = overlap_at_[slots[piece.supernode]][piece.group];
      if (index < 0) {
        index = count_of(overlaps_);
        overlaps_.push_back({0, index, slots[piece.supernode], piece.group});
      }
      overlaps_[index][0] -= count_of(piece.nodes);
    }
    std::sort(overlaps_.begin(), overlaps_.end());
    std::fill(group_of_slot_.begin(), group_of_slot_.end(), no_group);
    std::fill(is_paired_.begin(), is_paired_.end(), false);
    for (const auto& [nodes, index, slot, group] : overlaps_) {
      overlap_at_[slot][group] = -1;
      if (is_paired_[group] || group_of_slot_[slot] != no_group) continue;
      is_paired_[group] = true;
      group_of_slot_[slot] = group;
    }
    return group_of_slot_;
  }

 private:
  const std::vector<Piece>& pieces_;
  Grid<int> overlap_at_;
  std::vector<std::array<int, 4>> overlaps_;  ///< Minus the nodes, the index, the slot, the group.
  std::vector<int> group_of_slot_;
  std::vector<bool> is_paired_;
};

/// By chain and piece.
Grid<Visits> count_visits(const Trace& trace, const std::vector<Piece>& pieces, int groups,
                          const Monitor& monitor) {
  const int length = trace.draws_per_chain();
  Grid<Visits> visits(trace.chains(), count_of(pieces));
  Pairing pairing(pieces, trace.slots(), groups);
  std::vector<int> slots = trace.first_slots();
  Steps steps(monitor, trace.draws());
  for (int chain = 0; chain < trace.chains(); ++chain) {
    std::vector<int> places(pieces.size());
    std::vector<int> arrivals(pieces.size());
    const auto leave = [&](int piece, int time) {
      if (time > arrivals[piece])
        visits[chain][piece].add(places[piece], 1.0 * (time - arrivals[piece]) / length);
      arrivals[piece] = time;
    };
    const auto end_batch = [&](int time) {
      for (int piece = 0; piece < count_of(pieces); ++piece) {
        leave(piece, time);
        visits[chain][piece].end_batch();
      }
    };
    for (int time = 0, batch = 1; time < length; ++time) {
      steps.begin();
      if (time == std::int64_t{batch} * length / batch_count(trace)) {
        end_batch(time);
        ++batch;
      }
      const std::span<const Shift> shifts = trace.shifts(chain * length + time);
      if (shifts.empty() && time > 0) continue;
      for (const Shift& shift : shifts) slots[shift.supernode] = shift.to;
      const std::vector<int>& group_of_slot = pairing(slots);
      for (int piece = 0; piece < count_of(pieces); ++piece) {
        const int place = group_of_slot[slots[pieces[piece].supernode]];
        if (place == places[piece]) continue;
        leave(piece, time);
        places[piece] = place;
      }
    }
    end_batch(length);
  }
  return visits;
}

NodeCertainty certainty_of_piece(const Grid<Visits>& visits, int piece, int group) {
  Visits pooled;
  double least = 1;
  double most = 0;
  for (int chain = 0; chain < visits.rows(); ++chain) {
    const Visits& own = visits[chain][piece];
    for (const auto& each : own.places()) pooled.add(each.place, each.share / visits.rows());
    least = std::min(least, own.in(group));
    most = std::max(most, own.in(group));
  }
  NodeCertainty found{pooled.in(group), group, most - least};
  double highest = 0;
  for (const auto& each : pooled.places()) {
    if (each.place != group && each.share > highest)
      std::tie(found.runner_up, highest) = std::pair(each.place, each.share);
  }
  return found;
}

/// Compares the chains on one group of the estimate.
class GroupComparison {
 public:
  /// `touched` are the pieces that belong to the group or ever visit it.
  GroupComparison(const Grid<Visits>& visits, const std::vector<Piece>& pieces, int group,
                  const std::vector<int>& touched, int batches)
      : visits_(visits), pieces_(pieces), group_(group), touched_(touched), batches_(batches) {}

  void fill(int size, GroupCertainty& found) const {
    const int reference = nearest_chain();
    std::map<std::pair<int, int>, std::vector<int>> departures;
    for (int chain = 0; chain < visits_.rows(); ++chain) {
      if (distance(chain, reference) <=
          std::max(largest_gap * size, errors_of_a_disagreement * error_of(chain, reference))) {
        ++found.chains;
      } else {
        departures[largest_flow(chain, reference)].push_back(chain);
      }
    }
    for (const auto& [flow, chains] : departures)
      found.disagreements.push_back(disagreement(flow.first, flow.second, chains));
    std::ranges::stable_sort(found.disagreements, std::greater(), &Disagreement::chains);
  }

 private:
  static constexpr int the_estimate = -1;
  static constexpr double errors_of_a_disagreement = 3;

  /// `holder` is a chain or `the_estimate`.
  double share_in(int holder, int piece, int place) const {
    if (holder != the_estimate) return visits_[holder][piece].in(place);
    return pieces_[piece].group == place ? 1 : 0;
  }

  int nearest_chain() const {
    std::vector<double> distances(visits_.rows());
    for (int chain = 0; chain < visits_.rows(); ++chain)
      distances[chain] = distance(chain, the_estimate);
    return static_cast<int>(std::ranges::min_element(distances) - distances.begin());
  }

  double distance(int chain, int reference) const {
    double sum = 0;
    for (const int piece : touched_) {
      sum += count_of(pieces_[piece].nodes) *
             std::abs(share_in(chain, piece, group_) - share_in(reference, piece, group_));
    }
    return sum;
  }

  /// The sum of the Monte Carlo errors of the differences that make up the distance.
  double error_of(int chain, int reference) const {
    double sum = 0;
    for (const int piece : touched_) {
      sum += count_of(pieces_[piece].nodes) *
             std::sqrt(visits_[chain][piece].variance_in(group_, batches_) +
                       visits_[reference][piece].variance_in(group_, batches_));
    }
    return sum;
  }

  /// From which group of the estimate to which place, beyond what the reference has.
  std::pair<int, int> largest_flow(int chain, int reference) const {
    std::map<std::pair<int, int>, double> flows;
    for (const int piece : touched_) {
      const int home = pieces_[piece].group;
      for (const auto& each : visits_[chain][piece].places()) {
        if ((home == group_) == (each.place == group_)) continue;
        flows[{home, each.place}] +=
            count_of(pieces_[piece].nodes) * (each.share - share_in(reference, piece, each.place));
      }
    }
    return std::ranges::max_element(flows, {}, [](const auto& flow) { return flow.second; })->first;
  }

  Disagreement disagreement(int from, int to, const std::vector<int>& chains) const {
    Disagreement found{from, to, count_of(chains)};
    for (const int piece : touched_) {
      double share = 0;
      for (const int chain : chains) share += visits_[chain][piece].in(to) / count_of(chains);
      if (pieces_[piece].group != from || share < 0.5) continue;
      found.nodes.insert(found.nodes.end(), pieces_[piece].nodes.begin(),
                         pieces_[piece].nodes.end());
    }
    std::sort(found.nodes.begin(), found.nodes.end());
    return found;
  }

  const Grid<Visits>& visits_;
  const std::vector<Piece>& pieces_;
  int group_;
  const std::vector<int>& touched_;
  int batches_;
};

}  // namespace

double Certainty::share_agreed() const {
  constexpr double rounding = 1e-9;
  const auto is_agreed = [](const auto& node) { return node.chain_gap <= largest_gap + rounding; };
  return static_cast<double>(std::ranges::count_if(nodes, is_agreed)) / count_of(nodes);
}

Certainty certainty_of(const Trace& trace, const Partition& estimate, const Monitor& monitor) {
  const std::vector<int> sizes = group_sizes(estimate);
  const std::vector<Piece> pieces = pieces_of(trace, estimate);
  const Grid<Visits> visits = count_visits(trace, pieces, count_of(sizes), monitor);
  Certainty certainty{std::vector<NodeCertainty>(trace.nodes()),
                      std::vector<GroupCertainty>(sizes.size()), trace.chains()};
  std::vector<std::vector<int>> touched(sizes.size());
  for (int piece = 0; piece < count_of(pieces); ++piece) {
    const int group = pieces[piece].group;
    const NodeCertainty found = certainty_of_piece(visits, piece, group);
    for (const int node : pieces[piece].nodes) {
      certainty.nodes[node] = found;
      certainty.groups[group].probability += found.probability / sizes[group];
    }
    touched[group].push_back(piece);
    for (int chain = 0; chain < trace.chains(); ++chain) {
      for (const auto& each : visits[chain][piece].places()) {
        const int place = each.place;
        if (place != no_group && (touched[place].empty() || touched[place].back() != piece))
          touched[place].push_back(piece);
      }
    }
  }
  for (int group = 0; group < count_of(sizes); ++group) {
    monitor.throw_if_stopped();
    GroupComparison(visits, pieces, group, touched[group], batch_count(trace))
        .fill(sizes[group], certainty.groups[group]);
  }
  return certainty;
}

std::vector<int> nodes_to_compare(const Certainty& certainty, const Partition& estimate) {
  constexpr int of_each_kind = 1000;
  const std::vector<NodeCertainty>& all = certainty.nodes;
  std::vector<int> nodes =
      ordered_by(0, count_of(all), [&](int node) { return -all[node].chain_gap; });
  nodes.resize(std::min(count_of(all), of_each_kind));
  std::vector<int> surest(certainty.groups.size(), -1);
  for (int node = 0; node < count_of(all); ++node) {
    int& best = surest[estimate[node]];
    if (best < 0 || all[node].probability > all[best].probability) best = node;
    if (node % (1 + count_of(all) / of_each_kind) == 0) nodes.push_back(node);
  }
  nodes.insert(nodes.end(), surest.begin(),
               surest.begin() + std::min(count_of(surest), of_each_kind));
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace pexsbm
