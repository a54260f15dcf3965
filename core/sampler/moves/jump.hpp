#pragma once

// Two Metropolis-Hastings independence samplers (Tierney, 1994), with omega as in path_weight.hpp.
//
// A jump proposes a whole partition from a MixtureProposal, so it can pass between modes in one
// step. Its acceptance ratio is omega(z', w') / omega(z, w), where q is the mixture's probability.
//
// A subgroup redraw keeps z and proposes w' sequentially. Its ratio is prod_i s_i' / prod_i s_i.

#include <utility>

#include "core/prior/sequential_counts.hpp"
#include "core/sampler/moves/mixture_proposal.hpp"
#include "core/sampler/moves/path_weight.hpp"
#include "core/sampler/state/configuration.hpp"

namespace pexsbm {

template <class Sbm, class Ratio>
class Jump {
 public:
  explicit Jump(Configuration<Sbm>& configuration)
      : configuration_(configuration),
        partition_(configuration.partition()),
        sums_(configuration.blocks().sbm()),
        counts_(partition_) {}

  /// Returns how many of the proposals were accepted.
  int operator()(const MixtureProposal& mixture, int proposals, Random& random) {
    // The mixture is cut down to a subset of its components, drawn independently of the state.
    constexpr int most = tuning::most_components_at_once;
    const int stride = (count_of(mixture) + most - 1) / most;
    const auto sample = std::span(mixture).subspan(random.below(stride));
    const int components = (count_of(sample) + stride - 1) / std::max(stride, 1);
    const double probability =
        log_probability(sample, stride, partition_.group_of(), partition_.groups());
    if (probability == -infinity) return 0;  // The reverse move is impossible.
    double current = Ratio::log_weight({log_likelihood(partition_.group_of(), partition_.groups()),
                                        current_log_prior(), probability});
    int accepted = 0;
    for (int i = 0; i < proposals; ++i) {
      const MixtureComponent& component =
          sample[static_cast<std::size_t>(stride) * random.below(components)];
      PathWeight path = propose(component, random);
      const double threshold = current + std::log(random.uniform());
      // So far q counts one component. The others can only lower omega, so this test is safe.
      if (Ratio::log_weight(path) <= threshold) continue;
      path.proposal = log_probability(sample, stride, proposed_, component.groups());
      if (Ratio::log_weight(path) <= threshold) continue;
      current = Ratio::log_weight(path);
      configuration_.reseat(proposed_, opens_, random);
      ++accepted;
    }
    return accepted;
  }

  /// Moves of single nodes change the number of large subgroups slowly, which would also slow the
  /// hyperparameters that depend on it.
  void redraw_subgroups(Random& random) {
    proposed_ = partition_.group_of();
    const double current = Ratio::log_weight({0, current_log_prior(), 0});
    const double proposal = Ratio::log_weight({0, draw_subgroups(partition_.groups(), random), 0});
    if (proposal > current + std::log(random.uniform()))
      configuration_.reseat(proposed_, opens_, random);
  }

  /// As in Chain, by importance sampling.
  double log_mass_near(const MixtureComponent& component, int draws, Random& random) {
    double sum = no_weight;
    for (int i = 0; i < draws; ++i)
      sum = log_add(sum, ExactRatio::log_weight(propose(component, random)));
    return sum - std::log(draws);
  }

 private:
  PathWeight propose(const MixtureComponent& component, Random& random) {
    const double probability = component.draw(random, proposed_);
    const double likelihood =
        probability == -infinity ? -infinity : log_likelihood(proposed_, component.groups());
    if (likelihood == -infinity) return {no_weight, no_weight, 0};
    return {likelihood, draw_subgroups(component.groups(), random), probability};
  }

  /// Draws which nodes open a subgroup in the proposed partition, and returns log prod_i s_i.
  double draw_subgroups(int groups, Random& random) {
    opens_.resize(partition_.size());
    return log_prior(proposed_, groups, [&](int node, const SeatWeights& seat) {
      return opens_[node] = seat.draw_opens(random);
    });
  }

  double current_log_prior() {
    std::vector<std::uint8_t> seen(partition_.size());
    const auto is_first_member = [&](int node, const SeatWeights& /*seat*/) {
      return std::exchange(seen[partition_.subgroup_of()[node]], 1) == 0;
    };
    return log_prior(partition_.group_of(), partition_.groups(), is_first_member);
  }

  /// Minus infinity if a group spans both modes.
  double log_likelihood(const Partition& partition, int groups) {
    const Sbm& sbm = configuration_.blocks().sbm();
    sums_.clear(groups);
    sum_blocks(sbm, partition, groups, sums_);
    const std::vector<int>& modes = sbm.network().modes();
    for (int node = 0; node < count_of(modes); ++node) {
      if (sums_.modes()[partition[node]] != modes[node]) return -infinity;
    }
    double sum = 0;
    for (int channel = 0; channel < sbm.channels(); ++channel) {
      for (int h = 0; h < groups; ++h) {
        const auto* const from_h = sums_.row(channel, h);
        sum += sbm.log_marginal(channel, sums_.pairs(channel, h, h), from_h[h], BlockClass::within);
        for (int k = 0; k < h; ++k) {
          if (sums_.meet(h, k))
            sum += sbm.log_marginal(channel, sums_.pairs(channel, h, k), from_h[k]);
        }
      }
    }
    return configuration_.blocks().power() * sum;
  }

  /// log prod_i s_i. `opens(node, seat)` says whether the node opens a subgroup.
  template <class Opens>
  double log_prior(const Partition& partition, int groups, const Opens& opens) {
    counts_.clear(groups);
    LogProduct product;
    for (int node = 0; node < partition_.size(); ++node) {
      const auto entry = counts_.at(partition_.layer_of(node), partition[node]);
      const SeatWeights seat = entry.seat(configuration_.prior());
      product.multiply(seat.total());
      entry.add(opens(node, seat));
    }
    return product.value();
  }

  Configuration<Sbm>& configuration_;
  const PartitionState& partition_;
  Partition proposed_;
  std::vector<bool> opens_;
  SumsOf<Sbm> sums_;
  SequentialCounts counts_;
};

}  // namespace pexsbm
