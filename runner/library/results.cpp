#include "runner/library/results.hpp"

#include <fmt/format.h>

#include "analysis/summary/block_estimates.hpp"
#include "runner/engine/whole_arrays.hpp"

namespace pexsbm {
namespace {

CredibleBound public_bound(const BallBound& bound) {
  return {counted_from_one(bound.partition), bound.distance_bits};
}

std::vector<double> cells_of(const Grid<double>& grid) {
  return {grid.cells().begin(), grid.cells().end()};
}

void add_traces(const Fit& fit, FitResult& result) {
  const std::vector<ChainDraws>& chains = fit.chains();
  result.traces = {
      {"log_likelihood", end_to_end(chains, &ChainDraws::log_likelihood)},
      {"lp", end_to_end(chains, &ChainDraws::lp)},
      {"groups", end_to_end(chains, &ChainDraws::groups)},
      {"warmup_log_likelihood", end_to_end(chains, &ChainDraws::warmup_log_likelihood)},
      {"warmup_lp", end_to_end(chains, &ChainDraws::warmup_lp)}};
  const auto parameters = fit.model()->drawn_parameters(fit.network().mode_count());
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    std::vector<double>& values = result.hyperparameters[parameters[index].name];
    for (const ChainDraws& chain : chains) {
      for (const double value : parameter_draws(chain, index)) values.push_back(value);
    }
  }
}

std::vector<double> block_means(const Network& network, const BlockEstimates& blocks) {
  std::vector<double> means;
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    for (int h = 0; h < blocks.groups(); ++h) {
      for (int k = 0; k < blocks.groups(); ++k)
        means.push_back(network.mode_count() == 2 && blocks.mode(h) == blocks.mode(k)
                            ? not_a_number
                            : blocks.mean(relation, h, k));
    }
  }
  return means;
}

std::vector<PredictedPair> predicted_pairs(const Fit& fit, const Monitor& monitor) {
  const std::vector<Edge>& pairs = fit.data().structure.unobserved;
  const std::vector<PairPrediction> predictions =
      predict_pairs(fit.trace(), fit.network(), *fit.likelihoods(), pairs, monitor);
  // A receiver is named as the node that it is.
  const int nodes = fit.network().size() / (fit.data().structure.is_two_role ? 2 : 1);
  std::vector<PredictedPair> predicted;
  for (std::size_t i = 0; i < pairs.size(); ++i)
    predicted.push_back({pairs[i].source, pairs[i].target % nodes, pairs[i].relation,
                         predictions[i].probability, predictions[i].mean});
  return predicted;
}

void add_similarity(const SummarisedFit& summarised, std::size_t most_bytes, const Monitor& monitor,
                    FitResult& result) {
  const Trace& trace = summarised.fit.trace();
  const std::size_t bytes = sizeof(double) * trace.nodes() * trace.nodes();
  const auto leave_out = [&](const char* limit) {
    result.notes.push_back(fmt::format(
        "The similarity matrix is left out: its {} bytes are more than {}.", bytes, limit));
  };
  if (bytes > most_bytes) return leave_out("max_similarity_bytes");
  try {
    result.similarity = similarity_of_nodes(trace, summarised.summary.similarity, monitor);
  } catch (const std::bad_alloc&) {
    leave_out("the memory that is free");
  }
}

}  // namespace

std::string as_member(std::string_view name, std::string_view value) {
  const std::string literal = option_named(name).literal(value, "true", "false");
  return std::string(name) + (literal.empty() ? "" : " = " + literal);
}

FitResult public_result(const SummarisedFit& summarised, const FitOptions& options,
                        const Monitor& monitor) {
  const Fit& fit = summarised.fit;
  const FitSummary& summary = summarised.summary;
  FitResult result;
  result.groups = counted_from_one(summary.estimate);
  for (const MeasureInfo& info : measure_infos()) {
    if (summary.measures.has(info.measure))
      result.measures[info.name] = summary.measures[info.measure];
  }
  result.warning = convergence_problem(summary.measures);
  result.model = Widening::of(fit.model()->edges).name();
  result.misfit = spelt(misfit_text(summary.checks, fit.network(), fit.model()->edges), as_member);
  for (const std::string& note : {group_limit_text(summary), near_tie_text(summary),
                                  reliability_text(*summary.reliability)}) {
    if (!note.empty()) result.notes.push_back(note);
  }
  result.horizontal_bound = public_bound(summary.ball.horizontal);
  result.upper_vertical_bound = public_bound(summary.ball.upper_vertical);
  result.lower_vertical_bound = public_bound(summary.ball.lower_vertical);
  const auto blocks = fit.blocks_given(summary.estimate, monitor);
  result.block_means = block_means(fit.network(), *blocks);
  for (const MeanAndInterval& propensity : blocks->propensities().cells())
    result.propensities.push_back(propensity.mean);
  result.unobserved = predicted_pairs(fit, monitor);
  result.chains = fit.trace().chains();
  for (const NodeCertainty& node : summary.certainty.nodes) {
    result.probability.push_back(node.probability);
    result.runner_up.push_back(node.runner_up + 1);
    result.chain_gap.push_back(node.chain_gap);
  }
  if (options.keep_traces) add_traces(fit, result);
  if (options.keep_draws) result.draws = unpacked_draws(fit, monitor);
  if (options.keep_similarity)
    add_similarity(summarised, options.max_similarity_bytes, monitor, result);
  return result;
}

PredictResult public_result(const Prediction& prediction, const Partition& allocation) {
  return {counted_from_one(allocation), cells_of(prediction.similarity),
          cells_of(prediction.probability), cells_of(prediction.mean)};
}

}  // namespace pexsbm
