#include "tests/support/plain_gibbs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pexsbm::testing {

PlainGibbs::PlainGibbs(const Network& network, const Settings& settings)
    : network_(network),
      settings_(settings),
      group_of_(network.size()),
      group_sizes_(network.size(), 1),
      subgroups_in_group_(group_sizes_),
      subgroup_sizes_(group_sizes_),
      layer_of_subgroup_(network.layers()),
      subgroup_count_(network.size()),
      edges_(network.size(), network.size()),
      edges_of_node_(network.size()) {
  std::iota(group_of_.begin(), group_of_.end(), 0);
  subgroup_of_ = group_of_subgroup_ = group_of_;
  for (const Edge& edge : network.edges())
    edges_[edge.source][edge.target] = edges_[edge.target][edge.source] = 1;
}

void PlainGibbs::count(int node, int sign) {
  const int group = group_of_[node];
  for (const int other : occupied_)
    edges_[other][group] = edges_[group][other] += sign * edges_of_node_[other];
  group_sizes_[group] += sign;
  if ((subgroup_sizes_[subgroup_of_[node]] += sign) == (sign > 0 ? 1 : 0)) {
    subgroups_in_group_[group] += sign;
    subgroup_count_ += sign;
  }
}

double PlainGibbs::log_gain(int group) const {
  const auto log_beta = [](double x, double y) {
    return std::lgamma(x) + std::lgamma(y) - std::lgamma(x + y);
  };
  double gain = 0;
  for (const int other : occupied_) {
    const int size = group_sizes_[other];
    const int dyads = other == group ? size * (size - 1) / 2 : size * group_sizes_[group];
    const double a = settings_.a + edges_[group][other];
    const double b = settings_.b + dyads - edges_[group][other];
    gain += log_beta(a + edges_of_node_[other], b + size - edges_of_node_[other]) - log_beta(a, b);
  }
  return gain;
}

void PlainGibbs::update(int node, Random& random) {
  std::fill(edges_of_node_.begin(), edges_of_node_.end(), 0);
  for (const int neighbour : network_.neighbours(node)) ++edges_of_node_[group_of_[neighbour]];
  occupied_.clear();
  for (int group = 0; group < network_.size(); ++group) {
    if (group_sizes_[group] > (group == group_of_[node] ? 1 : 0)) occupied_.push_back(group);
  }
  count(node, -1);

  const auto first_empty = [](const std::vector<int>& sizes) {
    return static_cast<int>(std::find(sizes.begin(), sizes.end(), 0) - sizes.begin());
  };
  std::vector<int> candidates = occupied_;
  candidates.push_back(first_empty(group_sizes_));
  std::vector<double> gains(network_.size(), -1e300);
  for (const int group : candidates) gains[group] = log_gain(group);
  const double largest = *std::max_element(gains.begin(), gains.end());

  std::vector<double> weights;
  std::vector<std::pair<int, int>> seats;
  const auto offer = [&](int group, int subgroup, double prior) {
    weights.push_back(prior * std::exp(gains[group] - largest));
    seats.emplace_back(group, subgroup);
  };
  for (int subgroup = 0; subgroup < network_.size(); ++subgroup) {
    if (subgroup_sizes_[subgroup] > 0 && layer_of_subgroup_[subgroup] == network_.layers()[node]) {
      offer(group_of_subgroup_[subgroup], subgroup, subgroup_sizes_[subgroup]);
    }
  }
  const int fresh = first_empty(subgroup_sizes_);
  for (const int group : candidates) {
    const double top = group_sizes_[group] > 0 ? subgroups_in_group_[group] : settings_.theta0;
    offer(group, fresh, settings_.theta * top / (settings_.theta0 + subgroup_count_));
  }
  const auto [group, subgroup] = seats[random.choose(weights)];
  group_of_[node] = group_of_subgroup_[subgroup] = group;
  subgroup_of_[node] = subgroup;
  layer_of_subgroup_[subgroup] = network_.layers()[node];
  count(node, 1);
}

void PlainGibbs::sweep(Random& random) {
  for (int node = 0; node < network_.size(); ++node) update(node, random);
}

}  // namespace pexsbm::testing
