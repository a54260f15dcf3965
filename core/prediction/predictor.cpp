#include "core/prediction/predictor.hpp"

#include <algorithm>

#include "core/model/errors.hpp"

namespace pexsbm {

DrawCounts::DrawCounts(const Network& network, const Likelihood& likelihood,
                       const PriorSettings& prior, int layer_count)
    : network_(network),
      likelihood_(likelihood),
      prior_(prior.make(layer_count)),
      seating_(network.layers(), layer_count) {
  if (!prior.kind().projective) {
    throw InputError("the " + prior.name +
                     " prior cannot predict: it is not projective, so a new node would change the "
                     "prior of the old ones; fit again with a hierarchical prior such as hdp");
  }
}

void DrawCounts::load(const DrawView& draw) {
  prior_->set_values(draw.prior_values);
  seating_.assign(draw.groups, draw.subgroups);
  regrouped_ = counted_ != seating_.group_of();
  if (!regrouped_) return;
  counted_ = seating_.group_of();
  blocks_ = count_blocks(network_, likelihood_, counted_);
}

Predictor::Predictor(int old_nodes, const std::vector<int>& new_layers) {
  for (const int layer : new_layers) {
    const auto found = std::find(layers_.begin(), layers_.end(), layer);
    kind_of_.push_back(static_cast<int>(found - layers_.begin()));
    if (found == layers_.end()) layers_.push_back(layer);
  }
  with_old_.assign(count_of(layers_), old_nodes);
  with_new_.assign(count_of(layers_), count_of(layers_));
}

void Predictor::tabulate_blocks(const DrawCounts& draw) {
  const int groups = draw.seating().groups();
  of_blocks_.assign(groups + 1, groups + 1);
  for (int h = 0; h <= groups; ++h) {
    for (int k = 0; k <= h; ++k) {
      const Block block = h < groups ? draw.blocks()[h][k] : Block{};
      of_blocks_[h][k] = of_blocks_[k][h] = {
          h == k ? 1.0 : 0.0, draw.likelihood().probability(block), draw.likelihood().mean(block)};
    }
  }
  weights_.resize(groups + 1);
}

void Predictor::add_old_nodes(const DrawCounts& draw, int kind) {
  const Seating& seating = draw.seating();
  draw.prior().weigh(seating, layers_[kind], seating.crowd(layers_[kind]), weights_.data());
  std::vector<Sums> by_group(seating.groups());
  for (int k = 0; k < seating.groups(); ++k) {
    by_group[k].similarity = weights_[k];
    for (int h = 0; h <= seating.groups(); ++h) {
      by_group[k].probability += weights_[h] * of_blocks_[k][h].probability;
      by_group[k].mean += weights_[h] * of_blocks_[k][h].mean;
    }
  }
  for (int node = 0; node < seating.size(); ++node) {
    const Sums& term = by_group[seating.group_of()[node]];
    Sums& sums = with_old_[kind][node];
    sums = {sums.similarity + term.similarity, sums.probability + term.probability,
            sums.mean + term.mean};
  }
}

// Two steps of the urn: every way to seat the first node, then the second given that.
void Predictor::add_pair(const DrawCounts& draw, int kind, int other_kind) {
  const Seating& seating = draw.seating();
  const Prior& prior = draw.prior();
  const int groups = seating.groups();
  const int layer = layers_[kind];
  const int other = layers_[other_kind];
  const int same = layer == other ? 1 : 0;
  Sums& sums = with_new_[kind][other_kind];

  const auto first_enters = [&](int from, int to, int opened, int founded) {
    Crowd crowd = seating.crowd(other);
    crowd = {crowd.layer_nodes + same, crowd.layer_subgroups + same * opened,
             crowd.subgroups + opened, crowd.groups + founded};
    prior.weigh(seating, other, crowd, weights_.data());
    for (int h = from; h < to; ++h) {
      const SeatWeights seat = prior.seat(seating.crowd(layer), seating.cell(layer, h));
      const double first = opened == 1 ? seat.open : seat.join;
      if (first == 0) continue;
      const Cell cell = seating.cell(other, h);
      const double together = prior
                                  .seat(crowd, {cell.group_nodes + 1, cell.group_subgroups + opened,
                                                cell.nodes + same, cell.subgroups + same * opened})
                                  .total();
      sums.similarity += first * together;
      for (int k = 0; k <= groups; ++k) {
        // After a new group, a second new one has a block like the first's own.
        const double second = k != h ? weights_[k] : together + founded * weights_[k];
        sums.probability += first * second * of_blocks_[h][k].probability;
        sums.mean += first * second * of_blocks_[h][k].mean;
      }
    }
  };
  first_enters(0, groups, 0, 0);
  first_enters(0, groups, 1, 0);
  first_enters(groups, groups + 1, 1, 1);
}

void Predictor::add(const DrawCounts& draw) {
  if (draw.regrouped() || draws_ == 0) tabulate_blocks(draw);
  for (int kind = 0; kind < count_of(layers_); ++kind) {
    add_old_nodes(draw, kind);
    for (int other = 0; other <= kind; ++other) add_pair(draw, kind, other);
  }
  ++draws_;
}

Prediction Predictor::result() const {
  const int old_nodes = with_old_.columns();
  const Grid<double> blank(count_of(kind_of_), old_nodes + count_of(kind_of_));
  Prediction result{blank, blank, blank};
  for (int row = 0; row < blank.rows(); ++row) {
    for (int column = 0; column < blank.columns(); ++column) {
      const int kind = kind_of_[row];
      const int other = column < old_nodes ? 0 : kind_of_[column - old_nodes];
      Sums sums = column < old_nodes ? with_old_[kind][column]
                                     : with_new_[std::max(kind, other)][std::min(kind, other)];
      if (column == old_nodes + row) sums = {draws_, 0, 0};
      result.similarity[row][column] = sums.similarity / draws_;
      result.probability[row][column] = sums.probability / draws_;
      result.mean[row][column] = sums.mean / draws_;
    }
  }
  return result;
}

}  // namespace pexsbm
