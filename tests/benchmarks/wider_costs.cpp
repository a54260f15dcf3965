// Usage: wider_costs NETWORK NODES SAMPLER binary|counts|real [directed]
//
// Prints, for the paper's model and then for each wider one that takes such edges, its flags, the
// CPU time of a sweep against the paper's, the microseconds of a sweep and the mean number of
// groups.
//
// All must have as many groups. So each is put back, every few sweeps, to one draw of the paper's
// model. For weights that model would have hundreds of groups, so its likelihood gets a power
// that leaves it 30 or fewer.

#include <fmt/format.h>

#include <cmath>
#include <ctime>
#include <iostream>

#include "analysis/summary/statistics.hpp"
#include "core/sampler/starts/start.hpp"
#include "experiments/readers/readers.hpp"

namespace pexsbm {
namespace {

struct TimedModel {
  TimedModel(std::string own_flags, const LikelihoodSettings& edges, const Network& network,
             ChainState state, const Moves& moves)
      : flags(std::move(own_flags)), likelihood(edges.make(network)), start(std::move(state)) {
    const auto settling =
        make_chain(*likelihood, {network, {}, start, {.gibbs = false, .given_blocks = false}});
    for (int sweep = 0; sweep < 200; ++sweep) settling->sweep();
    start = settling->state();
    chain = make_chain(*likelihood, {network, {}, start, moves});
  }

  void run(int sweeps) {
    chain->move_to(start);
    const std::clock_t began = std::clock();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      chain->sweep();
      chain->log_likelihood();
      groups.push_back(chain->partition().groups());
    }
    seconds += static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
  }

  std::string flags;
  std::unique_ptr<Likelihood> likelihood;
  ChainState start;
  std::unique_ptr<Chain> chain;
  std::vector<double> groups;
  double seconds = 0;
};

ChainState draw_of(const Network& network, const LikelihoodSettings& edges, const Moves& moves,
                   double power) {
  const int sweeps = std::max(250, 200'000 / network.size());
  const auto likelihood = edges.make(network);
  const ChainState start = starting_state(network, {}, Start::spread, {}, 2, likelihood.get());
  const auto chain = make_chain(*likelihood, {network, {}, start, moves, sweeps});
  chain->set_power(power);
  for (int sweep = 0; sweep < sweeps; ++sweep) chain->sweep();
  return chain->state();
}

std::vector<std::pair<std::string, LikelihoodSettings>> wider_models(const std::string& edges) {
  std::vector<std::optional<Weights>> laws{std::nullopt};
  if (edges == "counts") laws.insert(laws.end(), {Weights::negative_binomial, Weights::lognormal});
  if (edges == "real") laws.emplace_back(Weights::sparse_normal);
  std::vector<std::pair<std::string, LikelihoodSettings>> models;
  for (const std::optional<Weights> law : laws) {
    const std::string name = law ? name_of(*law) + "," : "";
    models.push_back({name + "learnt", {edges, {}, BlockPrior::learnt, Degrees::equal, law}});
    if (edges == "real" && !law) continue;
    models.push_back(
        {name + "learnt,corrected", {edges, {}, BlockPrior::learnt, Degrees::corrected, law}});
  }
  return models;
}

void run(const std::vector<std::string>& words) {
  if (words.size() < 4) throw std::invalid_argument("give a network, nodes, a sampler and edges");
  const LikelihoodSettings paper{words[3], {}};
  ReadOptions options;
  options.domain = paper.kind().domain;
  if (words.size() > 4) options.structure = StructureKind::directed;
  const NamedNodeTable nodes = read_node_table(words[1], {});
  const Network network = read_network(words[0], &nodes, options).data.network();
  Options given;
  given.parse("sampler", words[2]);
  const Moves moves = Moves::of(given.value<SamplerKind>("sampler"));
  double power = 1;
  ChainState start = draw_of(network, paper, moves, power);
  while (paper.name != "binary" && group_count(start.groups) > 30)
    start = draw_of(network, paper, moves, power /= 2);
  std::vector<std::unique_ptr<TimedModel>> models;
  models.push_back(std::make_unique<TimedModel>("paper", paper, network, start, moves));
  models.front()->chain->set_power(power);
  for (const auto& [flags, edges] : wider_models(paper.name))
    models.push_back(std::make_unique<TimedModel>(flags, edges, network, start, moves));
  // In turns, so that a busy spell of the machine slows all alike.
  for (int turn = 0; turn < std::max(5, 20'000 / network.size()); ++turn) {
    for (const auto& each : models) each->run(16);
  }
  for (const auto& each : models) {
    fmt::print("{} {:.2f} {:.0f} {:.1f}\n", each->flags, each->seconds / models.front()->seconds,
               1e6 * each->seconds / count_of(each->groups), mean_of(each->groups));
  }
}

}  // namespace
}  // namespace pexsbm

int main(int argc, char** argv) try {
  pexsbm::run({argv + 1, argv + argc});
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
