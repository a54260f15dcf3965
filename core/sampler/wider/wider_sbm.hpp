#pragma once

#include <array>

#include "core/likelihood/wider/wider_likelihood.hpp"
#include "core/numeric/special.hpp"
#include "core/numeric/vector_kernel.hpp"
#include "core/sampler/scoring/marginal_row.hpp"
#include "core/sampler/wider/latents.hpp"

namespace pexsbm {

/// The mass of a group in one channel: the sums of its nodes' propensities along the channel and
/// along its mirror, and of their products.
struct PropensitySums {
  double along = 0;
  double back = 0;
  double products = 0;

  PropensitySums operator+(const PropensitySums& other) const {
    return {along + other.along, back + other.back, products + other.products};
  }
  PropensitySums operator-(const PropensitySums& other) const {
    return {along - other.along, back - other.back, products - other.products};
  }
  PropensitySums& operator+=(const PropensitySums& other) { return *this = *this + other; }
  PropensitySums& operator-=(const PropensitySums& other) { return *this = *this - other; }
};

inline double pairs_between(const PropensitySums& from, const PropensitySums& to) {
  return from.along * to.back;
}
inline double pairs_inside(Channel channel, const PropensitySums& mass) {
  return (mass.along * mass.back - mass.products) * channel.inner_pairs / 2;
}

/// As StructuredSbm, for a wider model. It holds one chain's hyperparameters and latent variables,
/// and its log marginals are given those.
///
/// A power raises the likelihood given the blocks' parameters, which keeps every prior conjugate.
/// The latent variables of the edges keep their base measure: 1 / count! for a count, and for a
/// value the standard normal density to the remaining power, without which the target could be
/// improper.
class WiderSbm : public NetworkLayout {
 public:
  using Statistic = WiderSums;
  using Mass = PropensitySums;
  using Layout = NetworkLayout;
  static constexpr WeightDomain domain = WeightDomain::real;

  WiderSbm(const WiderLikelihood& likelihood, const Network& network);

  const Network& network() const { return network_; }
  const Network& affinities() const {
    return likelihood_.affinities() != nullptr ? *likelihood_.affinities() : network_;
  }
  const WiderLikelihood& likelihood() const { return likelihood_; }
  template <class T>
  std::vector<T> one_for_each_channel() const {
    return std::vector<T>(channels());
  }

  const BlockLaw& law(int channel, BlockClass kind) const {
    return laws_[this->channel(channel).relation][static_cast<int>(kind)];
  }
  /// Rows of blocks lie between groups.
  const BlockLaw& model(int channel) const { return law(channel, BlockClass::between); }
  double log_marginal(int channel, double pairs, const WiderSums& sums,
                      BlockClass kind = BlockClass::between) const {
    return law(channel, kind).log_marginal(pairs, sums);
  }
  template <class Action>
  auto with_marginal(int channel, const Action& action, double /*most_dyads*/ = infinity) const {
    return action(model(channel));
  }
  /// The terms of the log-likelihood that no partition changes, at any power.
  double log_constant(double power) const;
  /// Those of them that depend on the size of a negative binomial law, at a power of 1.
  double log_constant_of_size(double size) const;

  Mass mass(int channel, int node) const {
    const double along = propensities_[channel][node];
    const double back = propensities_[this->channel(channel).mirror][node];
    return {along, back, along * back};
  }
  /// Adds each of the node's edges to `sums_at(other_end)`.
  template <class SumsAt>
  [[gnu::always_inline]] void add_edges(int node, int channel, const SumsAt& sums_at) const {
    const std::span<const int> ends = network_.edges_by_node().ends(node, channel);
    const int* const edges = edge_of_end_.data() + network_.edges_by_node().position(node, channel);
    with_adder([&](const auto& add) {
      for (std::size_t i = 0; i < ends.size(); ++i) add(edges[i], sums_at(ends[i]));
    });
  }
  /// The same with its unobserved pairs.
  template <class SumsAt>
  void add_ends(int node, int channel, const SumsAt& sums_at) const {
    add_edges(node, channel, sums_at);
    for (const int end : network_.unobserved_by_node().ends(node, channel))
      sums_at(end).unobserved += exposure(channel, node, end);
  }
  /// As `BlockSums::add_all` asks.
  template <class Cell>
  void add_pairs(const int* group_of, const Cell& cell) const {
    for (int relation = 0, index = 0; relation < network_.relation_count(); ++relation) {
      const int along = network_.first_channel(relation);
      with_adder([&](const auto& add) {
        for (const Edge& edge : network_.edges(relation))
          add(index++, cell(along, group_of[edge.source], group_of[edge.target]));
      });
      for (const Edge& pair : network_.unobserved(relation))
        cell(along, group_of[pair.source], group_of[pair.target]).unobserved +=
            exposure(along, pair.source, pair.target);
    }
  }

  /// What one of the network's edges adds to its block.
  WiderSums sums_of_edge(int index) const {
    WiderSums sums;
    with_adder([&](const auto& add) { add(index, sums); });
    return sums;
  }
  std::span<const double> edge_values() const { return edge_values_; }
  bool has_rounded_weights() const { return rounded_edges_ > 0; }
  /// Of the values of one of the network's own edges, if its weight is rounded.
  std::pair<double, double> interval(const Edge& edge) const {
    return intervals_[&edge - network_.edges().data()];
  }
  double exposure(int channel, int node, int end) const {
    return propensities_[channel][node] * propensities_[this->channel(channel).mirror][end];
  }
  /// These three have a row for each channel and a column for each node.
  const Grid<double>& propensities() const { return propensities_; }
  const Grid<double>& log_propensities() const { return log_propensities_; }
  /// The sums of the counts of its edges, if degrees are corrected.
  const Grid<double>& degrees() const { return degrees_; }
  double power() const { return power_; }
  const std::vector<double>& learnt_values() const { return values_; }
  const Hyperparameters& hyperparameters() const { return hyperparameters_; }
  Latents latents() const;

  // After any of these, the block sums must be counted again.
  void set_power(double power);
  void set_learnt_values(std::span<const double> values);
  /// Propensities that are left out start from the degrees, relative to those of the node's group.
  void set_latents(const Latents& latents, const Partition& group_of);
  /// `propensity` must be `inline_exp(log_propensity)`.
  void set_propensity(int channel, int node, double log_propensity, double propensity) {
    log_propensities_[channel][node] = log_propensity;
    propensities_[channel][node] = propensity;
  }
  void set_log_propensities(std::span<const double> logs);
  /// `change(counts, values)` may change those, which are in the order of the edges.
  void change_edges(const auto& change) {
    change(counts_.data(), edge_values_.data());
    follow_edges();
  }

 private:
  /// Calls `action(add)`, where `add(edge, sums)` adds only what the model has.
  template <class Action>
  [[gnu::always_inline]] void with_adder(const Action& action) const {
    const double* const counts = counts_.data();
    const auto add_count = [counts](int edge, WiderSums& sums) {
      const double count = counts[edge];
      sums.count += count;
      sums.edges += 1;
    };
    if (edge_values_.empty()) return action(add_count);
    action([add_count, values = edge_values_.data()](int edge, WiderSums& sums) {
      const double value = values[edge];
      add_count(edge, sums);
      sums.sum += value;
      sums.squares += value * value;
    });
  }

  void follow_edges();
  void start_propensities(const Partition& group_of);

  const WiderLikelihood& likelihood_;
  const Network& network_;
  double power_ = 1;
  std::vector<double> values_;
  Hyperparameters hyperparameters_;
  std::vector<std::array<BlockLaw, 2>> laws_;  ///< By relation and class.
  Grid<double> log_propensities_;
  Grid<double> propensities_;
  Grid<double> degrees_;
  std::vector<int> edge_of_end_;
  std::vector<double> counts_;  ///< These three are by edge.
  std::vector<double> edge_values_;
  std::vector<std::pair<double, double>> intervals_;
  std::vector<double> distinct_values_;  ///< Under a negative binomial law.
  std::vector<double> ties_;             ///< How many edges have each.
  double fixed_constant_ = 0;            ///< The part of `log_constant` that the data alone decide.
  double log_factorials_ = 0;            ///< Of the counts.
  double rounded_edges_ = 0;
  double rounded_squares_ = 0;  ///< Of those edges' values.
};

template <>
class MarginalRow<WiderSbm> {
 public:
  auto operator()(const BlockLaw& law, const BlockLaw& /*marginal*/, std::ptrdiff_t count,
                  const auto& block) {
    row_.fill(static_cast<int>(count), law.values != ValueLaw::none, block);
    if (std::ssize(values_) < count + widest_vector) values_.resize(count + widest_vector);
    law.log_marginals(row_, values_.data());
    return [values = values_.data()](std::ptrdiff_t i) { return values[i]; };
  }

 private:
  BlockRow row_;
  AlignedVector<double> values_;
};

}  // namespace pexsbm
