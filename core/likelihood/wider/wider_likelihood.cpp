#include "core/likelihood/wider/wider_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/likelihood/learning.hpp"
#include "core/numeric/special.hpp"

namespace pexsbm {
namespace {

constexpr Hyperprior normal_prior(double mean, double sd) {
  return {Hyperprior::Family::normal, mean, sd};
}

Hyperprior lognormal_prior(double median, double sd_of_log) {
  return {Hyperprior::Family::lognormal, std::log(median), sd_of_log};
}

/// Each edge's value in standard deviations from the mean of its relation's, plus 1.
void replace_by_scores(std::span<Edge> edges, const WeightScale& scale, ValueLaw law) {
  double mean = 0;
  double variance = 1e-12;
  for (Edge& edge : edges) {
    edge.weight = scale.value(edge.weight);
    if (law == ValueLaw::negative_binomial) edge.weight = std::log1p(edge.weight);
    mean += edge.weight / count_of(edges);
  }
  for (const Edge& edge : edges)
    variance += (edge.weight - mean) * (edge.weight - mean) / count_of(edges);
  // Rounded, so that a change of unit cannot break a tie between nodes in another way.
  for (Edge& edge : edges)
    edge.weight =
        1 +
        (std::floor(64 * std::clamp((edge.weight - mean) / std::sqrt(variance), -3.0, 3.0) + 0.5) +
         0.5) /
            64;
}

/// As in the regularised Laplacian.
void divide_by_degrees(std::vector<Edge>& edges, int nodes) {
  std::vector<double> degrees(nodes);
  for (const Edge& edge : edges) {
    for (const int end : {edge.source, edge.target}) degrees[end] += std::abs(edge.weight);
  }
  const double mean = std::accumulate(degrees.begin(), degrees.end(), 0.0) / nodes;
  for (Edge& edge : edges)
    edge.weight /= std::sqrt((degrees[edge.source] + mean) * (degrees[edge.target] + mean));
}

}  // namespace

std::vector<LearntParameter> parameters_in(const std::vector<LearntRole>& roles) {
  std::vector<LearntParameter> parameters;
  parameters.reserve(roles.size());
  for (const LearntRole& each : roles) parameters.push_back(each.parameter);
  return parameters;
}

std::vector<LearntRole> learnt_roles(const LikelihoodSettings& settings, int mode_count,
                                     double density) {
  const bool has_classes = settings.block_prior == BlockPrior::learnt && mode_count == 1;
  std::vector<LearntRole> roles;
  const auto add = [&](HyperRole role, bool by_class, const LearntParameter& parameter) {
    if (!by_class || !has_classes) return roles.push_back({parameter, role, std::nullopt});
    for (const BlockClass kind : {BlockClass::within, BlockClass::between}) {
      roles.push_back({parameter, role, kind});
      roles.back().parameter.name += kind == BlockClass::within ? "_within" : "_between";
    }
  };
  for (const LearntParameter& given : learnt_among(settings.declared(), settings.parameters))
    add(given.name == "a" ? HyperRole::a : HyperRole::b, true, given);
  const LearntParameter sd{"dispersion", lognormal_prior(0.6, 1), 1e-6, 1e3};
  if (!settings.weights && settings.kind().domain == WeightDomain::real) {
    add(HyperRole::dispersion, true, sd);
  } else if (settings.block_prior == BlockPrior::learnt &&
             std::holds_alternative<Automatic>(settings.parameters.at("b"))) {
    add(HyperRole::b, true, {"b", lognormal_prior(1 / density, 3), 1e-12, 1e12});
  }
  if (settings.weights) {
    const bool is_normal = settings.weights != Weights::negative_binomial;
    add(HyperRole::location, true, {"weight_location", normal_prior(0, 2), -30, 30});
    add(HyperRole::dispersion, false,
        is_normal ? sd : LearntParameter{"dispersion", lognormal_prior(1, 1.5), 1e-4, 1e4});
    add(HyperRole::kappa, false, {"kappa", lognormal_prior(2, 1.5), 1e-6, 1e4});
    if (is_normal)
      add(HyperRole::shape, false, {"variance_shape", lognormal_prior(10, 1.5), 1e-2, 1e4});
  }
  if (settings.degrees == Degrees::corrected) {
    add(HyperRole::spread, false,
        {"degree_spread", {Hyperprior::Family::gamma, 1, 2}, 1e-3, 5, false});
    add(HyperRole::skew, false, {"degree_skew", normal_prior(0, 1), -0.95, 0.95, false});
  }
  return roles;
}

std::shared_ptr<const WiderLikelihood::Shared> WiderLikelihood::share(
    const LikelihoodSettings& settings, const Network& network) {
  const auto shared = std::make_shared<Shared>();
  const WeightDomain domain = shared->domain = settings.kind().domain;
  const bool has_hurdle = settings.weights.has_value();
  shared->corrects_degrees = settings.degrees == Degrees::corrected;
  shared->observes_counts = !has_hurdle && domain == WeightDomain::counts;
  if (has_hurdle || domain != WeightDomain::real)
    shared->counts = shared->observes_counts || shared->corrects_degrees ? CountLaw::poisson
                                                                         : CountLaw::bernoulli;
  if (has_hurdle || domain == WeightDomain::real)
    shared->values = settings.weights == Weights::negative_binomial ? ValueLaw::negative_binomial
                                                                    : ValueLaw::normal;
  for (const auto& [role, name] :
       {std::pair(HyperRole::a, "a"), {HyperRole::b, "b"}, {HyperRole::kappa, "kappa"}})
    shared->fixed.set(role, {}, given_number(settings.parameters, name).value_or(0));

  double all_counts = 1;
  double all_dyads = 1;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const double dyads = network.dyads(relation);
    shared->scales.emplace_back(settings, network.edges(relation), dyads);
    if (!shared->value_of_ties) shared->value_of_ties = shared->scales.back().value_of_ties();
    double counts = 0;
    for (const Edge& edge : network.edges(relation))
      counts += shared->observes_counts ? edge.weight : 1;
    shared->automatic_means.push_back(std::max(1.0, counts / std::max(1.0, dyads)));
    all_counts += counts;
    all_dyads += dyads;
  }
  if (const double a = shared->fixed(HyperRole::a); a > 0 && shared->counts == CountLaw::poisson) {
    for (int count = 0; count < std::min(4 * all_counts, 16384.0); ++count)
      shared->log_gammas.push_back(inline_log_gamma(a + count));
  }
  shared->roles = learnt_roles(settings, network.mode_count(), all_counts / all_dyads);

  if (!has_hurdle && !shared->corrects_degrees) return shared;
  std::vector<Edge> edges = network.edges();
  for (int relation = 0, first = 0; has_hurdle && relation < network.relation_count(); ++relation) {
    const int count = count_of(network.edges(relation));
    replace_by_scores(std::span(edges).subspan(first, count), shared->scales[relation],
                      shared->values);
    first += count;
  }
  if (shared->corrects_degrees) divide_by_degrees(edges, network.size());
  shared->affinities = std::make_unique<Network>(std::vector<int>(network.size()), std::move(edges),
                                                 Structure{network.relations()}, network.modes());
  return shared;
}

WiderLikelihood::WiderLikelihood(const LikelihoodSettings& settings, const Network& network)
    : WiderLikelihood(share(settings, network), {}, LogRisingTable::least_size) {}

WiderLikelihood::WiderLikelihood(std::shared_ptr<const Shared> shared,
                                 std::span<const double> values, int table_size)
    : Likelihood(parameters_in(shared->roles)), shared_(std::move(shared)) {
  const Hyperparameters at = hyperparameters(values.empty() ? starting_values(*this) : values);
  for (int relation = 0; relation < count_of(shared_->scales); ++relation)
    laws_.push_back(
        {law(at, relation, BlockClass::between), law(at, relation, BlockClass::within)});
  const auto table = [&](double x) { return LogRisingTable::by_recurrence(x, table_size); };
  for (const BlockLaw& own : laws_[0])
    tables_.push_back({own.a, own.b, table(own.a), table(own.b), table(own.a + own.b)});
  const bool shares_b = laws_.size() == 1 || at(HyperRole::b) > 0;
  for (int kind = 0; kind < 2 && shares_b && count_law() == CountLaw::poisson; ++kind) {
    for (int dyads = 0; dyads < table_size; ++dyads)
      log_rates_[kind].push_back(std::log(laws_[0][kind].b + dyads));
  }
}

std::unique_ptr<Likelihood> WiderLikelihood::with_learnt(std::span<const double> values,
                                                         int table_size) const {
  return std::unique_ptr<Likelihood>(new WiderLikelihood(shared_, values, table_size));
}

Hyperparameters WiderLikelihood::hyperparameters(std::span<const double> learnt_values) const {
  Hyperparameters values = shared_->fixed;
  for (std::size_t i = 0; i < learnt_values.size(); ++i)
    values.set(roles()[i].role, roles()[i].kind, learnt_values[i]);
  return values;
}

BlockLaw WiderLikelihood::law(const Hyperparameters& values, int relation, BlockClass kind,
                              double power) const {
  const auto value = [&](HyperRole role) { return values(role, kind); };
  BlockLaw law{count_law(), value_law(), power, value(HyperRole::a), value(HyperRole::b)};
  if (power == 1) law.log_gammas = shared_->log_gammas;
  if (law.b == 0) law.b = law.a / shared_->automatic_means[relation];
  const double dispersion = value(HyperRole::dispersion);
  const double centre = scale(relation).prior_mean();
  if (law.values == ValueLaw::negative_binomial) {
    // The blocks' means then have the mean centre exp(location), and a relative variance of about
    // 1 / kappa.
    law.size = 1 / dispersion;
    law.scale = value(HyperRole::kappa);
    law.shape = 1 + law.scale * law.size / (centre * std::exp(value(HyperRole::location)));
  } else if (law.values == ValueLaw::normal) {
    // With a hurdle, the blocks' variances have the mean dispersion^2.
    const double weight = has_hurdle() ? value(HyperRole::shape) : law.a;
    law.mean = centre + value(HyperRole::location);
    law.kappa = value(HyperRole::kappa);
    law.shape = has_hurdle() ? 1 + weight : weight;
    law.scale = weight * dispersion * dispersion;
  }
  return law.normalised();
}

SufficientStats WiderLikelihood::stats(double weight, int relation) const {
  if (weight == 0 || value_law() == ValueLaw::none) return {weight};
  const double value = scale(relation).value(weight);
  return {value, value * value};
}

// A group's propensities are its size times a flat Dirichlet vector, and are integrated out. Unlike
// the chain's own, these need no rescaling when two groups merge.
double WiderLikelihood::log_marginal_of_group(double size, const PairSums& ends) const {
  const double degree = observes_counts() ? ends.stats.sum : ends.edges;
  return size > 0 ? degree * std::log(size) + log_gamma(size) - log_gamma(size + degree) : 0;
}

}  // namespace pexsbm
