// Prints the CPU time of a sweep over an undirected network's edges as arcs both ways, and as
// several equal relations, against the network's own. With C copies of each edge the likelihood
// gets the power 1 / C, so all chains have as many groups and move as many nodes. Last comes the
// network with a tenth of its pairs hidden.

#include <fmt/format.h>

#include <ctime>
#include <iostream>

#include "analysis/summary/statistics.hpp"
#include "core/model/recast.hpp"
#include "core/sampler/start.hpp"
#include "experiments/readers/readers.hpp"

namespace pexsbm {
namespace {

Network copies_of(const Dataset& data, const std::vector<Relation>& relations) {
  std::vector<Edge> edges;
  for (int relation = 0; relation < count_of(relations); ++relation) {
    for (const Edge& edge : data.edges) {
      edges.push_back({edge.source, edge.target, 1, relation});
      if (relations[relation].is_directed) edges.push_back({edge.target, edge.source, 1, relation});
    }
  }
  return {data.nodes.layers, std::move(edges), {relations}};
}

struct TimedChain {
  TimedChain(Network copies, const ChainState& start, const Moves& moves)
      : network(std::move(copies)),
        likelihood(LikelihoodSettings{}.make(network)),
        chain(make_chain(*likelihood, {network, {}, start, moves})) {
    chain->set_power(1.0 / count_of(network.channels()));
  }

  void run(int sweeps) {
    const std::clock_t began = std::clock();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      chain->sweep();
      groups.push_back(chain->seating().groups());
    }
    ticks += static_cast<double>(std::clock() - began);
  }

  Network network;
  std::unique_ptr<Likelihood> likelihood;
  std::unique_ptr<Chain> chain;
  std::vector<double> groups;
  double ticks = 0;
};

void print_costs(const Dataset& data, SamplerKind sampler) {
  const Network network = data.network();
  const int sweeps = std::max(500, 400'000 / network.size());
  const auto likelihood = LikelihoodSettings{}.make(network);
  const Moves moves = Moves::of(sampler);
  const auto first =
      make_chain(*likelihood, {network,
                               {},
                               starting_state(network, {}, Start::spread, {}, 0, likelihood.get()),
                               moves,
                               sweeps});
  for (int sweep = 0; sweep < sweeps; ++sweep) first->sweep();

  std::vector<std::unique_ptr<TimedChain>> chains;
  for (const std::vector<Relation>& relations :
       {std::vector<Relation>(1), {{"", true}}, std::vector<Relation>(2), std::vector<Relation>(5)})
    chains.push_back(
        std::make_unique<TimedChain>(copies_of(data, relations), first->state(), moves));
  chains.push_back(std::make_unique<TimedChain>(
      recast({data, network.size()}, 0.1, false, {}).all.network(), first->state(), moves));
  // In turns, so that a busy spell of the machine slows all alike.
  for (int turn = 0; turn < 20; ++turn) {
    for (const auto& each : chains) each->run(sweeps / 10);
  }
  for (const auto& each : chains)
    fmt::print("{:.2f} {:.1f}\n", each->ticks / chains.front()->ticks, mean_of(each->groups));
}

}  // namespace
}  // namespace pexsbm

int main(int argc, char** argv) try {
  if (argc != 4) throw std::invalid_argument("give a network, its nodes and a sampler");
  const pexsbm::NamedNodeTable nodes = pexsbm::read_node_table(argv[2], "");
  pexsbm::print_costs(pexsbm::read_network(argv[1], &nodes, {}).data,
                      pexsbm::parse_sampler_kind(argv[3]));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
