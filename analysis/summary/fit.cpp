#include "analysis/summary/fit.hpp"

#include <algorithm>

#include "analysis/draws/block_replay.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "core/model/errors.hpp"

namespace pexsbm {

Round last_round(const FitDraws& draws, const ModelMethod* model) {
  if (!draws.course.rounds.empty()) return draws.course.rounds.back();
  if (model == nullptr) return {count_of(draws.chains), draws.chains.front().z.rows};
  const SamplerSettings& sampler = model->sampler;
  return {sampler.chains, sampler.sweeps, sampler.burn_in, sampler.thin};
}

Fit::Fit(std::shared_ptr<const FitDraws> draws, FitSettings settings, const Monitor& monitor)
    : draws_(std::move(draws)),
      settings_(std::move(settings)),
      fitted_(instance().held_out() > 0 ? std::optional(instance().fitted()) : std::nullopt),
      network_(data().network()),
      likelihood_(settings_.edges ? settings_.edges->make(network_) : nullptr) {
  TraceBuilder builder(network_.size());
  Steps steps(monitor, 1.0 * count_of(chains()) * chains().front().z.rows);
  for (const ChainDraws& chain : chains()) {
    LabelCursor rows(chain.z);
    for (int draw = 0; draw < chain.z.rows; ++draw) {
      steps.begin();
      builder.add(rows.next());
    }
  }
  trace_ = std::move(builder).finish(count_of(chains()));
}

FitSummary Fit::summarise(int threads, const Monitor& monitor) const {
  const std::vector<int> layers = predictable_layers();
  const double share_of_prediction = layers.empty() ? 0 : 0.5;
  std::vector<const ChainDraws*> each_chain;
  for (const ChainDraws& chain : chains()) each_chain.push_back(&chain);
  FitSummary summary = pexsbm::summarise(
      {.trace = trace_,
       .network = &network_,
       .likelihood = likelihood(),
       .log_likelihoods = model() == nullptr && likelihood_
                              ? log_likelihoods(trace_, network_, *likelihood_, monitor.part(0))
                              : end_to_end(chains(), &ChainDraws::log_likelihood),
       .truth = data().nodes.truth,
       .estimate = settings_.estimate,
       .max_groups = settings_.max_groups,
       .threads = threads,
       .is_sampled = model() != nullptr,
       .needs_certainty = !settings_.is_one_of_many,
       .parameters = model() != nullptr ? sampled_parameters(each_chain, model()->prior)
                                        : std::vector<Series>()},
      monitor.part(1 - share_of_prediction));
  if (model() != nullptr) summary.measures[Measure::sweeps] = last_round(*draws_, model()).sweeps;
  if (layers.empty()) return summary;
  const Prediction prediction = predict(layers, monitor.part(share_of_prediction));
  score_prediction(instance().all, prediction,
                   allocate_new_nodes(trace_, summary.estimate, prediction, monitor.part(0)),
                   summary.measures);
  return summary;
}

double Fit::log_likelihood_error(const Monitor& monitor) const {
  const std::vector<double> recorded = end_to_end(chains(), &ChainDraws::log_likelihood);
  const std::vector<double> computed = log_likelihoods(trace_, network_, *likelihood_, monitor);
  double largest = 0;
  for (std::size_t draw = 0; draw < computed.size(); ++draw) {
    const double error = std::abs(recorded.at(draw) - computed[draw]);
    largest = std::max(largest, std::isnan(error) ? infinity : error);
  }
  return largest;
}

std::vector<int> Fit::predictable_layers() const {
  if (model() == nullptr || !model()->prior.kind().projective) return {};
  const std::vector<int>& layers = instance().all.nodes.layers;
  return {layers.begin() + instance().fitted_nodes, layers.end()};
}

void Fit::for_each_draw(const std::vector<int>& new_layers,
                        const std::function<void(const DrawCounts&)>& visit) const {
  if (model() == nullptr) {
    throw InputError("the fit's method has no prior to predict from; fit with one such as hdp");
  }
  DrawCounts counts(network_, *likelihood_, model()->prior,
                    std::max(network_.layer_count(), group_count(new_layers)));
  for (const ChainDraws& chain : chains()) {
    LabelCursor groups(chain.z);
    LabelCursor subgroups(chain.w);
    const std::size_t parameters = chain.prior_values.size() / chain.z.rows;
    for (int draw = 0; draw < chain.z.rows; ++draw) {
      counts.load({groups.next(), subgroups.next(),
                   std::span(chain.prior_values).subspan(draw * parameters, parameters)});
      visit(counts);
    }
  }
}

Prediction Fit::predict(const std::vector<int>& new_layers, const Monitor& monitor) const {
  Predictor predictor(network_.size(), new_layers);
  Steps steps(monitor, trace_.draws());
  for_each_draw(new_layers, [&](const DrawCounts& draw) {
    steps.begin();
    predictor.add(draw);
  });
  return predictor.result();
}

}  // namespace pexsbm
