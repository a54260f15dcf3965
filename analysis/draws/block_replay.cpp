#include "analysis/draws/block_replay.hpp"

#include <algorithm>

#include "core/numeric/special.hpp"

namespace pexsbm {

SupernodeNetwork::SupernodeNetwork(const Trace& trace, const Network& network,
                                   const Likelihood& likelihood, int relation)
    : layout_(network, relation),
      members_(group_members(trace.supernode_of())),
      modes_(trace.supernodes()),
      bundles_(ways(), std::vector<std::vector<Bundle>>(trace.supernodes())) {
  std::vector<int> position(trace.supernodes(), -1);
  const auto pool = [&](int way, int supernode) {
    std::vector<Bundle>& own = bundles_[way][supernode];
    const int channel = network.first_channel(relation) + way;
    const auto add = [&](int node, int end, const PairSums& pair) {
      const int other = trace.supernode_of()[end];
      if (other == supernode && (ways() == 1 ? end < node : way == 1)) return;
      if (position[other] < 0) {
        position[other] = count_of(own);
        own.emplace_back();
      }
      Bundle& bundle = own[position[other]];
      bundle = {other, bundle.sums + pair};
    };
    for (const int node : members_[supernode]) {
      const auto ends = network.edges_by_node().ends(node, channel);
      const auto weights = network.edges_by_node().weights(node, channel);
      for (std::size_t i = 0; i < ends.size(); ++i)
        add(node, ends[i], likelihood.sums(weights[i], relation));
      for (const int end : network.unobserved_by_node().ends(node, channel))
        add(node, end, {.unobserved = 1});
    }
    for (const Bundle& bundle : own) position[bundle.other] = -1;
    std::ranges::sort(own, [](const auto& a, const auto& b) { return a.other < b.other; });
  };
  for (int supernode = 0; supernode < trace.supernodes(); ++supernode) {
    modes_[supernode] = network.mode_of(members_[supernode].front());
    for (int way = 0; way < ways(); ++way) pool(way, supernode);
  }
}

BlockReplay::BlockReplay(const Trace& trace, const SupernodeNetwork& network)
    : network_(network), slots_(trace.first_slots()), sums_(network.layout(), trace.slots()) {
  for (int supernode = 0; supernode < trace.supernodes(); ++supernode) {
    sums_.enter(slots_[supernode], network.mode(supernode),
                [&](int /*way*/) { return network.size(supernode); });
    for (const auto& bundle : network.bundles(0, supernode)) {
      if (network.ways() == 2 || bundle.other <= supernode)
        sums_.add(0, slots_[supernode], slots_[bundle.other], bundle.sums);
    }
  }
}

void BlockReplay::apply(const Shift& shift) {
  // A slot may pass from one mode to the other before all of its supernodes have left it.
  const Dyads size = network_.size(shift.supernode);
  sums_.enter(shift.from, sums_.modes()[shift.from], [&](int /*way*/) { return -size; });
  sums_.enter(shift.to, network_.mode(shift.supernode), [&](int /*way*/) { return size; });
  for (int way = 0; way < network_.ways(); ++way) {
    for (const auto& [other, sums] : network_.bundles(way, shift.supernode)) {
      sums_.add(way, shift.from, slots_[other], PairSums{} - sums);
      sums_.add(way, shift.to, other == shift.supernode ? shift.to : slots_[other], sums);
    }
  }
  slots_[shift.supernode] = shift.to;
}

std::vector<double> log_likelihoods(const Trace& trace, const Network& network,
                                    const DrawLikelihoods& likelihoods, const Monitor& monitor) {
  std::vector<double> values(trace.draws());
  Steps steps(monitor, 1.0 * trace.draws() * network.relation_count());
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const SupernodeNetwork supernodes(trace, network, likelihoods.common(), relation);
    BlockReplay replay(trace, supernodes);
    for_each_segment(
        trace, likelihoods, steps, [&](const Shift& shift) { replay.apply(shift); },
        [&](const Segment& segment) {
          double sum = 0;
          replay.for_each_block([&](int h, int k) {
            sum += on_summing_grid(segment.likelihood.log_marginal(replay.block(h, k)));
          });
          for (double& value : std::span(values).subspan(segment.first, segment.draws))
            value += sum;
        });
  }
  const double constant = log_constant(network, likelihoods.common());
  for (double& value : values) value += constant;
  return values;
}

}  // namespace pexsbm
