#include "core/sampler/wider/block_prior.hpp"

#include <cmath>

namespace pexsbm {

void BlockPriorUpdate::list(const Blocks<WiderSbm>& blocks, int groups, ModelPart part) {
  const SumsOf<WiderSbm>& sums = blocks.sums();
  const Network& network = blocks.network();
  // Under a hurdle, a block without an edge has no value.
  const bool needs_edges = part == ModelPart::values && blocks.sbm().likelihood().has_hurdle();
  rows_.resize(network.relation_count());
  with_edges_ = {};
  cells_.resize(2 * static_cast<std::size_t>(groups) * groups);
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const int first = network.first_channel(relation);
    for (const BlockClass kind : {BlockClass::between, BlockClass::within}) {
      const bool is_within = kind == BlockClass::within;
      int count = 0;
      int with_edges = 0;
      // Blocks without a pair are listed too, and add nothing.
      for (int channel = first; channel <= sums.mirror(first); ++channel) {
        for (int h = 0; h < groups; ++h) {
          const WiderSums* const row = sums.row(channel, h);
          for (int k = is_within ? h : 0; k < (is_within ? h + 1 : h); ++k) {
            cells_[count] = {channel, h, k};
            with_edges += row[k].edges > 0 ? 1 : 0;
            count += !needs_edges || row[k].edges > 0 ? 1 : 0;
          }
        }
      }
      with_edges_[static_cast<int>(kind)] += with_edges;
      rows_[relation][static_cast<int>(kind)].fill(count, part == ModelPart::values, [&](int i) {
        const auto [channel, h, k] = cells_[i];
        return std::pair(sums.pairs(channel, h, k), sums.row(channel, h)[k]);
      });
    }
  }
}

double BlockPriorUpdate::log_marginal(const WiderSbm& sbm, const Hyperparameters& values,
                                      ModelPart part, std::optional<BlockClass> only,
                                      double power) const {
  double sum = 0;
  for (int relation = 0; relation < count_of(rows_); ++relation) {
    for (const BlockClass kind : {BlockClass::between, BlockClass::within}) {
      const BlockRow& row = rows_[relation][static_cast<int>(kind)];
      if (only.value_or(kind) != kind || row.size() == 0) continue;
      const BlockLaw law = sbm.likelihood().law(values, relation, kind, power);
      sum += part == ModelPart::counts ? law.log_marginal_of_counts(row)
                                       : law.log_marginal_of_values(row);
    }
  }
  return sum;
}

void BlockPriorUpdate::resample(WiderSbm& sbm, int index, Random& random) const {
  const std::vector<LearntRole>& roles = sbm.likelihood().roles();
  const LearntRole& own = roles[index];
  std::vector<double> values = sbm.learnt_values();
  // The blocks tell a / b far better than either, so a learnt b moves in proportion to a.
  const auto partner = std::ranges::find_if(roles, [&](const LearntRole& other) {
    return own.role == HyperRole::a && other.role == HyperRole::b && other.kind == own.kind;
  });
  const double ratio = partner == roles.end() ? 0 : values[partner - roles.begin()] / values[index];
  const bool is_size = own.role == HyperRole::dispersion &&
                       sbm.likelihood().value_law() == ValueLaw::negative_binomial;
  const auto set = [&](double value) {
    values[index] = value;
    if (ratio > 0) values[partner - roles.begin()] = ratio * value;
  };
  const auto log_likelihood = [&](double value) {
    set(value);
    double sum = is_size ? sbm.power() * sbm.log_constant_of_size(1 / value) : 0;
    if (ratio > 0) {
      const LearntParameter& b = partner->parameter;
      if (!(ratio * value > b.lower && ratio * value < b.upper)) return -infinity;
      sum += b.prior.log_density(ratio * value) + std::log(value);
    }
    return sum + log_marginal(sbm, sbm.likelihood().hyperparameters(values), part_of(own.role),
                              own.kind, sbm.power());
  };
  // Each block with an edge is about one observation of the value.
  const double seen =
      own.kind ? with_edges_[static_cast<int>(*own.kind)] : with_edges_[0] + with_edges_[1];
  set(own.parameter.resample(values[index], 6 / std::sqrt(seen + 1), log_likelihood, random));
  sbm.set_learnt_values(values);
}

void BlockPriorUpdate::operator()(Blocks<WiderSbm>& blocks, int groups, int turn, Random& random) {
  const std::vector<LearntRole>& roles = blocks.sbm().likelihood().roles();
  for (const ModelPart part : {ModelPart::counts, ModelPart::values}) {
    const auto is_of_part = [&](const LearntRole& each) { return part_of(each.role) == part; };
    const auto count = static_cast<int>(std::ranges::count_if(roles, is_of_part));
    if (count == 0) continue;
    const auto first = static_cast<int>(std::ranges::find_if(roles, is_of_part) - roles.begin());
    list(blocks, groups, part);
    resample(blocks.sbm(), first + turn % count, random);
  }
}

double BlockPriorUpdate::log_likelihood(const Blocks<WiderSbm>& blocks, int groups, double power) {
  double sum = blocks.sbm().log_constant(power);
  for (const ModelPart part : {ModelPart::counts, ModelPart::values}) {
    list(blocks, groups, part);
    sum += log_marginal(blocks.sbm(), blocks.sbm().hyperparameters(), part, {}, power);
  }
  return sum;
}

}  // namespace pexsbm
