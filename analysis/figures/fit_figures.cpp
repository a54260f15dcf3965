#include "analysis/figures/fit_figures.hpp"

#include <algorithm>

#include <fmt/format.h>
#include "analysis/figures/layout.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "analysis/text/escape.hpp"
#include "core/graph/igraph_calls.hpp"
#include "core/likelihood/wider/wider_likelihood.hpp"
#include "core/prior/elicitation.hpp"
#include "core/prior/prior.hpp"
#include "core/support/order.hpp"

namespace pexsbm {
namespace {

/// Adds `draw(relation, subject)` if the relation is among the first few.
template <class Draw>
void add_for_relation(std::vector<Figure>& figures, const Dataset& data, int relation,
                      const std::string& subject, const Draw& draw) {
  const int count = data.relation_count();
  if (count == 1) return figures.push_back(draw(0, subject));
  if (relation >= most_relations_drawn) return;
  const std::string& name = data.structure.relations[relation].name;
  Figure& figure = figures.emplace_back(draw(relation, shortened(name, 24) + ", " + subject));
  figure.name += fmt::format("-{}", relation + 1);
  figure.caption =
      fmt::format("Relation {} of {}: {}. {}", relation + 1, count, name, figure.caption);
}

template <class Draw>
void add_for_each_relation(std::vector<Figure>& figures, const Dataset& data,
                           const std::string& subject, const Draw& draw) {
  for (int relation = 0; relation < data.relation_count(); ++relation)
    add_for_relation(figures, data, relation, subject, draw);
}

std::vector<double> law_of_sum(const std::vector<double>& first,
                               const std::vector<double>& second) {
  std::vector<double> sum(first.size() + second.size() - 1);
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < second.size(); ++j) sum[i + j] += first[i] * second[j];
  }
  return sum;
}

bool weighs_every_pair(const Fit& fit) {
  return fit.likelihood() != nullptr && fit.likelihood()->domain() == WeightDomain::real &&
         !fit.settings().edges->weights;
}

/// Of a model that does.
double prior_mean(const Likelihood& likelihood, int relation) {
  const WiderLikelihood* const wider = as_wider(likelihood);
  if (wider == nullptr) return likelihood.closed_forms()->mean({0, {}, relation});
  return wider->scale(relation).weight(wider->scale(relation).prior_mean());
}

void add_networks(std::vector<Figure>& figures, const Fit& fit, const Partition& estimate,
                  const UncertainGroups& uncertain, const std::string& subject) {
  const NetworkSample sample = sample_to_draw(fit, estimate);
  const std::vector<double> centralities = betweenness(flattened(sample.data));
  add_for_each_relation(figures, sample.data, subject, [&](int relation, const std::string& title) {
    Figure figure =
        network_figure(sample, centralities, fit.network().size(), relation, title, uncertain);
    if (weighs_every_pair(fit)) figure.caption += " Edges are the weights above the prior mean.";
    return figure;
  });
}

}  // namespace

NetworkSample sample_to_draw(const Fit& fit, const Partition& estimate) {
  constexpr int most_nodes = 300;
  std::vector<int> nodes = evenly_spaced(
      ordered_by(0, count_of(estimate), [&](int node) { return estimate[node]; }), most_nodes);
  std::sort(nodes.begin(), nodes.end());
  Dataset shown = select_nodes(fit.data(), nodes);
  // Layers keep the colours that they have in the other figures.
  shown.nodes.layer_names = fit.data().nodes.layer_names;
  Partition groups;
  for (const int node : nodes) {
    shown.nodes.layers[groups.size()] = fit.data().nodes.layers[node];
    groups.push_back(estimate[node]);
  }
  if (weighs_every_pair(fit)) {
    std::erase_if(shown.edges, [&](const Edge& edge) {
      return edge.weight <= prior_mean(*fit.likelihood(), edge.relation);
    });
  }
  Random random(1);
  auto positions = lay_out(flattened(shown), canonical(groups), random);
  return {std::move(nodes), std::move(shown), std::move(groups), std::move(positions)};
}

std::vector<double> prior_of_groups(const Fit& fit) {
  if (fit.model() == nullptr || fit.trace().draws() == 1 || !is_hierarchical(fit.model()->prior))
    return {};
  const PriorSettings& prior = fit.model()->prior;
  const auto sampled = std::ranges::count_if(prior.parameters, [](const auto& entry) {
    return std::holds_alternative<Hyperprior>(entry.second);
  });
  // With three or more hyperpriors, quadrature would take longer than the fit.
  if (sampled > 2 && fit.network().size() > 500) return {};
  const auto law_of = [&](int mode) {
    return implications_of(prior, layer_sizes_of_mode(fit.network(), mode)).groups;
  };
  return fit.network().mode_count() == 1 ? law_of(0) : law_of_sum(law_of(0), law_of(1));
}

std::vector<Figure> data_figures(const Fit& fit, const Partition& estimate,
                                 const std::string& subject) {
  if (fit.likelihood() == nullptr) return {};
  const Dataset& data = fit.data();
  const bool knows_truth = !data.nodes.truth.empty();
  std::vector<Figure> figures;
  if (!data.true_blocks.empty()) {
    add_for_each_relation(figures, data, subject, [&](int relation, const std::string& title) {
      return true_means_figure(data, relation, title);
    });
  }
  add_for_each_relation(figures, data, subject, [&](int relation, const std::string& title) {
    return adjacency_figure(data, knows_truth ? data.nodes.truth : estimate, knows_truth, relation,
                            title);
  });
  return figures;
}

std::vector<Figure> check_figures(const Dataset& data, const FitChecks& checks,
                                  const std::string& subject) {
  std::vector<Figure> figures;
  for (const DistributionCheck& check : checks.distributions) {
    add_for_relation(
        figures, data, check.relation, subject,
        [&](int /*relation*/, const std::string& title) { return fit_check_figure(check, title); });
  }
  return figures;
}

std::vector<Figure> chain_figures(const FitDraws& draws, const std::vector<double>& log_likelihoods,
                                  const ModelMethod* model, const std::string& subject) {
  const std::vector<ChainDraws>& chains = draws.chains;
  const Round round = last_round(draws, model);
  if (log_likelihoods.size() < 2 * chains.size()) return {};
  return {trace_figure(end_to_end(chains, &ChainDraws::warmup_log_likelihood), log_likelihoods,
                       count_of(chains), round.burn_in, round.thin, subject)};
}

std::vector<Figure> posterior_figures(const Fit& fit, const Partition& estimate,
                                      const Certainty& certainty, const std::vector<double>& prior,
                                      const std::string& subject) {
  std::vector<Figure> figures;
  UncertainGroups uncertain;
  for (int group = 0; group < count_of(certainty.groups); ++group) {
    if (certainty.is_uncertain(group)) uncertain.insert(group);
  }
  if (fit.likelihood() != nullptr) add_networks(figures, fit, estimate, uncertain, subject);
  if (const std::vector<int> layers = fit.predictable_layers(); !layers.empty()) {
    const Prediction prediction = fit.predict(layers);
    figures.push_back(similarity_figure(fit.trace(), fit.instance().all.nodes,
                                        allocate_new_nodes(fit.trace(), estimate, prediction),
                                        prediction.similarity, subject, uncertain));
  } else if (fit.trace().draws() > 1) {
    figures.push_back(
        similarity_figure(fit.trace(), fit.data().nodes, estimate, {}, subject, uncertain));
  }
  if (fit.likelihood() != nullptr) {
    add_for_each_relation(
        figures, fit.data(), subject, [&](int relation, const std::string& title) {
          return blocks_figure(fit.data(), *fit.likelihood(), *fit.blocks_given(estimate), relation,
                               title, uncertain);
        });
  }
  if (fit.trace().draws() > 1) figures.push_back(group_count_figure(fit.trace(), prior, subject));
  return figures;
}

}  // namespace pexsbm
