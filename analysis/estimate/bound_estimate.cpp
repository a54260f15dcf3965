#include "analysis/estimate/bound_estimate.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/order.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

/// Agglomerates atoms, always joining the closest pair, and the first such pair among ties as R's
/// hclust does. Each cluster goes by its first atom and remembers its nearest later one.
class AverageLinkage {
 public:
  AverageLinkage(const Trace& trace, const Similarity& similarity)
      : sizes_(trace.atom_sizes()), cluster_of_(counting(trace.atoms())), nearest_(trace.atoms()) {
    active_ = cluster_of_;
    distances_.reserve(static_cast<std::size_t>(trace.atoms()) * trace.atoms() / 2);
    for (int b = 0; b < trace.atoms(); ++b) {
      for (int a = 0; a < b; ++a) distances_.push_back(1 - similarity.of_atoms(a, b));
    }
    for (const int cluster : active_) find_nearest(cluster);
  }

  int clusters() const { return count_of(active_); }
  const Partition& cluster_of() const { return cluster_of_; }

  void join_closest() {
    const int kept = *std::min_element(active_.begin(), active_.end(), [&](int a, int b) {
      return nearest_[a].distance < nearest_[b].distance;
    });
    const int gone = nearest_[kept].cluster;
    std::erase(active_, gone);
    for (const int other : active_) {
      if (other == kept) continue;
      distance(kept, other) =
          (sizes_[kept] * distance(kept, other) + sizes_[gone] * distance(gone, other)) /
          (sizes_[kept] + sizes_[gone]);
    }
    sizes_[kept] += sizes_[gone];
    std::replace(cluster_of_.begin(), cluster_of_.end(), gone, kept);
    for (const int other : active_) {
      if (nearest_[other].cluster == kept || nearest_[other].cluster == gone) find_nearest(other);
    }
  }

 private:
  struct Neighbour {
    int cluster = -1;
    double distance = infinity;
  };

  double& distance(std::size_t a, std::size_t b) {
    return distances_[std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b)];
  }

  void find_nearest(int cluster) {
    Neighbour best;
    for (auto other = std::upper_bound(active_.begin(), active_.end(), cluster);
         other != active_.end(); ++other) {
      if (distance(cluster, *other) < best.distance) best = {*other, distance(cluster, *other)};
    }
    nearest_[cluster] = best;
  }

  std::vector<int> sizes_;
  Partition cluster_of_;
  std::vector<int> active_;
  std::vector<Neighbour> nearest_;
  std::vector<double> distances_;
};

}  // namespace

double vi_lower_bound(const Trace& trace, const Similarity& similarity,
                      const Partition& atom_groups) {
  const std::vector<int>& sizes = trace.atom_sizes();
  double sum = 0;
  for (int a = 0; a < trace.atoms(); ++a) {
    double group_size = 0;
    double everywhere = 0;
    double inside = 0;
    for (int b = 0; b < trace.atoms(); ++b) {
      const double together = sizes[b] * similarity.of_atoms(a, b);
      const bool same = atom_groups[a] == atom_groups[b];
      everywhere += together;
      inside += same ? together : 0;
      group_size += same ? sizes[b] : 0;
    }
    sum += sizes[a] * std::log2(group_size * everywhere / (inside * inside));
  }
  return sum / trace.nodes();
}

Partition bound_estimate(const Trace& trace, const Similarity& similarity, int max_groups,
                         const Monitor& monitor) {
  AverageLinkage tree(trace, similarity);
  Partition best;
  double least = infinity;
  Steps steps(monitor, trace.atoms());
  while (true) {
    steps.begin();
    if (tree.clusters() <= max_groups) {
      const double bound = vi_lower_bound(trace, similarity, tree.cluster_of());
      if (bound <= least) best = tree.cluster_of();
      least = std::min(least, bound);
    }
    if (tree.clusters() == 1) return canonical(best);
    tree.join_closest();
  }
}

}  // namespace pexsbm
