#include "core/likelihood/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "core/likelihood/adapter.hpp"
#include "core/likelihood/edge_models.hpp"
#include "core/model/registry.hpp"
#include "core/numeric/special.hpp"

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

const std::vector<LikelihoodKind>& likelihood_kinds() {
  static const std::vector kinds = kinds_of(EdgeModels{});
  return kinds;
}

const std::string& edges_named_for(WeightDomain domain) {
  const auto serves = [&](const LikelihoodKind& kind) { return kind.domain == domain; };
  return std::find_if(likelihood_kinds().begin(), likelihood_kinds().end(), serves)->name;
}

const LikelihoodKind& LikelihoodSettings::kind() const {
  return find_named(likelihood_kinds(), name, "kind of edges");
}

LikelihoodSettings LikelihoodSettings::completed() const {
  return {name, complete_parameters(kind().parameters, parameters, name + " edges")};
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
    } else if (domain == WeightDomain::counts && !(y >= 0 && y <= 1e8 && y == std::floor(y))) {
      need = "counts are whole numbers from 0 to 1e8";
    } else if (!(std::abs(y) <= 1e100)) {
      need = "weights must be finite and at most 1e100 in size";
    }
    if (need == nullptr) continue;
    throw InputError("the edge between the nodes at positions " + std::to_string(edge.source + 1) +
                     " and " + std::to_string(edge.target + 1) + " has weight " + to_text(y) +
                     ", but " + need);
  }
}

Grid<Block> count_blocks(const Network& network, const Likelihood& likelihood,
                         const Partition& partition) {
  const std::vector<int> sizes = group_sizes(partition);
  Grid<Block> blocks(count_of(sizes), count_of(sizes));
  for (const Edge& edge : network.edges()) {
    const auto [low, high] = std::minmax(partition[edge.source], partition[edge.target]);
    blocks[low][high].tally += likelihood.tally(edge.weight);
  }
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = h; k < blocks.rows(); ++k) {
      blocks[h][k].dyads = dyads_between<double>(sizes[h], sizes[k], h == k);
      blocks[k][h] = blocks[h][k];
    }
  }
  return blocks;
}

double log_constant(const Network& network, const Likelihood& likelihood) {
  double sum = 0;
  for (const Edge& edge : network.edges()) sum += likelihood.log_constant(edge.weight);
  return sum;
}

double log_likelihood(const Network& network, const Likelihood& likelihood,
                      const Partition& partition) {
  const Grid<Block> blocks = count_blocks(network, likelihood, partition);
  double sum = 0;
  for (int h = 0; h < blocks.rows(); ++h) {
    for (int k = 0; k <= h; ++k) sum += on_summing_grid(likelihood.log_marginal(blocks[h][k]));
  }
  return sum + log_constant(network, likelihood);
}

}  // namespace pexsbm
