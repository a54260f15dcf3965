#include "analysis/draws/block_replay.hpp"

#include <algorithm>

#include "core/numeric/special.hpp"

namespace pexsbm {

AtomNetwork::AtomNetwork(const Trace& trace, const Network& network, const Likelihood& likelihood)
    : bundles_(trace.atoms()) {
  std::vector<std::vector<int>> members(trace.atoms());
  for (int node = 0; node < trace.nodes(); ++node) members[trace.atom_of()[node]].push_back(node);
  std::vector<int> position(trace.atoms(), -1);
  for (int atom = 0; atom < trace.atoms(); ++atom) {
    std::vector<Bundle>& own = bundles_[atom];
    for (const int node : members[atom]) {
      for (int i = 0; i < network.degree(node); ++i) {
        const int neighbour = network.neighbours(node)[i];
        const int other = trace.atom_of()[neighbour];
        if (other == atom && neighbour < node) continue;
        if (position[other] < 0) {
          position[other] = count_of(own);
          own.push_back({other, 0, {}});
        }
        ++own[position[other]].edges;
        own[position[other]].tally += likelihood.tally(network.weights(node)[i]);
      }
    }
    for (const Bundle& bundle : own) position[bundle.other] = -1;
    std::sort(own.begin(), own.end(),
              [](const auto& a, const auto& b) { return a.other < b.other; });
  }
}

BlockReplay::BlockReplay(const Trace& trace, const AtomNetwork& network)
    : trace_(trace),
      network_(network),
      slots_(trace.first_slots()),
      sizes_(trace.slots()),
      tallies_(trace.slots(), trace.slots()) {
  for (int atom = 0; atom < trace.atoms(); ++atom) {
    sizes_[slots_[atom]] += trace.atom_sizes()[atom];
    for (const auto& bundle : network.bundles(atom)) {
      if (bundle.other <= atom) tallies_[slots_[atom]][slots_[bundle.other]] += bundle.tally;
    }
  }
}

void BlockReplay::apply(const Shift& shift) {
  sizes_[shift.from] -= trace_.atom_sizes()[shift.atom];
  sizes_[shift.to] += trace_.atom_sizes()[shift.atom];
  Tally* const lost = tallies_[shift.from];
  Tally* const gained = tallies_[shift.to];
  for (const auto& bundle : network_.bundles(shift.atom)) {
    const int slot = slots_[bundle.other];
    const Tally tally = bundle.tally;
    lost[slot] -= tally;
    gained[bundle.other == shift.atom ? shift.to : slot] += tally;
  }
  slots_[shift.atom] = shift.to;
}

std::vector<double> log_likelihoods(const Trace& trace, const Network& network,
                                    const Likelihood& likelihood, const Monitor& monitor) {
  const AtomNetwork atoms(trace, network, likelihood);
  BlockReplay replay(trace, atoms);
  const double constant = log_constant(network, likelihood);
  std::vector<double> values(trace.draws());
  Steps steps(monitor, trace.draws());
  for (int draw = 0; draw < trace.draws(); ++draw) {
    steps.begin();
    for (const Shift& shift : trace.shifts(draw)) replay.apply(shift);
    double sum = 0;
    for (int h = 0; h < trace.slots(); ++h) {
      for (int k = 0; k <= h && replay.occupied(h); ++k) {
        sum += on_summing_grid(likelihood.log_marginal(replay.block(h, k)));
      }
    }
    values[draw] = sum + constant;
  }
  return values;
}

}  // namespace pexsbm
