#include "analysis/summary/fit.hpp"

#include <algorithm>

#include "analysis/draws/block_replay.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "analysis/summary/block_estimates.hpp"
#include "analysis/summary/statistics.hpp"
#include "analysis/wider/parameter_draws.hpp"
#include "core/support/errors.hpp"

namespace pexsbm {

Round last_round(const FitDraws& draws, const ModelMethod* model) {
  if (!draws.history.rounds.empty()) return draws.history.rounds.back();
  if (model == nullptr) return {count_of(draws.chains), draws.chains.front().z.rows};
  const SamplerSettings& sampler = model->sampler;
  return {sampler.chains, sampler.sweeps, sampler.burn_in, sampler.thin};
}

Fit::Fit(std::shared_ptr<const FitDraws> draws, FitSettings settings, const Monitor& monitor)
    : draws_(std::move(draws)),
      settings_(std::move(settings)),
      fitted_(instance().held_out() > 0 ? std::optional(instance().fitted()) : std::nullopt),
      network_(data().network()) {
  if (!draws_->choice.empty()) {
    settings_.model = settings_.model->as_chosen(draws_->choice);
    settings_.edges = settings_.model->edges;
  }
  if (settings_.edges) bind_likelihoods();
  // Only our own chains are sure to keep the modes apart.
  const bool cuts_groups = model() == nullptr && network_.mode_count() == 2;
  TraceBuilder builder(network_.size());
  Steps steps(monitor, 1.0 * count_of(chains()) * chains().front().z.rows);
  for (const ChainDraws& chain : chains()) {
    LabelCursor rows(chain.z);
    for (int draw = 0; draw < chain.z.rows; ++draw) {
      steps.begin();
      const std::span<const Label> labels = rows.next();
      if (cuts_groups) {
        builder.add(
            to_labels(within_modes(Partition(labels.begin(), labels.end()), network_.modes())));
      } else {
        builder.add(labels);
      }
    }
  }
  trace_ = std::move(builder).finish(count_of(chains()));
}

void Fit::bind_likelihoods() {
  likelihood_ = settings_.edges->make(network_);
  const int learnt = model() == nullptr ? 0 : count_of(likelihood_->learnt());
  Grid<double> values(count_of(chains()) * chains().front().z.rows, learnt);
  std::vector<double> means(learnt);
  for (int index = 0; index < learnt; ++index) {
    const std::size_t column =
        model()->drawn_parameters(network_.mode_count()).size() - learnt + index;
    int draw = 0;
    for (const ChainDraws& chain : chains()) {
      for (const double value : parameter_draws(chain, column))
        means[index] += (values[draw++][index] = value) / values.rows();
    }
  }
  if (learnt > 0) likelihood_ = likelihood_->at(means);
  likelihoods_ = std::make_unique<DrawLikelihoods>(*likelihood_, std::move(values));
}

std::vector<Series> Fit::sampled_parameters() const {
  if (model() == nullptr) return {};
  std::vector<const ChainDraws*> each_chain;
  for (const ChainDraws& chain : chains()) each_chain.push_back(&chain);
  return pexsbm::sampled_parameters(each_chain, *model(), network_.mode_count());
}

std::vector<double> Fit::draws_log_likelihoods(const Monitor& monitor) const {
  return model() == nullptr && likelihood_
             ? log_likelihoods(trace_, network_, *likelihoods_, monitor)
             : end_to_end(chains(), &ChainDraws::log_likelihood);
}

FitSummary Fit::summarise(int threads, const Monitor& monitor) const {
  const std::vector<int> layers = predictable_layers();
  const std::vector<Edge>& hidden = instance().hidden;
  const double share_of_prediction = layers.empty() ? 0 : 0.5;
  const double share_of_hidden = likelihood_ && !hidden.empty() ? 0.3 : 0;

  FitSummary summary = pexsbm::summarise(
      {.trace = trace_,
       .network = &network_,
       .likelihoods = likelihoods(),
       .log_likelihoods = draws_log_likelihoods(monitor.part(0)),
       .truth = data().nodes.truth.empty() ? Partition()
                                           : within_modes(data().nodes.truth, network_.modes()),
       .estimate = settings_.estimate,
       .max_groups = settings_.max_groups,
       .threads = threads,
       .is_sampled = model() != nullptr,
       .needs_details = !settings_.is_one_of_many,
       .parameters = sampled_parameters(),
       .modes = network_.modes()},
      monitor.part(1 - share_of_prediction - share_of_hidden));
  if (share_of_hidden > 0) {
    const Monitor half = monitor.part(share_of_hidden / 2);
    summary.measures[Measure::hidden_auc] =
        auc_of(hidden, predict_pairs(trace_, network_, *likelihoods_, hidden, half));
    summary.measures[Measure::hidden_log_score] =
        mean_of(log_scores(trace_, network_, *likelihoods_, hidden, half));
  }
  if (model() != nullptr) summary.measures[Measure::sweeps] = last_round(*draws_, model()).sweeps;
  if (layers.empty()) return summary;
  const Prediction prediction = predict(layers, monitor.part(share_of_prediction));
  score_prediction(instance().all, prediction,
                   allocate_new_nodes(trace_, summary.estimate, prediction, monitor.part(0)),
                   summary.measures);
  return summary;
}

std::shared_ptr<const BlockEstimates> Fit::blocks_given(const Partition& estimate,
                                                        const Monitor& monitor) const {
  const std::scoped_lock lock(remembered_->mutex);
  if (remembered_->estimate != estimate) {
    remembered_->blocks = std::make_shared<BlockEstimates>(*this, estimate, monitor);
    remembered_->estimate = estimate;
  }
  return remembered_->blocks;
}

double Fit::log_likelihood_error(const Monitor& monitor) const {
  const std::vector<double> recorded = end_to_end(chains(), &ChainDraws::log_likelihood);
  const std::vector<double> computed = log_likelihoods(trace_, network_, *likelihoods_, monitor);
  double largest = 0;
  for (std::size_t draw = 0; draw < computed.size(); ++draw) {
    const double error = std::abs(recorded.at(draw) - computed[draw]);
    largest = std::max(largest, std::isnan(error) ? infinity : error);
  }
  return largest;
}

std::vector<int> Fit::predictable_layers() const {
  if (model() == nullptr || !model()->prior.kind().projective) return {};
  return layers_of_new_nodes(instance().all.nodes, instance().fitted_nodes);
}

void Fit::for_each_draw(const std::vector<int>& new_layers,
                        const std::function<void(const DrawCounts&)>& visit,
                        const Monitor& monitor) const {
  if (model() == nullptr) {
    throw InputError("the fit's method has no prior to predict from; fit with one such as hdp");
  }
  DrawCounts counts(network_, *likelihood_, model()->prior,
                    std::max(network_.layer_count(), group_count(new_layers)));
  const int length = trace_.draws_per_chain();
  const std::size_t parameters = chains().front().prior_values.size() / length;
  std::optional<LabelCursor> groups;
  std::optional<LabelCursor> subgroups;
  int next = 0;
  // Draws are loaded in rising order, and those between them are skipped.
  const auto load = [&](int wanted, const ConditionalChain* drawn) {
    DrawView view{};
    for (; next <= wanted; ++next) {
      const ChainDraws& chain = chains()[next / length];
      if (next % length == 0) {
        groups.emplace(chain.z);
        subgroups.emplace(chain.w);
      }
      view = {groups->next(), subgroups->next(),
              std::span(chain.prior_values).subspan(next % length * parameters, parameters), drawn};
    }
    counts.load(view);
    visit(counts);
  };
  if (likelihood_->closed_forms() == nullptr) {
    return for_each_parameter_draw(
        trace_, network_, *likelihoods_, monitor,
        [&](int draw, const ConditionalChain& drawn) { load(draw, &drawn); });
  }
  Steps steps(monitor, trace_.draws());
  for (int draw = 0; draw < trace_.draws(); ++draw) {
    steps.begin();
    load(draw, nullptr);
  }
}

Prediction Fit::predict(const std::vector<int>& new_layers, const Monitor& monitor) const {
  Predictor predictor(network_, new_layers);
  for_each_draw(
      new_layers, [&](const DrawCounts& draw) { predictor.add(draw); }, monitor);
  return predictor.result();
}

}  // namespace pexsbm
