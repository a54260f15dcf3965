#include "core/likelihood/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/edge_models.hpp"
#include "core/numeric/log_rising_table.hpp"
#include "core/numeric/special.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

template <EdgeModel Model>
std::unique_ptr<Likelihood> make_adapted(const Parameters& values, const Network& network) {
  return std::make_unique<LikelihoodAdapter<Model>>(values, network);
}

template <EdgeModel... Models>
std::vector<LikelihoodKind> kinds_of(ModelList<Models...> /*list*/) {
  return {
      LikelihoodKind{Models::name, Models::domain, Models::parameters(), make_adapted<Models>}...};
}

}  // namespace

std::vector<LearntParameter> learnt_among(const std::vector<Parameter>& declared,
                                          const Parameters& values) {
  std::vector<LearntParameter> learnt;
  for (const Parameter& parameter : declared) {
    if (const auto* prior = std::get_if<Hyperprior>(&values.at(parameter.name)))
      learnt.push_back({parameter.name, *prior, parameter.lower, parameter.upper});
  }
  return learnt;
}

std::unique_ptr<Likelihood> Likelihood::tabled_at(std::span<const double> values, int nodes) const {
  return with_learnt(values, std::clamp<int>(12 * nodes, 64, LogRisingTable::largest_size));
}

const std::vector<LikelihoodKind>& likelihood_kinds() {
  static const std::vector kinds = kinds_of(EdgeModels{});
  return kinds;
}

const std::string& edges_named_for(WeightDomain domain) {
  return std::ranges::find(likelihood_kinds(), domain, &LikelihoodKind::domain)->name;
}

const LikelihoodKind& LikelihoodSettings::kind() const {
  return find_named(likelihood_kinds(), name, "kind of edges");
}

LikelihoodSettings LikelihoodSettings::completed() const {
  return {name, complete_parameters(kind().parameters, parameters, name + " edges")};
}

std::vector<LearntParameter> LikelihoodSettings::learnt() const {
  return learnt_among(kind().parameters, completed().parameters);
}

std::unique_ptr<Likelihood> LikelihoodSettings::make(const Network& network) const {
  check_weights(network.edges(), kind().domain);
  return kind().make(completed().parameters, network);
}

void check_weights(const std::vector<Edge>& edges, WeightDomain domain) {
  for (const Edge& edge : edges) {
    const double y = edge.weight;
    const char* need = nullptr;
    if (domain == WeightDomain::binary && y != 1) {
      need = "binary edges are 0 or 1";
    } else if (domain == WeightDomain::counts && domain_of(y) > domain) {
      need = "counts are whole numbers from 0 to 1e8";
    } else if (!(std::abs(y) <= max_weight)) {
      need = "weights must be finite and at most 1e100 in size";
    }
    if (need == nullptr) continue;
    throw InputError("the edge between the nodes at positions " + std::to_string(edge.source + 1) +
                     " and " + std::to_string(edge.target + 1) + " has weight " + to_text(y) +
                     ", but " + need);
  }
}

std::vector<int> modes_of_groups(const Network& network, const Partition& partition) {
  std::vector<int> modes(group_count(partition));
  for (int node = 0; node < count_of(network.modes()); ++node)
    modes[partition[node]] = network.modes()[node];
  return modes;
}

BlockSums<PairSums> sum_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition, const NetworkLayout& layout) {
  const int groups = group_count(partition);
  BlockSums<PairSums> sums(layout, groups);
  for (int node = 0; node < network.size(); ++node)
    sums.enter(partition[node], network.mode_of(node), one_node);
  sums.add_all(groups, [&](const auto& add) {
    for (int channel = 0; channel < layout.channels(); channel = sums.mirror(channel) + 1) {
      const int relation = layout.channel(channel).relation;
      for (const Edge& edge : network.edges(relation))
        add(channel, partition[edge.source], partition[edge.target],
            likelihood.sums(edge.weight, relation));
      for (const Edge& pair : network.unobserved(relation))
        add(channel, partition[pair.source], partition[pair.target], {.unobserved = 1});
    }
  });
  return sums;
}

Grid<Block> count_blocks(const Network& network, const Likelihood& likelihood,
                         const Partition& partition, int relation) {
  const auto sums = sum_blocks(network, likelihood, partition, {network, relation});
  Grid<Block> blocks(sums.capacity(), sums.capacity());
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = 0; k < blocks.rows(); ++k) blocks[h][k] = block_of(sums, 0, h, k);
  }
  return blocks;
}

std::vector<Block> list_blocks(const Network& network, const Likelihood& likelihood,
                               const Partition& partition) {
  std::vector<Block> list;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const Grid<Block> blocks = count_blocks(network, likelihood, partition, relation);
    const bool is_directed = network.relations()[relation].is_directed;
    for (int h = 0; h < blocks.rows(); ++h) {
      for (int k = 0; k < (is_directed ? blocks.rows() : h + 1); ++k) {
        if (blocks[h][k].dyads > 0) list.push_back(blocks[h][k]);
      }
    }
  }
  return list;
}

double log_constant(const Network& network, const Likelihood& likelihood) {
  double sum = 0;
  for (const Edge& edge : network.edges()) sum += likelihood.log_constant(edge.weight);
  return sum;
}

double log_likelihood(const Network& network, const Likelihood& likelihood,
                      const Partition& partition) {
  double sum = 0;
  for (const Block& block : list_blocks(network, likelihood, partition))
    sum += on_summing_grid(likelihood.log_marginal(block));
  return sum + log_constant(network, likelihood);
}

}  // namespace pexsbm
