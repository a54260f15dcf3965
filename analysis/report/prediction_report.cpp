#include "analysis/report/prediction_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/prediction/new_nodes.hpp"
#include "analysis/report/fit_report.hpp"
#include "analysis/tables/fit_tables.hpp"
#include "analysis/text/escape.hpp"
#include "core/prediction/joint_predictive.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

/// The standard error comes from the means of consecutive batches, since draws are correlated.
MeanWithError joint_log_probability(const Fit& fit, Random random, const std::vector<int>& layers,
                                    const Grid<double>& weights) {
  const int repeats = (8000 + fit.trace().draws() - 1) / fit.trace().draws();
  std::vector<double> logs;
  fit.for_each_draw(layers, [&](const DrawCounts& draw) {
    for (int i = 0; i < repeats; ++i)
      logs.push_back(log_joint_predictive(draw, layers, weights, random));
  });
  const double largest = *std::max_element(logs.begin(), logs.end());
  std::vector<double> batches(20);
  for (std::size_t i = 0; i < logs.size(); ++i) {
    batches[i * batches.size() / logs.size()] +=
        std::exp(logs[i] - largest) * count_of(batches) / count_of(logs);
  }
  const MeanWithError ratio = mean_with_error(batches);
  return {largest + std::log(ratio.mean), ratio.error / ratio.mean, count_of(logs)};
}

void write_edges(const NodeTable& nodes, const Prediction& prediction, bool with_means,
                 const TextSink& sink) {
  sink(with_means ? "source,target,probability,mean\n" : "source,target,probability\n");
  const int old_nodes = nodes.size() - prediction.mean.rows();
  for (int row = 0; row < prediction.mean.rows(); ++row) {
    std::string lines;
    for (int other = 0; other < old_nodes + row; ++other) {
      lines +=
          fmt::format("{},{},{}{}\n", csv_text(nodes.names[old_nodes + row]),
                      csv_text(nodes.names[other]), csv_number(prediction.probability[row][other]),
                      with_means ? "," + csv_number(prediction.mean[row][other]) : "");
    }
    sink(lines);
  }
}

Table allocation_table(const NodeTable& nodes, const Partition& allocation,
                       const Prediction& prediction) {
  constexpr int most_rows = 50;
  Table table{"The new nodes", {"node", "layer", "group", "similarity to it", "expected edges"}};
  table.text_columns = {0, 1};
  table.note =
      "Similarity is the mean probability of sharing a group with that group's old nodes. "
      "partition.csv has every node.";
  const int old_nodes = nodes.size() - prediction.mean.rows();
  for (int row = 0; row < std::min(prediction.mean.rows(), most_rows); ++row) {
    const int node = old_nodes + row;
    std::vector<double> similarities;
    for (int other = 0; other < old_nodes; ++other) {
      if (allocation[other] == allocation[node])
        similarities.push_back(prediction.similarity[row][other]);
    }
    table.rows.push_back(
        {nodes.names[node], nodes.layer_names[nodes.layers[node]],
         std::to_string(allocation[node] + 1) + (similarities.empty() ? " (new)" : ""),
         fixed(mean_of(similarities), 2),
         fixed(mean_of(prediction.probability.row(row)) * nodes.size(), 1)});
  }
  return table;
}

Table score_observed(const PredictionRequest& request, const std::vector<int>& layers,
                     const Prediction& prediction, Report& report) {
  const Grid<double> weights =
      weights_of_new_nodes(*request.observed, request.fit.network().size());
  const double auc = edge_auc(prediction, weights);
  const MeanWithError joint =
      joint_log_probability(request.fit, request.key.stream("predict"), layers, weights);
  report.files.push_back(ReportFile::of(
      "scores.csv", fmt::format("measure,value,se\nedge_auc,{},\nlog_predictive,{},{}\n",
                                csv_number(auc), csv_number(joint.mean), csv_number(joint.error))));
  Table table{"Against the observed edges", {"measure", "value", "meaning"}};
  table.text_columns = {0, 2};
  table.rows = {{"edge_auc", std::isnan(auc) ? "undefined" : fixed(auc, 4),
                 "AUC: the area under the ROC curve"},
                {"log_predictive", fixed(joint.mean, 3),
                 fmt::format("joint log predictive probability; Monte Carlo standard error {}",
                             fixed(joint.error, 3))}};
  return table;
}

}  // namespace

Report prediction_report(const PredictionRequest& request) {
  const Fit& fit = request.fit;
  const NodeTable& nodes = request.nodes;
  const std::vector<int> layers(nodes.layers.begin() + fit.network().size(), nodes.layers.end());
  Prediction prediction = fit.predict(layers);
  const Partition allocation = allocate_new_nodes(fit.trace(), request.estimate, prediction);

  Report report{"Prediction from " + request.title,
                fmt::format("{}, predicted from their layers and {} of {} old nodes.",
                            count_noun(count_of(layers), "new node"),
                            count_noun(fit.trace().draws(), "draw"), fit.network().size())};
  if (const std::string problem = convergence_problem(request.measures); !problem.empty()) {
    report.warnings.push_back("the fit's draws may not describe the posterior: " + problem);
  }
  report.sections = {
      {"The prediction",
       {allocation_table(nodes, allocation, prediction)},
       {similarity_figure(fit.trace(), nodes, allocation, prediction.similarity, request.method)}}};
  if (request.observed)
    report.sections[0].tables.push_back(score_observed(request, layers, prediction, report));
  report.files.push_back(ReportFile::of("partition.csv", partition_csv(nodes, allocation)));
  add_similarity_file(report, fit.trace(), nullptr, nodes, std::move(prediction.similarity),
                      request.similarity);
  const bool with_means = fit.likelihood()->domain() != WeightDomain::binary;
  report.files.push_back(
      {"edges.csv", [&nodes, with_means, edges = std::move(prediction)](const TextSink& sink) {
         write_edges(nodes, edges, with_means, sink);
       }});
  return report;
}

}  // namespace pexsbm
