#include "core/sampler/wider/wider_sbm.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "core/likelihood/learning.hpp"
#include "core/numeric/log_rising_table.hpp"
#include "core/numeric/vector_loops.hpp"

namespace pexsbm {
namespace {

constexpr double log_root_two_pi = 0.91893853320467274;

}  // namespace

WiderSbm::WiderSbm(const WiderLikelihood& likelihood, const Network& network)
    : NetworkLayout(network),
      likelihood_(likelihood),
      network_(network),
      laws_(network.relation_count()),
      log_propensities_(channels(), network.size()),
      propensities_(channels(), network.size(), 1),
      degrees_(channels(), network.size()),
      edge_of_end_(2 * network.edges().size()) {
  const Adjacency& adjacency = network.edges_by_node();
  Grid<int> listed(channels(), network.size());
  const auto list_end = [&](int node, int along) {
    edge_of_end_[adjacency.position(node, along) + listed[along][node]++] = count_of(counts_);
  };
  std::map<double, double> ties;
  for (const Edge& edge : network.edges()) {
    const int along = network.first_channel(edge.relation);
    list_end(edge.source, along);
    list_end(edge.target, channel(along).mirror);
    counts_.push_back(likelihood.observes_counts() ? edge.weight : 1);
    if (likelihood.value_law() == ValueLaw::none) continue;
    const WeightScale& scale = likelihood.scale(edge.relation);
    const double value = edge_values_.emplace_back(scale.value(edge.weight));
    if (scale.is_rounded()) {
      ++rounded_edges_;
      intervals_.resize(network.edges().size());
      intervals_[counts_.size() - 1] = scale.interval(edge.weight);
    }
    if (likelihood.value_law() == ValueLaw::negative_binomial) {
      ++ties[value];
      fixed_constant_ += scale.log_jacobian(edge.weight) - log_gamma(value + 1);
    } else if (likelihood.has_hurdle()) {
      fixed_constant_ += scale.log_jacobian(edge.weight) - log_root_two_pi;
    }
  }
  for (int relation = 0;
       likelihood.count_law() == CountLaw::none && relation < network.relation_count(); ++relation)
    fixed_constant_ +=
        network.dyads(relation) * (likelihood.scale(relation).log_jacobian(0) - log_root_two_pi);
  for (const auto& [value, count] : ties) {
    distinct_values_.push_back(value);
    ties_.push_back(count);
  }
  follow_edges();
  set_learnt_values(starting_values(likelihood));
}

void WiderSbm::follow_edges() {
  const Adjacency& adjacency = network_.edges_by_node();
  const double* const counts = counts_.data();
  const int* edge = edge_of_end_.data();
  for (int node = 0; node < network_.size() && likelihood_.corrects_degrees(); ++node) {
    for (int along = 0; along < channels(); ++along) {
      Dyads degree = 0;  // Whole numbers add up with less delay.
      for (const int* const last = edge + adjacency.ends(node, along).size(); edge < last; ++edge)
        degree += static_cast<Dyads>(counts[*edge]);
      degrees_[along][node] = static_cast<double>(degree);
    }
  }
  if (likelihood_.count_law() == CountLaw::poisson) {
    static const LogRisingTable log_factorial(1, 256);
    double sum = 0;
    for (const double count : counts_) sum += log_factorial(static_cast<Dyads>(count));
    log_factorials_ = sum;
  }
  rounded_squares_ = 0;
  for (int relation = 0; relation < network_.relation_count(); ++relation) {
    if (!likelihood_.scale(relation).is_rounded()) continue;
    const std::span<const Edge> own = network_.edges(relation);
    rounded_squares_ += sum_in_vectors(
        std::ssize(own), [values = edge_values_.data() + (own.data() - network_.edges().data())](
                             std::ptrdiff_t i) { return values[i] * values[i]; });
  }
}

double WiderSbm::log_constant_of_size(double size) const {
  const double of_none = inline_log_gamma(size);
  return sum_in_vectors(std::ssize(ties_), [=, values = distinct_values_.data(),
                                            ties = ties_.data()](std::ptrdiff_t i) {
    return ties[i] * (inline_log_gamma(size + values[i]) - of_none);
  });
}

double WiderSbm::log_constant(double power) const {
  double raised = fixed_constant_ + log_constant_of_size(laws_[0][0].size);
  if (likelihood_.corrects_degrees()) {
    raised += sum_in_vectors(std::ssize(degrees_.cells()),
                             [degrees = degrees_[0], logs = log_propensities_[0]](
                                 std::ptrdiff_t i) { return degrees[i] * logs[i]; });
  }
  return power * raised - log_factorials_ -
         (1 - power) * (rounded_squares_ / 2 + rounded_edges_ * log_root_two_pi);
}

void WiderSbm::set_power(double power) {
  power_ = power;
  for (int relation = 0; relation < network_.relation_count(); ++relation) {
    for (const BlockClass kind : {BlockClass::between, BlockClass::within})
      laws_[relation][static_cast<int>(kind)] =
          likelihood_.law(hyperparameters_, relation, kind, power);
  }
}

void WiderSbm::set_learnt_values(std::span<const double> values) {
  values_.assign(values.begin(), values.end());
  hyperparameters_ = likelihood_.hyperparameters(values);
  set_power(power_);
}

Latents WiderSbm::latents() const {
  Latents all;
  if (likelihood_.corrects_degrees())
    all.log_propensities.assign(log_propensities_.cells().begin(), log_propensities_.cells().end());
  if (likelihood_.has_latent_counts()) all.counts = counts_;
  if (has_rounded_weights()) all.values = edge_values_;
  return all;
}

void WiderSbm::set_latents(const Latents& latents, const Partition& group_of) {
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    const Edge& edge = network_.edges()[i];
    if (likelihood_.has_latent_counts())
      counts_[i] = latents.counts.empty() ? 1 : latents.counts[i];
    if (rounded_edges_ > 0)
      edge_values_[i] = latents.values.empty() ? likelihood_.scale(edge.relation).value(edge.weight)
                                               : latents.values[i];
  }
  follow_edges();
  if (!likelihood_.corrects_degrees()) return;
  latents.log_propensities.empty() ? start_propensities(group_of)
                                   : set_log_propensities(latents.log_propensities);
}

void WiderSbm::start_propensities(const Partition& group_of) {
  const std::vector<int> sizes = group_sizes(group_of);
  const double prior_edges = 1 / std::pow(hyperparameters_(HyperRole::spread), 2);
  Grid<double> logs(channels(), network_.size());
  for (int along = 0; along < channels(); ++along) {
    std::vector<double> means(sizes.size());
    for (int node = 0; node < network_.size(); ++node) {
      logs[along][node] = std::log(prior_edges + degrees_[along][node]);
      means[group_of[node]] += logs[along][node] / sizes[group_of[node]];
    }
    for (int node = 0; node < network_.size(); ++node) logs[along][node] -= means[group_of[node]];
  }
  set_log_propensities(logs.cells());
}

void WiderSbm::set_log_propensities(std::span<const double> logs) {
  for_each_in_vectors(std::ssize(logs),
                      [given = logs.data(), own = log_propensities_[0], values = propensities_[0]](
                          std::ptrdiff_t i) { values[i] = inline_exp(own[i] = given[i]); });
}

}  // namespace pexsbm
