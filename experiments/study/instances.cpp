#include "experiments/study/instances.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/network/recast.hpp"
#include "core/support/errors.hpp"
#include "core/support/order.hpp"
#include "experiments/scenarios/scenario_levels.hpp"
#include "experiments/scenarios/simulate.hpp"
#include "experiments/study/networks.hpp"

namespace pexsbm {
namespace {

void check_edge_count(double edges, int size, const Levels& levels) {
  if (edges <= max_edges) return;
  throw InputError(fmt::format("{} would have over {} edges, the limit",
                               condition_text(size, levels), max_edges));
}

/// The mean edge of a prior's blocks, at the means of any hyperpriors, or 1 if that is less.
double share_of_pairs(const LikelihoodSettings& edges) {
  if (edges.kind().domain == WeightDomain::real && !edges.weights) return 1;
  const double a = starting_number(edges.parameters, "a");
  const double b = starting_number(edges.parameters, "b");
  return std::min(
      edges.kind().domain == WeightDomain::binary || edges.weights ? a / (a + b) : a / b, 1.0);
}

Dataset simulated_network(const DataEntry& entry, const NetworkKey& key) {
  Random random = key.streams(entry).stream("network");
  if (entry.scenario) {
    const Scenario scenario = at_levels(*entry.scenario, key.size, key.levels);
    return (skips_pairs(entry, key.size, key.levels) ? simulate_by_skipping : simulate)(
        scenario, key.size, random);
  }
  if (!entry.prior_scenario->edges.is_paper())
    return simulate_wider(*entry.prior_scenario, key.size, random);
  const auto [scenario, parameters] = draw_scenario(*entry.prior_scenario, key.size, random);
  check_edge_count(expected_edges(scenario, key.size), key.size, key.levels);
  Dataset data = (suits_skipping(scenario, key.size) ? simulate_by_skipping : simulate)(
      scenario, key.size, random);
  data.true_parameters = parameters;
  return data;
}

void permute_layers(NodeTable& nodes, Random random) {
  for (int mode = 0; mode < (nodes.modes.empty() ? 1 : 2); ++mode) {
    std::vector<int> layers;
    for (int node = 0; node < nodes.size(); ++node) {
      if (nodes.mode_of(node) == mode) layers.push_back(nodes.layers[node]);
    }
    random.shuffle(layers);
    for (int node = 0, next = 0; node < nodes.size(); ++node) {
      if (nodes.mode_of(node) == mode) nodes.layers[node] = layers[next++];
    }
  }
}

Instance with_held_out_nodes(const DataEntry& entry, const StreamKey& key, Dataset data,
                             double layer_noise) {
  if (!entry.permute_layers && entry.holdout == 0 && layer_noise == 0)
    return {std::move(data), key.size};
  if (layer_noise > 0) add_layer_noise(data.nodes, layer_noise, key.stream("layer noise"));
  if (entry.permute_layers) permute_layers(data.nodes, key.stream("layers"));
  std::vector<int> order = counting(key.size);
  key.stream("holdout").shuffle(order);
  std::sort(order.begin(), order.end() - entry.holdout);
  std::sort(order.end() - entry.holdout, order.end());
  return {select_nodes(data, order), key.size - entry.holdout};
}

}  // namespace

void check_factor_is_taken(const DataEntry& entry, Factor factor) {
  const std::string& name = info_of(factor).name;
  if (entry.origin() == Origin::files) {
    throw InputError(fmt::format(
        "{} goes with simulated networks, but data '{}' is read from files", name, entry.name));
  }
  if (factor == Factor::layer_noise) return;
  if (entry.prior_scenario)
    throw InputError(name + " does not go with a prior, whose a and b decide the blocks");
  if (entry.generator && !entry.generator->takes(name))
    throw InputError(fmt::format("{0} would change nothing, since command has no {{{0}}}", name));
  if (factor == Factor::signal) return;
  if (entry.factors.contains(Factor::density) && entry.factors.contains(Factor::mean_degree))
    throw InputError("give either density or mean_degree, since both scale the means");
  if (factor == Factor::mean_degree && entry.scenario && entry.read.domain == WeightDomain::real)
    throw InputError(
        "every pair has a real weight, so there is no mean_degree to set; use density");
}

void check_conditions(const DataEntry& entry) {
  constexpr int most_conditions = 1'000'000;
  double conditions = count_of(entry.sizes);
  for (const auto& [factor, levels] : entry.factors) conditions *= count_of(levels);
  if (conditions > most_conditions)
    throw InputError(fmt::format("the sizes and levels cross in over {} ways", most_conditions));
  if (entry.origin() == Origin::files || entry.generator) return;
  for (const Levels& levels : entry.combinations()) {
    for (const int size : entry.sizes)
      check_edge_count(expected_edges(entry, size, levels), size, levels);
  }
}

double simulated_pairs(const DataEntry& entry, int size) {
  double couples = 0.5 * size * (size - 1);
  if (entry.scenario && entry.scenario->has_two_modes()) {
    const Grid<int> composition = composition_at(*entry.scenario, size);
    const double first =
        std::accumulate(composition[0], composition[entry.scenario->first_mode_layers], 0);
    couples = first * (size - first);
  }
  return couples * Structure{entry.relations()}.channel_count();
}

double expected_edges(const DataEntry& entry, int size, const Levels& levels) {
  if (entry.scenario) return expected_edges(at_levels(*entry.scenario, size, levels), size);
  const double pairs = simulated_pairs(entry, size);
  return entry.prior_scenario ? pairs * share_of_pairs(entry.prior_scenario->edges)
                              : std::min(0.4 * pairs, 1e6);
}

bool skips_pairs(const DataEntry& entry, int size, const Levels& levels) {
  const bool is_as_before = entry.every_pair && levels.without(Factor::layer_noise) == Levels();
  return entry.origin() == Origin::scenario && size > most_nodes_by_pairs && !is_as_before &&
         suits_skipping(at_levels(*entry.scenario, size, levels), size);
}

bool has_skipped_pairs(const DataEntry& entry) {
  return std::any_of(entry.sizes.begin(), entry.sizes.end(),
                     [&](int size) { return skips_pairs(entry, size, {}); });
}

Instance make_instance(const DataEntry& entry, const NetworkKey& key) {
  return make_instance(entry, key,
                       entry.files.empty() ? simulated_network(entry, key)
                                           : network_from_file(entry, key.size, key.replicate));
}

Instance make_instance(const DataEntry& entry, const NetworkKey& key, Dataset whole) {
  const StreamKey streams = key.streams(entry);
  return recast(
      with_held_out_nodes(entry, streams, std::move(whole), key.levels[Factor::layer_noise]),
      entry.hide, entry.is_two_role(), streams);
}

}  // namespace pexsbm
