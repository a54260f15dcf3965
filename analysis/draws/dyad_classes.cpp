#include "analysis/draws/dyad_classes.hpp"

#include <cmath>

#include "core/numeric/special.hpp"
#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

struct Evaluated {
  DyadMoments moments;
  double density = 0;
  double ratio = 0;  ///< 1 / p(y | the other dyads)
  double weight = 0;
  int cell = 0;
  int draw = -1;
};

/// A sum of positive numbers. An outlier's density underflows, and its inverse overflows, so those
/// are summed as logarithms.
class WideSum {
 public:
  void add(double value, double its_log, double times) {
    if (value > 1e-250 && value < 1e250) {
      sum_ += times * value;
    } else {
      log_of_rest_ = log_add(log_of_rest_, its_log + std::log(times));
    }
  }
  double log() const { return log_add(std::log(sum_), log_of_rest_); }

 private:
  double sum_ = 0;
  double log_of_rest_ = -infinity;
};

class MomentTotals {
 public:
  void add(const Evaluated& value, double draws) {
    const DyadMoments& moments = value.moments;
    density_.add(value.density, moments.log_mean, draws);
    ratio_.add(value.ratio, -moments.log_left_out, draws);
    // Welford's update, since a large count's logarithms are far from 0.
    const double step = moments.mean_log - mean_log_;
    draws_ += draws;
    mean_log_ += step * draws / draws_;
    squares_ += draws * (moments.variance_log + step * (moments.mean_log - mean_log_));
  }
  DyadMoments result() const {
    return {density_.log() - std::log(draws_), mean_log_, squares_ / draws_,
            std::log(draws_) - ratio_.log()};
  }

 private:
  WideSum density_;
  WideSum ratio_;
  double mean_log_ = 0;
  double squares_ = 0;
  double draws_ = 0;
};

}  // namespace

DyadClass DyadClass::of(const Edge& pair, const Trace& trace, const Network& network) {
  const Edge ends = network.relations()[pair.relation].oriented(
      {trace.supernode_of()[pair.source], trace.supernode_of()[pair.target]});
  return {ends.source, ends.target, pair.weight, pair.relation};
}

std::vector<DyadMoments> posterior_moments(const Trace& trace, const SupernodeNetwork& network,
                                           const DrawLikelihoods& likelihoods,
                                           std::span<const DyadClass> classes,
                                           const Monitor& monitor, bool are_observed) {
  // Within a segment, the classes of one block and weight share an evaluation.
  std::vector<Evaluated> of_zeros(static_cast<std::size_t>(trace.slots()) * trace.slots());
  std::vector<Evaluated> of_others(std::size_t{1} << 13U);
  std::vector<MomentTotals> totals(classes.size());
  BlockReplay replay(trace, network);
  Steps steps(monitor, trace.draws());
  for_each_segment(
      trace, likelihoods, steps, [&](const Shift& shift) { replay.apply(shift); },
      [&](const Segment& segment) {
        for (std::size_t i = 0; i < classes.size(); ++i) {
          const double weight = classes[i].weight;
          const int h = replay.slots()[classes[i].a];
          const int k = replay.slots()[classes[i].b];
          const int cell =
              network.ways() == 2 || h < k ? h * trace.slots() + k : k * trace.slots() + h;
          Evaluated& value =
              weight == 0
                  ? of_zeros[cell]
                  : of_others[Hash().add(1.0 * cell).add(weight).value() % of_others.size()];
          if (value.draw != segment.first || value.cell != cell || value.weight != weight) {
            const Block block = replay.block(h, k);
            DyadMoments moments = segment.likelihood.closed_forms()->moments(block, weight);
            if (are_observed)
              moments.log_left_out = log_left_out(segment.likelihood, block, weight);
            value = {moments,
                     std::exp(moments.log_mean),
                     std::exp(-moments.log_left_out),
                     weight,
                     cell,
                     segment.first};
          }
          totals[i].add(value, segment.draws);
        }
      });
  std::vector<DyadMoments> moments;
  moments.reserve(totals.size());
  for (const MomentTotals& each : totals) moments.push_back(each.result());
  return moments;
}

}  // namespace pexsbm
