#include "core/prediction/predictor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/sampler/wider/conditional_chain.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {

DrawCounts::DrawCounts(const Network& network, const Likelihood& likelihood,
                       const PriorSettings& prior, int layer_count)
    : network_(network),
      likelihood_(likelihood),
      prior_(network.mode_count() == 2 ? prior.make(network) : prior.make(layer_count)),
      partition_(network.layers(), layer_count, network.mode_count()),
      sums_(NetworkLayout(network)) {
  if (!prior.kind().projective) {
    throw InputError("the " + prior.name +
                     " prior cannot predict: it is not projective, so a new node would change the "
                     "prior of the old ones; fit again with a hierarchical prior such as hdp");
  }
}

void DrawCounts::load(const DrawView& draw) {
  const std::size_t learnt = likelihood_.learnt().size();
  prior_->set_values(draw.prior_values.first(draw.prior_values.size() - learnt));
  partition_.assign(draw.groups, draw.subgroups);
  parameters_ = draw.parameters;
  if (parameters_ != nullptr) return;
  if (learnt > 0) at_learnt_ = likelihood_.at(draw.prior_values.last(learnt));
  const bool is_regrouped = counted_ != partition_.group_of();
  has_new_blocks_ = is_regrouped || learnt > 0;
  if (!is_regrouped) return;
  counted_ = partition_.group_of();
  sums_ = sum_blocks(network_, likelihood_, counted_, sums_.layout());
}

Predictor::Predictor(const Network& network, const std::vector<int>& new_layers)
    : network_(network) {
  for (const int layer : new_layers) {
    const auto found = std::find(layers_.begin(), layers_.end(), layer);
    kind_of_.push_back(static_cast<int>(found - layers_.begin()));
    if (found == layers_.end()) layers_.push_back(layer);
  }
  const int kinds = count_of(layers_);
  similarity_to_old_.assign(kinds, network.size());
  similarity_to_new_.assign(kinds, kinds);
  channels_.assign(network.channels().size(),
                   {{kinds, network.size()}, {kinds, kinds}, {}, {}, {}});
}

void Predictor::tabulate_blocks(const DrawCounts& draw) {
  const int groups = draw.partition().groups();
  for (ChannelSums& sums : channels_) sums.of_blocks.assign(groups + 1, groups + 1);
  weights_.resize(groups + 1);
  if (draw.parameters() != nullptr) return tabulate_wider_blocks(*draw.parameters());
  for (int channel = 0; channel < count_of(channels_); ++channel) {
    Grid<PairPrediction>& back = channels_[network_.channels()[channel].mirror].of_blocks;
    for (int h = 0; h <= groups; ++h) {
      for (int k = 0; k <= h; ++k) {
        const Block block = h < groups ? block_of(draw.sums(), channel, h, k)
                                       : Block{0, {}, network_.channels()[channel].relation};
        channels_[channel].of_blocks[h][k] =
            back[k][h] = {draw.likelihood().closed_forms()->probability(block),
                          draw.likelihood().closed_forms()->mean(block)};
      }
    }
    channels_[channel].of_two_new_groups = channels_[channel].of_blocks[groups][groups];
  }
}

// A new node's propensity is averaged over a few values, which shift from draw to draw so that they
// cover its prior evenly.
void Predictor::tabulate_wider_blocks(const ConditionalChain& parameters) {
  const WiderSbm& sbm = parameters.sbm();
  const auto propensities = [&](double step) {
    return spread_propensities(sbm, 3, std::fmod((draws_ + 0.5) * step, 1));
  };
  const std::vector<double> own = propensities(std::numbers::phi);
  const std::vector<double> other = propensities(std::numbers::sqrt2);
  const auto averaged = [&](const PairForecast& forecast, std::span<const double> far) {
    PairPrediction sum;
    for (const double first : own) {
      for (const double second : far)
        sum.add(1.0 / count_of(own) / count_of(far), forecast.at(first * second));
    }
    return sum;
  };
  for (int channel = 0; channel < count_of(channels_); ++channel) {
    ChannelSums& sums = channels_[channel];
    const int groups = parameters.groups();
    sums.of_two_new_groups = averaged(parameters.forecast_between_new_groups(channel), other);
    for (int h = 0; h <= groups; ++h) {
      for (int k = 0; k <= groups; ++k)
        sums.of_blocks[h][k] = averaged(parameters.forecast(channel, h, k), other);
    }
    if (!sbm.likelihood().corrects_degrees()) continue;
    sums.to_old_nodes.assign(network_.size(), groups + 1);
    const std::span<const double> far = sbm.propensities().row(sbm.channel(channel).mirror);
    for (int node = 0; node < network_.size(); ++node) {
      for (int h = 0; h <= groups; ++h)
        sums.to_old_nodes[node][h] = averaged(
            parameters.forecast(channel, h, parameters.partition()[node]), far.subspan(node, 1));
    }
  }
}

void Predictor::add_old_nodes(const DrawCounts& draw, int kind) {
  const PartitionState& partition = draw.partition();
  const FranchiseCounts franchise = partition.franchise_counts(layers_[kind]);
  draw.prior().weigh(partition, layers_[kind], franchise, weights_.data());
  for (int node = 0; node < partition.size(); ++node)
    similarity_to_old_[kind][node] += weights_[partition.group_of()[node]];
  for (ChannelSums& sums : channels_) {
    for (int node = 0; node < sums.to_old_nodes.rows(); ++node) {
      if (network_.mode_count() == 2 && network_.mode_of(node) == franchise.mode) continue;
      for (int h = 0; h <= partition.groups(); ++h)
        sums.with_old[kind][node].add(weights_[h], sums.to_old_nodes[node][h]);
    }
    if (!sums.to_old_nodes.empty()) continue;
    std::vector<PairPrediction> by_group(partition.groups());
    for (int k = 0; k < partition.groups(); ++k) {
      if (network_.mode_count() == 2 && partition.mode_of_group(k) == franchise.mode) continue;
      for (int h = 0; h <= partition.groups(); ++h)
        by_group[k].add(weights_[h], sums.of_blocks[h][k]);
    }
    for (int node = 0; node < partition.size(); ++node)
      sums.with_old[kind][node].add(1, by_group[partition.group_of()[node]]);
  }
}

// Two steps of the urn: every way to seat the first node, then the second given that.
void Predictor::add_pair(const DrawCounts& draw, int kind, int other_kind) {
  const PartitionState& partition = draw.partition();
  const Prior& prior = draw.prior();
  const int groups = partition.groups();
  const int layer = layers_[kind];
  const int other = layers_[other_kind];
  const int same = layer == other ? 1 : 0;

  const auto first_enters = [&](int from, int to, int opened, int new_groups) {
    FranchiseCounts franchise = partition.franchise_counts(other);
    franchise = {franchise.layer_nodes + same, franchise.layer_subgroups + same * opened,
                 franchise.subgroups + opened, franchise.groups + new_groups};
    prior.weigh(partition, other, franchise, weights_.data());
    for (int h = from; h < to; ++h) {
      const SeatWeights seat =
          prior.seat(partition.franchise_counts(layer), partition.group_counts(layer, h));
      const double first = opened == 1 ? seat.open : seat.join;
      if (first == 0) continue;
      const GroupCounts counts = partition.group_counts(other, h);
      const double together =
          prior
              .seat(franchise, {counts.group_nodes + 1, counts.group_subgroups + opened,
                                counts.nodes + same, counts.subgroups + same * opened})
              .total();
      similarity_to_new_[kind][other_kind] += first * together;
      if (network_.mode_count() == 2) continue;
      for (ChannelSums& sums : channels_) {
        PairPrediction& sum = sums.with_new[kind][other_kind];
        for (int k = 0; k <= groups; ++k)
          sum.add(first * (k == h ? together : weights_[k]), sums.of_blocks[h][k]);
        sum.add(first * new_groups * weights_[groups], sums.of_two_new_groups);
      }
    }
  };
  first_enters(0, groups, 0, 0);
  first_enters(0, groups, 1, 0);
  first_enters(groups, groups + 1, 1, 1);
}

// The two are seated independently.
void Predictor::add_pair_of_two_modes(const DrawCounts& draw, int kind, int other_kind) {
  const PartitionState& partition = draw.partition();
  std::vector<double> first(weights_.size());
  draw.prior().weigh(partition, layers_[kind], partition.franchise_counts(layers_[kind]),
                     first.data());
  draw.prior().weigh(partition, layers_[other_kind],
                     partition.franchise_counts(layers_[other_kind]), weights_.data());
  for (ChannelSums& sums : channels_) {
    for (int h = 0; h <= partition.groups(); ++h) {
      for (int k = 0; k <= partition.groups(); ++k)
        sums.with_new[kind][other_kind].add(first[h] * weights_[k], sums.of_blocks[h][k]);
    }
  }
}

void Predictor::add(const DrawCounts& draw) {
  if (draw.has_new_blocks() || draws_ == 0) tabulate_blocks(draw);
  const auto mode_of = [&](int kind) { return draw.partition().mode_of_layer(layers_[kind]); };
  for (int kind = 0; kind < count_of(layers_); ++kind) {
    add_old_nodes(draw, kind);
    for (int other = 0; other <= kind; ++other) {
      mode_of(kind) == mode_of(other) ? add_pair(draw, kind, other)
                                      : add_pair_of_two_modes(draw, kind, other);
    }
  }
  ++draws_;
}

Prediction Predictor::result() const {
  const int old_nodes = network_.size();
  const int new_nodes = count_of(kind_of_);
  const Grid<double> blank(count_of(channels_) * new_nodes, old_nodes + new_nodes);
  Prediction result{{new_nodes, blank.columns(), 1}, blank, blank};
  for (int row = 0; row < new_nodes; ++row) {
    for (int column = 0; column < blank.columns(); ++column) {
      if (column == old_nodes + row) continue;
      const int kind = kind_of_[row];
      const bool is_old = column < old_nodes;
      const int other = is_old ? 0 : kind_of_[column - old_nodes];
      result.similarity[row][column] =
          (is_old ? similarity_to_old_[kind][column]
                  : similarity_to_new_[std::max(kind, other)][std::min(kind, other)]) /
          draws_;
      for (int channel = 0; channel < count_of(channels_); ++channel) {
        const PairPrediction sums =
            is_old          ? channels_[channel].with_old[kind][column]
            : other <= kind ? channels_[channel].with_new[kind][other]
                            : channels_[network_.channels()[channel].mirror].with_new[other][kind];
        result.probability[channel * new_nodes + row][column] = sums.probability / draws_;
        result.mean[channel * new_nodes + row][column] = sums.mean / draws_;
      }
    }
  }
  return result;
}

}  // namespace pexsbm
