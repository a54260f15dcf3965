#include "core/sampler/wider/tied_weights.hpp"

#include <cmath>

#include "core/random/variates.hpp"

namespace pexsbm {
namespace {

/// How narrow the target is depends on the ties, so the size of a step is drawn too.
double step_of_any_size(Random& random) {
  const double size = std::pow(tuning::least_step_for_ties, random.uniform());
  return size * random.normal();
}

/// Proposed parameters for every block, and the log-likelihood that each would gain.
class TiedProposal {
 public:
  TiedProposal(const WiderSbm& sbm, const BlockDraws& blocks)
      : sbm_(sbm), cells_(sbm.channels() * blocks.groups(), blocks.groups()) {
    for_each([&](int channel, int h, int k, Cell& cell) { cell.now = blocks.row(channel, h)[k]; });
  }

  struct Cell {
    BlockParameters now;
    BlockParameters proposed;
    double gain = 0;
    double weight = 0;  ///< The last that was evaluated, and its own gain.
    double gain_of_weight = 0;
  };

  /// Calls `visit(channel, h, k, cell)` once for each block, and for some that are none.
  void for_each(const auto& visit) {
    for (int channel = 0; channel < sbm_.channels(); ++channel) {
      for (int h = 0; h < cells_.columns(); ++h) {
        const bool has_inside = sbm_.channel(channel).inner_pairs > 0;
        for (int k = 0; k < h + (has_inside ? 1 : 0); ++k)
          visit(channel, h, k, cells_[channel * cells_.columns() + h][k]);
      }
    }
  }

  void add_edges(const Partition& group_of) {
    const double* value = sbm_.edge_values().data();
    for (const Edge& edge : sbm_.network().edges()) {
      const int first = sbm_.network().first_channel(edge.relation);
      const int h = group_of[edge.source];
      const int k = group_of[edge.target];
      Cell& cell = h >= k ? cells_[first * cells_.columns() + h][k]
                          : cells_[sbm_.channel(first).mirror * cells_.columns() + k][h];
      const auto log_density = [&](const BlockParameters& block) {
        const double per_sd = std::sqrt(block.precision);
        if (!sbm_.likelihood().scale(edge.relation).is_rounded())
          return std::log(per_sd) - std::pow((*value - block.location) * per_sd, 2) / 2;
        const auto [lower, upper] = sbm_.interval(edge);
        return log_normal_mass((lower - block.location) * per_sd,
                               (upper - block.location) * per_sd);
      };
      if (std::exchange(cell.weight, edge.weight) != edge.weight)
        cell.gain_of_weight = log_density(cell.proposed) - log_density(cell.now);
      cell.gain += cell.gain_of_weight;
      ++value;
    }
  }

 private:
  const WiderSbm& sbm_;
  Grid<Cell> cells_;
};

void shift_each(WiderSbm& sbm, BlockDraws& blocks, const Partition& group_of, Random& random) {
  TiedProposal proposal(sbm, blocks);
  proposal.for_each([&](int channel, int h, int k, TiedProposal::Cell& cell) {
    cell.proposed = cell.now;
    if (cell.now.precision == 0) return;
    cell.proposed.location += step_of_any_size(random) / std::sqrt(cell.now.precision);
    const BlockLaw& prior = sbm.law(channel, class_of(h, k));
    cell.gain = prior.kappa * cell.now.precision / 2 *
                (std::pow(cell.now.location - prior.mean, 2) -
                 std::pow(cell.proposed.location - prior.mean, 2));
  });
  proposal.add_edges(group_of);
  proposal.for_each([&](int channel, int h, int k, const TiedProposal::Cell& cell) {
    if (cell.gain > -draw_exponential(random)) blocks.set(sbm, channel, h, k, cell.proposed);
  });
}

/// Values x become anchor + shift + factor (x - anchor), in the blocks and in their prior alike. So
/// only the hyperpriors enter the ratio beside the edges.
void stretch_all(WiderSbm& sbm, BlockDraws& blocks, const Partition& group_of, double factor,
                 double shift, Random& random) {
  const WiderLikelihood& likelihood = sbm.likelihood();
  const double anchor = *likelihood.value_of_ties();
  const auto moved = [&](double x) { return anchor + shift + factor * (x - anchor); };
  std::vector<double> values = sbm.learnt_values();
  double gain = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto& [parameter, role, kind] = likelihood.roles()[i];
    if (role != HyperRole::location && role != HyperRole::dispersion) continue;
    const double value = role == HyperRole::location ? moved(values[i]) : factor * values[i];
    if (!(value > parameter.lower && value < parameter.upper)) return;
    gain += parameter.prior.log_density(value) - parameter.prior.log_density(values[i]) +
            std::log(factor);
    values[i] = value;
  }
  TiedProposal proposal(sbm, blocks);
  proposal.for_each([&](int channel, int /*h*/, int /*k*/, TiedProposal::Cell& cell) {
    const double centre = likelihood.scale(sbm.channel(channel).relation).prior_mean();
    cell.proposed = {cell.now.rate, centre + moved(cell.now.location - centre),
                     cell.now.precision / (factor * factor)};
  });
  proposal.add_edges(group_of);
  proposal.for_each([&](int, int, int, const TiedProposal::Cell& cell) { gain += cell.gain; });
  if (!(gain > -draw_exponential(random))) return;
  sbm.set_learnt_values(values);
  proposal.for_each([&](int channel, int h, int k, const TiedProposal::Cell& cell) {
    if (cell.now.precision > 0) blocks.set(sbm, channel, h, k, cell.proposed);
  });
}

}  // namespace

void move_blocks_of_tied_weights(WiderSbm& sbm, BlockDraws& blocks, const Partition& group_of,
                                 int turn, bool learns, Random& random) {
  if (!learns || turn % 3 == 0) return shift_each(sbm, blocks, group_of, random);
  const double step = step_of_any_size(random);
  turn % 3 == 1 ? stretch_all(sbm, blocks, group_of, std::exp(step), 0, random)
                : stretch_all(sbm, blocks, group_of, 1,
                              step * sbm.hyperparameters()(HyperRole::dispersion), random);
}

}  // namespace pexsbm
