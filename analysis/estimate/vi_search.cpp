#include "analysis/estimate/vi_search.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/draws/variation.hpp"
#include "analysis/estimate/vi_objective.hpp"

namespace pexsbm {
namespace {

constexpr double least_gain = 1e-8;
constexpr int polished_candidates = 2;

struct Candidate {
  double value;
  Partition groups;

  bool operator<(const Candidate& other) const { return value < other.value; }
};

class LocalSearch {
 public:
  LocalSearch(ViObjective& objective, Random& random)
      : objective_(objective), random_(random), order_(objective.groups().size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  /// From `start`, in which atoms may be left out, to a local optimum.
  Candidate from(const Partition& start) {
    objective_.set_all(start);
    do {
      sweep_until_stable();
    } while (rework_groups());
    return {objective_.value(), canonical(objective_.groups())};
  }

 private:
  void sweep_until_stable() {
    for (bool moved = true; moved;) {
      moved = false;
      random_.shuffle(order_);
      for (const int atom : order_) moved = objective_.improve(atom) || moved;
    }
  }

  /// Makes a change and keeps it if it helps.
  template <class Change>
  bool attempt(const Change& change) {
    const Candidate before{objective_.value(), objective_.groups()};
    change();
    if (objective_.value() < before.value - least_gain) return true;
    objective_.set_all(before.groups);
    return false;
  }

  bool rework_groups() {
    bool improved = false;
    for (int group = 0; group < objective_.capacity(); ++group) {
      std::vector<int> members;
      for (const int atom : order_) {
        if (objective_.groups()[atom] == group) members.push_back(atom);
      }
      if (members.size() < 2) continue;
      const auto leave_out = [&] {
        for (const int atom : members) objective_.set(atom, ViObjective::left_out);
      };
      const auto rebuild = [&] {
        leave_out();
        for (const int atom : members) objective_.improve(atom);
      };
      improved = attempt(rebuild) || merge_away(members, group) || improved;
    }
    return improved;
  }

  bool merge_away(const std::vector<int>& members, int group) {
    const int groups = group_count(objective_.groups());
    const double before = objective_.value();
    for (int other = 0; other < groups; ++other) {
      if (other == group) continue;
      for (const int atom : members) objective_.set(atom, other);
      if (objective_.value() < before - least_gain) return true;
    }
    for (const int atom : members) objective_.set(atom, group);
    return false;
  }

  ViObjective& objective_;
  Random& random_;
  std::vector<int> order_;
};

/// As many draws as keep a sweep to about `work` steps and the counts to 64 MB.
int affordable_draws(const Trace& trace, int capacity, double work) {
  const double by_time = work / (static_cast<double>(trace.atoms()) * capacity);
  const double by_memory = 3.2e7 / (static_cast<double>(trace.slots()) * capacity);
  return static_cast<int>(std::max(8.0, std::min(std::max(by_time, 200.0), by_memory)));
}

std::vector<Candidate> explore(const Trace& trace, const std::vector<Partition>& starts,
                               int capacity, Random& random) {
  const WeightedDraws draws = distinct_draws(trace, affordable_draws(trace, capacity, 6e5));
  ViObjective objective(trace, draws, capacity);
  LocalSearch search(objective, random);
  std::vector<Candidate> found;
  found.reserve(starts.size());
  for (const Partition& start : starts) found.push_back(search.from(start));
  // Small problems are cheap, and have flat posteriors with many local optima.
  const int restarts = trace.atoms() <= 16 ? 24 : trace.atoms() <= 500 ? 3 : 1;
  if (trace.atoms() <= 500) found.push_back(search.from(Partition(trace.atoms(), 0)));
  for (int restart = 0; restart < restarts; ++restart) {
    found.push_back(search.from(draws.draw(random.choose(draws.shares))));
    found.push_back(search.from(Partition(trace.atoms(), ViObjective::left_out)));
  }
  std::stable_sort(found.begin(), found.end());
  const auto same = [](const Candidate& a, const Candidate& b) { return a.groups == b.groups; };
  found.erase(std::unique(found.begin(), found.end(), same), found.end());
  return found;
}

}  // namespace

Partition minimise_expected_vi(const Trace& trace, const std::vector<Partition>& starts,
                               Random& random) {
  int capacity = trace.slots() + 4;
  for (const Partition& start : starts) capacity = std::max(capacity, group_count(start));
  capacity = std::min(capacity, trace.atoms());

  std::vector<Candidate> finalists = explore(trace, starts, capacity, random);
  const WeightedDraws draws = distinct_draws(trace, affordable_draws(trace, capacity, 8e6));
  ViObjective objective(trace, draws, capacity);
  LocalSearch search(objective, random);
  for (int i = 0, count = std::min(polished_candidates, count_of(finalists)); i < count; ++i) {
    finalists.push_back(search.from(finalists[i].groups));
  }
  for (const Partition& start : starts) finalists.insert(finalists.begin(), {0, start});
  for (Candidate& candidate : finalists) {
    const std::vector<double> distances = vi_bits_to_draws(trace, trace.to_nodes(candidate.groups));
    candidate.value = std::accumulate(distances.begin(), distances.end(), 0.0);
  }
  return std::min_element(finalists.begin(), finalists.end())->groups;
}

}  // namespace pexsbm
