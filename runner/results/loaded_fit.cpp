#include "runner/results/loaded_fit.hpp"

#include <algorithm>

#include "analysis/draws/block_replay.hpp"
#include "analysis/prediction/new_nodes.hpp"
#include "core/model/errors.hpp"

namespace pexsbm {

LoadedFit::LoadedFit(FitRecord record) : record_(std::move(record)) {
  unpack(model() != nullptr ? model()->edges : LikelihoodSettings{record_.header.edges, {}});
}

LoadedFit::LoadedFit(FitRecord record, const std::optional<LikelihoodSettings>& edges)
    : record_(std::move(record)) {
  unpack(edges);
}

void LoadedFit::unpack(const std::optional<LikelihoodSettings>& edges) {
  const Instance& instance = record_.instance;
  if (instance.fitted_nodes < instance.all.nodes.size())
    fitted_ = first_nodes(instance.all, instance.fitted_nodes);
  network_ = data().network();
  if (edges) likelihood_ = edges->make(network_);
  TraceBuilder builder(network_.size());
  for (const ChainDraws& chain : record_.chains) {
    LabelCursor rows(chain.z);
    for (int draw = 0; draw < chain.z.rows; ++draw) builder.add(rows.next());
  }
  trace_ = std::move(builder).finish(count_of(record_.chains));
}

std::vector<double> LoadedFit::log_likelihoods() const {
  if (model() == nullptr && likelihood_)
    return pexsbm::log_likelihoods(trace_, network_, *likelihood_);
  std::vector<double> values;
  for (const ChainDraws& chain : record_.chains) {
    values.insert(values.end(), chain.log_likelihood.begin(), chain.log_likelihood.end());
  }
  return values;
}

FitSummary LoadedFit::summarise(int threads) {
  const std::vector<double> values = log_likelihoods();
  SummaryRequest request{.trace = trace_,
                         .network = &network_,
                         .likelihood = likelihood(),
                         .log_likelihoods = values,
                         .truth = data().nodes.truth,
                         .key = record_.header.key,
                         .threads = threads,
                         .is_sampled = model() != nullptr};
  if (model() != nullptr) {
    request.estimate = model()->sampler.estimate;
    request.max_groups = model()->sampler.max_groups;
  } else if (const auto* own = std::get_if<CommandMethod>(&record_.header.method.what)) {
    request.estimate = own->estimate;
    request.max_groups = own->max_groups;
  }
  FitSummary summary = pexsbm::summarise(request);
  if (const std::vector<int> layers = predictable_layers(); !layers.empty()) {
    const Prediction prediction = predict(layers);
    score_prediction(record_.instance.all, prediction,
                     allocate_new_nodes(trace_, summary.estimate, prediction), summary.measures);
  }
  record_.header.measures = summary.measures;
  record_.estimate = summary.estimate;
  return summary;
}

std::vector<int> LoadedFit::predictable_layers() const {
  if (model() == nullptr || !model()->prior.kind().projective) return {};
  const std::vector<int>& layers = record_.instance.all.nodes.layers;
  return {layers.begin() + record_.instance.fitted_nodes, layers.end()};
}

void LoadedFit::for_each_draw(const std::vector<int>& new_layers,
                              const std::function<void(const DrawCounts&)>& visit) const {
  if (model() == nullptr) {
    throw InputError("method '" + record_.header.method.name +
                     "' has no prior to predict from; fit with one such as hdp");
  }
  DrawCounts counts(network_, *likelihood_, model()->prior,
                    std::max(network_.layer_count(), group_count(new_layers)));
  for (const ChainDraws& chain : record_.chains) {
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

Prediction LoadedFit::predict(const std::vector<int>& new_layers) const {
  Predictor predictor(network_.size(), new_layers);
  for_each_draw(new_layers, [&](const DrawCounts& draw) { predictor.add(draw); });
  return predictor.result();
}

std::vector<ChainDraws> chains_of(const std::vector<Partition>& draws, int chains) {
  const int length = count_of(draws) / chains;
  std::vector<ChainDraws> result(chains);
  for (int index = 0; index < chains; ++index) {
    ChainDraws& chain = result[index];
    chain.z = LabelRows::shaped(count_of(draws.front()), length);
    for (int draw = index * length; draw < (index + 1) * length; ++draw) {
      const std::vector<Label> labels = to_labels(draws[draw]);
      std::copy(labels.begin(), labels.end(), chain.z.append().begin());
      chain.groups.push_back(*std::max_element(labels.begin(), labels.end()));
    }
    chain.z.finish();
  }
  return result;
}

}  // namespace pexsbm
