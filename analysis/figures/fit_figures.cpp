#include "analysis/figures/fit_figures.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/figures/layout.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "core/graph/igraph_calls.hpp"
#include "core/prior/elicitation.hpp"

namespace pexsbm {
namespace {

Grid<double> by_chain(const std::vector<double>& values, int chains) {
  Grid<double> grid(chains, count_of(values) / chains);
  std::copy(values.begin(), values.end(), grid.cells().begin());
  return grid;
}

Figure draw_network(const Fit& fit, const Partition& estimate, const Doubts& doubts,
                    const std::string& subject) {
  constexpr int most_nodes = 300;
  std::vector<int> nodes(estimate.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](int a, int b) { return estimate[a] < estimate[b]; });
  nodes = evenly_spaced(nodes, most_nodes);
  std::sort(nodes.begin(), nodes.end());
  Dataset shown = select_nodes(fit.data(), nodes);
  // Layers keep the colours that they have in the other figures.
  shown.nodes.layer_names = fit.data().nodes.layer_names;
  Partition groups;
  for (const int node : nodes) {
    shown.nodes.layers[groups.size()] = fit.data().nodes.layers[node];
    groups.push_back(estimate[node]);
  }
  if (fit.likelihood()->domain() == WeightDomain::real) {
    const double middle = fit.likelihood()->mean({});
    std::erase_if(shown.edges, [&](const Edge& edge) { return edge.weight <= middle; });
  }
  const Network network = shown.network();
  Random random(1);
  Figure figure = network_figure({shown, groups, lay_out(network, canonical(groups), random),
                                  betweenness(network), fit.network().size(), doubts},
                                 subject);
  if (fit.likelihood()->domain() == WeightDomain::real)
    figure.caption += " Edges are the weights above the prior mean.";
  return figure;
}

}  // namespace

std::vector<double> prior_of_groups(const Fit& fit) {
  if (fit.model() == nullptr || fit.trace().draws() == 1 || !is_hierarchical(fit.model()->prior))
    return {};
  const PriorSettings& prior = fit.model()->prior;
  const auto sampled = std::count_if(
      prior.parameters.begin(), prior.parameters.end(),
      [](const auto& entry) { return std::holds_alternative<Hyperprior>(entry.second); });
  // Quadrature over two hyperpriors of one level would take longer than the fit.
  if (sampled > 2 && fit.network().size() > 500) return {};
  return implications_of(prior, group_sizes(fit.network().layers())).groups;
}

std::vector<Figure> data_figures(const Fit& fit, const Partition& estimate,
                                 const std::string& subject) {
  if (fit.likelihood() == nullptr) return {};
  const Dataset& data = fit.data();
  const bool knows_truth = !data.nodes.truth.empty();
  std::vector<Figure> figures;
  if (!data.true_blocks.empty()) figures.push_back(true_means_figure(data, subject));
  figures.push_back(
      adjacency_figure(data, knows_truth ? data.nodes.truth : estimate, knows_truth, subject));
  return figures;
}

std::vector<Figure> chain_figures(const FitDraws& draws, const std::vector<double>& log_likelihoods,
                                  const ModelMethod* model, const std::string& subject) {
  const std::vector<ChainDraws>& chains = draws.chains;
  const Round round = last_round(draws, model);
  if (log_likelihoods.size() < 2 * chains.size()) return {};
  return {trace_figure(
      by_chain(end_to_end(chains, &ChainDraws::warmup_log_likelihood), count_of(chains)),
      by_chain(log_likelihoods, count_of(chains)), round.burn_in, round.thin, subject)};
}

std::vector<Figure> posterior_figures(const Fit& fit, const Partition& estimate,
                                      const Certainty& certainty, const std::vector<double>& prior,
                                      const std::string& subject) {
  std::vector<Figure> figures;
  Doubts doubts;
  for (int group = 0; group < count_of(certainty.groups); ++group) {
    if (certainty.is_doubtful(group)) doubts.insert(group);
  }
  if (fit.likelihood() != nullptr) figures.push_back(draw_network(fit, estimate, doubts, subject));
  if (const std::vector<int> layers = fit.predictable_layers(); !layers.empty()) {
    const Prediction prediction = fit.predict(layers);
    figures.push_back(similarity_figure(fit.trace(), fit.instance().all.nodes,
                                        allocate_new_nodes(fit.trace(), estimate, prediction),
                                        prediction.similarity, subject, doubts));
  } else if (fit.trace().draws() > 1) {
    figures.push_back(
        similarity_figure(fit.trace(), fit.data().nodes, estimate, {}, subject, doubts));
  }
  if (fit.likelihood() != nullptr)
    figures.push_back(blocks_figure(fit.network(), *fit.likelihood(), estimate, subject, doubts));
  if (fit.trace().draws() > 1) figures.push_back(group_count_figure(fit.trace(), prior, subject));
  return figures;
}

}  // namespace pexsbm
