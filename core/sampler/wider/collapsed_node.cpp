#include "core/sampler/wider/collapsed_node.hpp"

#include <cmath>

#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

WiderSums at_propensity(WiderSums sums, double propensity) {
  sums.unobserved *= propensity;
  return sums;
}

}  // namespace

CollapsedNode::CollapsedNode(Blocks<WiderSbm>& blocks)
    : blocks_(blocks), sbm_(blocks.sbm()), logs_(sbm_.channels()), propensities_(sbm_.channels()) {}

void CollapsedNode::begin_sweep() {
  if (sbm_.likelihood().corrects_degrees()) find_mean_degrees(sbm_, mean_degrees_);
}

void CollapsedNode::focus(int node, int own, int groups) {
  node_ = node;
  own_ = own;
  groups_ = groups;
  to_groups_.assign(sbm_.channels(), groups + 1);
  if (cells_.columns() <= groups) cells_.assign(sbm_.channels(), 2 * groups);
  for (int channel = 0; channel < sbm_.channels(); ++channel)
    blocks_.add_to_groups(channel, node, to_groups_[channel]);
}

void CollapsedNode::list_cells(int group) {
  const SumsOf<WiderSbm>& sums = blocks_.sums();
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    const int mirror = sums.mirror(channel);
    const PropensitySums of_node = sbm_.mass(channel, node_);
    const auto mass = [&, all = sums.masses(channel)](int k) {
      return k == own_ ? all[k] - of_node : all[k];
    };
    const PropensitySums of_group = mass(group);
    const WiderSums* const row = sums.row(channel, group);
    const WiderSums* const along = to_groups_[channel];
    const double per_unit = 1 / of_node.along;
    Cell* const cells = cells_[channel];
    for (int k = 0; k <= groups_; ++k) {
      const double far = sums.meet(own_, k) && k < groups_ ? mass(k).back : 0;
      cells[k] = {of_group.along * far, group == own_ ? row[k] - along[k] : row[k], far,
                  at_propensity(along[k], per_unit)};
    }
    if (group != own_) cells[own_].sums = row[own_] - to_groups_[mirror][group];
    const int keeper = std::min(channel, mirror);
    Cell& inside = cells[group];
    inside.pairs = pairs_inside(sbm_.channel(keeper), of_group);
    inside.sums = sums.row(keeper, group)[group];
    if (group == own_) inside.sums = inside.sums - along[group];
    if (group == own_ && mirror != channel) inside.sums = inside.sums - to_groups_[mirror][group];
  }
}

double CollapsedNode::expected_degree(int channel, int group) const {
  double sum = 0;
  for (int k = 0; k < groups_; ++k) {
    const Cell& cell = cells_[channel][k];
    const BlockLaw& law = sbm_.law(channel, class_of(group, k));
    const double exposure = std::max(cell.pairs - cell.sums.unobserved, 0.0);
    sum += (law.a + law.power * cell.sums.count) / (law.b + law.power * exposure) *
           (cell.node_pairs - cell.node_sums.unobserved);
  }
  return sbm_.power() * std::max(sum, 0.0);
}

double CollapsedNode::gain_of_blocks(int group) {
  const auto with_node = [&](int channel, int k, double pairs, const WiderSums& sums) {
    const Cell& cell = cells_[channel][k];
    return std::pair(pairs + propensities_[channel] * cell.node_pairs,
                     sums + at_propensity(cell.node_sums, propensities_[channel]));
  };
  double gain = 0;
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    const Cell* const cells = cells_[channel];
    const BlockLaw& between = sbm_.model(channel);
    // Each block without the node, and then with it.
    const auto row = row_(between, between, 2 * std::ptrdiff_t{groups_}, [&](int i) {
      const Cell& cell = cells[i / 2];
      return i % 2 == 0 ? std::pair(cell.pairs, cell.sums)
                        : with_node(channel, i / 2, cell.pairs, cell.sums);
    });
    for (std::ptrdiff_t k = 0; k < groups_; ++k)
      gain += k == group ? 0 : row(2 * k + 1) - row(2 * k);
    const Channel kind = sbm_.channel(channel);
    if (kind.inner_pairs == 0 || group == groups_) continue;
    std::array both{std::pair(cells[group].pairs, cells[group].sums),
                    with_node(channel, group, cells[group].pairs, cells[group].sums)};
    if (kind.mirror != channel)
      both[1] = with_node(kind.mirror, group, both[1].first, both[1].second);
    const BlockLaw& within = sbm_.law(channel, BlockClass::within);
    const auto inside = row_(within, within, 2, [&](int i) { return both[i]; });
    gain += inside(1) - inside(0);
  }
  return gain;
}

PathWeight CollapsedNode::weigh(int group, Random* random) {
  list_cells(group);
  PathWeight path;
  if (!sbm_.likelihood().corrects_degrees()) {
    std::ranges::fill(propensities_, 1.0);
    return {gain_of_blocks(group), 0, 0};
  }
  const PropensityLaw law = sbm_.hyperparameters().propensity_law();
  for (int channel = 0; channel < sbm_.channels(); ++channel) {
    const double degree = sbm_.power() * sbm_.degrees()[channel][node_];
    const GammaApproximation gamma(sbm_.hyperparameters()(HyperRole::spread), degree,
                                   mean_degrees_[channel]);
    const double shape = gamma.shape + degree;
    const double rate = gamma.rate + expected_degree(channel, group);
    double& x = logs_[channel];
    if (random == nullptr) {
      x = sbm_.log_propensities()[channel][node_];
    } else if (random->uniform() < tuning::share_of_propensities_from_prior) {
      x = law.from_normal(random->normal());
    } else {
      x = std::log(draw_gamma(shape, *random) / rate);
    }
    propensities_[channel] = inline_exp(x);
    const double of_prior = law.log_density(x);
    const double of_gamma =
        shape * (x + std::log(rate)) - rate * propensities_[channel] - inline_log_gamma(shape);
    path.likelihood += degree * x;
    path.prior += of_prior;
    path.proposal += log_add(std::log(tuning::share_of_propensities_from_prior) + of_prior,
                             std::log(1 - tuning::share_of_propensities_from_prior) + of_gamma);
  }
  path.likelihood += gain_of_blocks(group);
  return path;
}

PathWeight CollapsedNode::as_it_is() { return weigh(own_, nullptr); }

PathWeight CollapsedNode::proposed_in(int group, Random& random) { return weigh(group, &random); }

void CollapsedNode::take_proposed_propensities() {
  if (!sbm_.likelihood().corrects_degrees()) return;
  blocks_.change_node(node_, [&] {
    for (int channel = 0; channel < sbm_.channels(); ++channel)
      sbm_.set_propensity(channel, node_, logs_[channel], propensities_[channel]);
  });
}

}  // namespace pexsbm
