#include "experiments/baselines/icl/icl_state.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace pexsbm {

IclModel::IclModel(const Network& network)
    : network_(network),
      log_factorials_(static_cast<int>(std::min(network.dyads() + 2 * network.size(), 0x1p20))) {
  for (int n = 0; n < count_of(log_factorials_); ++n) log_factorials_[n] = log_gamma(n + 1.0);
}

IclState::IclState(const IclModel& model, Partition labels)
    : model_(&model), labels_(std::move(labels)), sizes_(group_count(labels_)) {
  constexpr int most_groups = 4000;
  const int count = count_of(sizes_);
  if (count > most_groups) {
    throw std::runtime_error("greed reached " + std::to_string(count) +
                             " groups and takes at most " + std::to_string(most_groups) +
                             "; start it from fewer");
  }
  for (const int label : labels_) ++sizes_[label];
  for (int group = 0; group < count; ++group) {
    if (sizes_[group] > 0) groups_.push_back(group);
  }
  edges_.assign(count, count);
  for (const Edge& edge : model.network().edges()) {
    add_edges(labels_[edge.source], labels_[edge.target], 1);
  }
}

void IclState::add_edges(int a, int b, int count) { edges_[b][a] = edges_[a][b] += count; }

double IclState::blocks_total() const {
  double total = 0;
  for (const int a : groups_) {
    for (const int b : groups_) {
      if (b < a) total += between(a, b);
    }
    total += inside(a);
  }
  return total;
}

double IclState::icl() const {
  double total = blocks_total() + model_->group_count_term(count_of(groups_));
  for (const int group : groups_) total += model_->log_factorial(sizes_[group]);
  return total;
}

double IclState::sparse_icl() const {
  double total =
      blocks_total() - std::log(count_of(groups_)) - model_->log_factorial(count_of(labels_) - 1);
  for (const int group : groups_) total += model_->log_factorial(sizes_[group] - 1);
  return total;
}

void IclState::count_links(int node, std::vector<int>& links) const {
  links.assign(sizes_.size(), 0);
  for (const int other : model_->network().neighbours(node)) ++links[labels_[other]];
}

double IclState::move_gain(int node, int to, const std::vector<int>& links) const {
  const int from = labels_[node];
  const std::int64_t left = sizes_[from] - 1;
  const std::int64_t grown = sizes_[to] + 1;
  double gain = model_->log_factorial(left) - model_->log_factorial(left + 1) +
                model_->log_factorial(grown) - model_->log_factorial(grown - 1);
  for (const int k : groups_) {
    if (k == from || k == to) continue;
    gain += model_->block(edges_[from][k] - links[k], left * sizes_[k]) - between(from, k) +
            model_->block(edges_[to][k] + links[k], grown * sizes_[k]) - between(to, k);
  }
  gain += inside(edges_[from][from] - links[from], left) - inside(from);
  gain += inside(edges_[to][to] + links[to], grown) - inside(to);
  gain += model_->block(edges_[from][to] + links[from] - links[to], left * grown);
  gain -= between(from, to);
  if (left == 0) {
    const int count = count_of(groups_);
    gain += model_->group_count_term(count - 1) - model_->group_count_term(count);
  }
  return gain;
}

void IclState::move(int node, int to, const std::vector<int>& links) {
  const int from = labels_[node];
  for (const int k : groups_) {
    add_edges(from, k, -links[k]);
    add_edges(to, k, links[k]);
  }
  labels_[node] = to;
  ++sizes_[to];
  if (--sizes_[from] == 0) std::erase(groups_, from);
}

double IclState::pair_gain_from(int third, int a, int b) const {
  const std::int64_t dyads = (sizes_[a] + sizes_[b]) * sizes_[third];
  return model_->block(edges_[third][a] + edges_[third][b], dyads) - between(third, a) -
         between(third, b);
}

double IclState::pair_gain(int a, int b) const {
  const std::int64_t size = sizes_[a] + sizes_[b];
  double gain = model_->log_factorial(size) - model_->log_factorial(sizes_[a]) -
                model_->log_factorial(sizes_[b]);
  gain += inside(edges_[a][a] + edges_[b][b] + edges_[a][b], size) - inside(a) - inside(b) -
          between(a, b);
  for (const int k : groups_) {
    if (k != a && k != b) gain += pair_gain_from(k, a, b);
  }
  return gain;
}

void IclState::merge(int kept, int absorbed) {
  std::erase(groups_, absorbed);
  for (const int k : groups_) add_edges(kept, k, edges_[absorbed][k]);
  add_edges(kept, kept, edges_[absorbed][absorbed]);
  sizes_[kept] += sizes_[absorbed];
  sizes_[absorbed] = 0;
  std::replace(labels_.begin(), labels_.end(), absorbed, kept);
}

}  // namespace pexsbm
