#pragma once

#include <memory>
#include <vector>

#include "core/likelihood/adapter.hpp"
#include "core/sampler/state/plain_sbm.hpp"

namespace pexsbm {

/// An edge statistic with the number of unobserved pairs, which is below 2^31.
template <class Edges>
struct Masked {
  Edges edges{};
  int unobserved = 0;

  Masked operator+(const Masked& other) const {
    return {edges + other.edges, unobserved + other.unobserved};
  }
  Masked operator-(const Masked& other) const {
    return {edges - other.edges, unobserved - other.unobserved};
  }
  Masked& operator+=(const Masked& other) { return *this = *this + other; }
  Masked& operator-=(const Masked& other) { return *this = *this - other; }
  bool operator==(const Masked&) const = default;
};

/// As PlainSbm, for any structure, and with parameters that may be learnt.
template <EdgeModel ItsModel>
class StructuredSbm : public NetworkLayout {
 public:
  using Model = ItsModel;
  using Statistic = Masked<typename Model::Statistic>;
  using Mass = Dyads;
  using Layout = NetworkLayout;
  static constexpr WeightDomain domain = Model::domain;
  static constexpr bool skips_empty_blocks = true;

  StructuredSbm(const LikelihoodAdapter<ItsModel>& likelihood, const Network& network)
      : NetworkLayout(network),
        likelihood_(likelihood),
        network_(network),
        models_(network.channels().size()) {
    use(likelihood);
  }

  const Network& network() const { return network_; }
  const Network& affinities() const { return network_; }
  const Model& model(int channel) const { return *models_[channel]; }
  static constexpr Mass mass(int /*channel*/, int /*node*/) { return 1; }

  template <class T>
  std::vector<T> one_for_each_channel() const {
    return std::vector<T>(channels());
  }

  double log_marginal(int channel, Dyads pairs, const Statistic& statistic,
                      BlockClass /*kind*/ = BlockClass::between) const {
    return models_[channel]->log_marginal(pairs - statistic.unobserved, statistic.edges);
  }

  template <class Action>
  auto with_marginal(int channel, const Action& action, double most_dyads = infinity) const {
    return with_quickest(
        *models_[channel],
        [&](const auto& marginal) {
          return action(OfObserved<std::decay_t<decltype(marginal)>>{marginal});
        },
        most_dyads);
  }

  double log_constant(double weight) const { return likelihood_.log_constant(weight); }

  auto batch_bounders() const requires HasBatchBounds<Model> {
    constexpr int most_channels = 16;  // Each takes a quarter of a megabyte.
    std::vector<decltype(models_[0]->batch_bounder(1))> all;
    if (has_two_modes() || !network_.unobserved().empty() || !likelihood_.learnt().empty() ||
        channels() > most_channels)
      return all;
    for (int index = 0; index < channels(); ++index)
      all.push_back(models_[index]->batch_bounder(network_.size(),
                                                  {channels(), channel(index).mirror != index}));
    return all;
  }

  template <class Visit>
  void for_each_end(int node, int channel, const Visit& visit) const {
    const auto ends = network_.edges_by_node().ends(node, channel);
    const auto weights = network_.edges_by_node().weights(node, channel);
    for (std::size_t i = 0; i < ends.size(); ++i)
      visit(
          ends[i],
          Statistic{models_[channel]->statistic(domain == WeightDomain::binary ? 1 : weights[i])});
    for (const int end : network_.unobserved_by_node().ends(node, channel))
      visit(end, Statistic{{}, 1});
  }

  template <class Visit>
  void for_each_pair(const Visit& visit) const {
    for (const Edge& edge : network_.edges()) {
      const int channel = network_.first_channel(edge.relation);
      visit(edge, channel, Statistic{models_[channel]->statistic(edge.weight)});
    }
    for (const Edge& pair : network_.unobserved())
      visit(pair, network_.first_channel(pair.relation), Statistic{{}, 1});
  }

  static const auto& edges(const Statistic& statistic) { return statistic.edges; }
  static int unobserved(const Statistic& statistic) { return statistic.unobserved; }
  static Dyads key(const Statistic& statistic) {
    return statistic.unobserved == 0 ? PlainSbm<Model>::key(statistic.edges) : -1;
  }

  /// As it was given, without the values that have been learnt since.
  const Likelihood& likelihood() const { return likelihood_; }
  const std::vector<double>& learnt_values() const { return values_; }

  void set_learnt_values(std::span<const double> values) {
    if (std::equal(values.begin(), values.end(), values_.begin(), values_.end())) return;
    values_.assign(values.begin(), values.end());
    at_learnt_ = likelihood_.tabled_at(values, network_.size());
    use(static_cast<const LikelihoodAdapter<Model>&>(*at_learnt_));
  }

  Block block(int channel, Dyads pairs, const Statistic& statistic) const {
    return {static_cast<double>(pairs - statistic.unobserved), as_stats(statistic.edges),
            this->channel(channel).relation};
  }

 private:
  template <class Marginal>
  struct OfObserved {
    /// A small one is copied, so that it can stay in registers.
    std::conditional_t<std::is_trivially_copyable_v<Marginal>, Marginal, const Marginal&> marginal;

    double log_marginal(Dyads pairs, const Statistic& statistic) const {
      return marginal.log_marginal(pairs - statistic.unobserved, statistic.edges);
    }
  };

  void use(const LikelihoodAdapter<Model>& likelihood) {
    for (int index = 0; index < channels(); ++index)
      models_[index] = &likelihood.model(channel(index).relation);
  }

  const LikelihoodAdapter<Model>& likelihood_;
  const Network& network_;
  std::vector<const Model*> models_;  ///< By channel.
  std::vector<double> values_;
  std::unique_ptr<Likelihood> at_learnt_;
};

}  // namespace pexsbm
