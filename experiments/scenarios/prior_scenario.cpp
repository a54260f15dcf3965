#include "experiments/scenarios/prior_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/likelihood/wider/pair_law.hpp"
#include "core/numeric/special.hpp"
#include "core/support/errors.hpp"
#include "experiments/scenarios/simulate.hpp"

namespace pexsbm {
namespace {

double draw_beta(double a, double b, Random& random) {
  const double log_first = random.log_of_gamma(a);
  return std::exp(log_first - log_add(log_first, random.log_of_gamma(b)));
}

double draw_from(const Hyperprior& prior, Random& random) {
  if (prior.family == Hyperprior::Family::gamma) return random.gamma(prior.first) / prior.second;
  if (prior.family == Hyperprior::Family::beta) return draw_beta(prior.first, prior.second, random);
  const double x = prior.first + prior.second * random.normal();
  return prior.family == Hyperprior::Family::lognormal ? std::exp(x) : x;
}

/// Within the parameter's range, to which the samplers keep too.
double draw_parameter(const Parameter& parameter, const Value& value, Random& random) {
  constexpr int most_tries = 10000;
  const auto* prior = std::get_if<Hyperprior>(&value);
  if (prior == nullptr) return std::get<double>(value);
  for (int tries = 0; tries < most_tries; ++tries) {
    const double x = draw_from(*prior, random);
    if (x > parameter.lower && x < parameter.upper) return x;
  }
  throw InputError(
      fmt::format("the hyperprior of {} has next to no mass in its range", parameter.name));
}

Parameters draw_parameters(const std::vector<Parameter>& declared, const Parameters& given,
                           Random& random) {
  Parameters drawn;
  for (const Parameter& parameter : declared)
    drawn[parameter.name] = draw_parameter(parameter, given.at(parameter.name), random);
  return drawn;
}

/// Under a projective prior, each node's group can be drawn given only the nodes before it.
void seat_next(PartitionState& partition, int node, const Prior& prior, Random& random) {
  const int layer = partition.layer_of(node);
  const FranchiseCounts franchise = partition.franchise_counts(layer);
  std::vector<double> weights(partition.groups() + 1);
  prior.weigh(partition, layer, franchise, weights.data());
  const int group = random.choose(weights);
  const SeatWeights seat = prior.seat(franchise, partition.group_counts(layer, group));
  if (random.uniform() * seat.total() >= seat.join)
    return partition.place(node, group, PartitionState::new_subgroup);
  weights.clear();
  for (const Subgroup& subgroup : partition.subgroups_in(layer))
    weights.push_back(subgroup.group == group ? subgroup.size - prior.subgroup_discount(0) : 0);
  partition.place(node, group, partition.first_subgroup(layer) + random.choose(weights));
}

Grid<int> draw_composition(const PriorSettings& settings, const std::vector<int>& layer_sizes,
                           Random& random) {
  constexpr int most_groups = 2000;
  std::vector<int> layers;
  for (int layer = 0; layer < count_of(layer_sizes); ++layer)
    layers.insert(layers.end(), layer_sizes[layer], layer);
  const std::unique_ptr<Prior> prior = settings.make(count_of(layer_sizes));
  PartitionState partition(layers, count_of(layer_sizes));
  partition.remove_all();
  partition.place(0, 0, PartitionState::new_subgroup);
  for (int node = 1; node < partition.size(); ++node) {
    seat_next(partition, node, *prior, random);
    if (partition.groups() > most_groups)
      throw InputError(fmt::format("the prior drew over {} groups, the limit", most_groups));
  }
  Grid<int> composition(count_of(layer_sizes), partition.groups());
  for (int node = 0; node < partition.size(); ++node)
    ++composition[layers[node]][partition.group_of()[node]];
  return composition;
}

struct DrawnBlock {
  double mean = 0;
  double sd = 0;
};

DrawnBlock draw_block(WeightDomain domain, const Parameters& values, Random& random) {
  const double a = number(values, "a");
  const double b = number(values, "b");
  if (domain == WeightDomain::binary) return {draw_beta(a, b, random)};
  if (domain == WeightDomain::counts) return {random.gamma(a) / b};
  const double sd = std::sqrt(b / random.gamma(a));
  return {number(values, "mean") + sd / std::sqrt(number(values, "kappa")) * random.normal(), sd};
}

void draw_blocks(Scenario& scenario, const Parameters& values, Random& random) {
  const int groups = scenario.composition.columns();
  const bool is_directed = scenario.relations[0].is_directed;
  scenario.blocks.assign(groups, groups);
  scenario.block_sds.assign(groups, groups);
  for (int h = 0; h < groups; ++h) {
    for (int k = 0; k < groups; ++k) {
      const auto [mean, sd] = k < h && !is_directed
                                  ? DrawnBlock{scenario.blocks[k][h], scenario.block_sds[k][h]}
                                  : draw_block(scenario.domain, values, random);
      if (const char* fault = fault_of_mean(mean, scenario.domain))
        throw InputError(fmt::format(
            "the prior drew a block mean of {:g}, but {}; choose a narrower prior", mean, fault));
      scenario.blocks[h][k] = mean;
      scenario.block_sds[h][k] = sd;
    }
  }
}

/// For the true groups of `data`, which has one relation. Returns false if a weight is too large.
bool draw_wider_edges(const WiderLikelihood& likelihood, std::span<const double> learnt_values,
                      Dataset& data, Random& random) {
  const Hyperparameters values = likelihood.hyperparameters(learnt_values);
  const Partition& truth = data.nodes.truth;
  const bool is_directed = data.structure.has_arcs();
  Grid<double> propensities(is_directed ? 2 : 1, data.nodes.size(), 1);
  Grid<PairLaw> laws(group_count(truth), group_count(truth));
  if (likelihood.corrects_degrees()) {
    for (double& propensity : propensities.cells())
      propensity = std::exp(values.propensity_law().from_normal(random.normal()));
  } else {
    data.true_blocks.assign(laws.rows(), laws.rows());
  }
  for (int h = 0; h < laws.rows(); ++h) {
    for (int k = 0; k < laws.rows(); ++k) {
      const BlockLaw prior = likelihood.law(values, 0, class_of(h, k));
      laws[h][k] = k < h && !is_directed
                       ? laws[k][h]
                       : PairLaw(likelihood, 0, prior, prior.draw(prior.posterior(0, {}), random));
      if (!data.true_blocks.empty()) data.true_blocks[h][k] = laws[h][k].mean(1);
    }
  }
  const double largest = likelihood.domain() == WeightDomain::real ? max_weight : max_count;
  for (int source = 0; source < data.nodes.size(); ++source) {
    for (int target = is_directed ? 0 : source + 1; target < data.nodes.size(); ++target) {
      if (source == target) continue;
      const double weight = laws[truth[source]][truth[target]].draw(
          propensities[0][source] * propensities[is_directed ? 1 : 0][target], random);
      if (!(std::abs(weight) <= largest)) return false;
      if (weight != 0) data.edges.push_back({source, target, weight});
    }
    if (data.edges.size() > max_edges)
      throw InputError(fmt::format("the prior drew over {} edges, the limit", max_edges));
  }
  return true;
}

}  // namespace

DrawnScenario draw_scenario(const PriorScenario& model, int size, Random& random) {
  const PriorSettings prior{model.prior.name, draw_parameters(model.prior.kind().parameters,
                                                              model.prior.parameters, random)};
  Parameters of_blocks;
  if (model.edges.is_paper()) {
    of_blocks = draw_parameters(model.edges.kind().parameters, model.edges.parameters, random);
  } else {
    for (const auto& [name, hyperprior, lower, upper, is_of_blocks] : model.edges.learnt())
      of_blocks[name] = draw_parameter({name, {}, lower, upper}, hyperprior, random);
  }
  DrawnScenario drawn;
  for (const Parameters* values : {&prior.parameters, &std::as_const(of_blocks)}) {
    for (const auto& [name, value] : *values) drawn.parameters[name] = std::get<double>(value);
  }
  std::vector<int> layer_sizes = model.layers;
  scale_counts(layer_sizes, size);
  Scenario& scenario = drawn.scenario;
  scenario.domain = model.edges.kind().domain;
  scenario.relations[0].is_directed = model.is_directed;
  scenario.composition = draw_composition(prior, layer_sizes, random);
  if (model.edges.is_paper()) draw_blocks(scenario, of_blocks, random);
  return drawn;
}

Dataset simulate_wider(const PriorScenario& model, int size, Random& random) {
  constexpr int most_tries = 100;
  for (int tries = 0; tries < most_tries; ++tries) {
    const auto [scenario, parameters] = draw_scenario(model, size, random);
    Dataset data = planted_nodes(scenario, size);
    data.true_parameters = parameters;
    const std::unique_ptr<Likelihood> likelihood = model.edges.make(data.network());
    std::vector<double> values;
    for (const LearntParameter& parameter : likelihood->learnt())
      values.push_back(parameters.at(parameter.name));
    if (draw_wider_edges(*as_wider(*likelihood), values, data, random)) return data;
  }
  throw InputError("the prior draws weights that are too large; choose a narrower prior");
}

}  // namespace pexsbm
