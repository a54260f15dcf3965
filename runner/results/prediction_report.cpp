#include "runner/results/prediction_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/prediction/new_nodes.hpp"
#include "analysis/tables/fit_tables.hpp"
#include "analysis/text/escape.hpp"
#include "core/prediction/joint_predictive.hpp"

namespace pexsbm {
namespace {

/// The standard error comes from the means of consecutive batches, since draws are correlated.
MeanWithError joint_log_probability(const LoadedFit& fit, const std::vector<int>& layers,
                                    const Grid<double>& weights) {
  Random random = fit.record().header.key.stream("predict");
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

void write_edges(const fs::path& path, const NodeTable& nodes, const Prediction& prediction,
                 bool with_means) {
  AtomicFile file(path);
  file.write(with_means ? "source,target,probability,mean\n" : "source,target,probability\n");
  const int old_nodes = nodes.size() - prediction.mean.rows();
  for (int row = 0; row < prediction.mean.rows(); ++row) {
    std::string lines;
    for (int other = 0; other < old_nodes + row; ++other) {
      lines +=
          fmt::format("{},{},{}{}\n", csv_text(nodes.names[old_nodes + row]),
                      csv_text(nodes.names[other]), csv_number(prediction.probability[row][other]),
                      with_means ? "," + csv_number(prediction.mean[row][other]) : "");
    }
    file.write(lines);
  }
  file.commit(false);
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
                     const Prediction& prediction, const fs::path& directory) {
  const Grid<double> weights =
      weights_of_new_nodes(*request.observed, request.fit.network().size());
  const double auc = edge_auc(prediction, weights);
  const MeanWithError joint = joint_log_probability(request.fit, layers, weights);
  write_file(directory / "scores.csv",
             fmt::format("measure,value,se\nedge_auc,{},\nlog_predictive,{},{}\n", csv_number(auc),
                         csv_number(joint.mean), csv_number(joint.error)),
             false);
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

void write_prediction(const PredictionRequest& request, const fs::path& directory,
                      const OutputOptions& options, Console& console) {
  const LoadedFit& fit = request.fit;
  const NodeTable& nodes = request.nodes;
  const std::vector<int> layers(nodes.layers.begin() + fit.network().size(), nodes.layers.end());
  const Prediction prediction = fit.predict(layers);
  const Partition allocation = allocate_new_nodes(fit.trace(), fit.record().estimate, prediction);
  write_edges(directory / "edges.csv", nodes, prediction,
              fit.likelihood()->domain() != WeightDomain::binary);
  write_file(directory / "partition.csv", partition_csv(nodes, allocation), false);
  write_similarity(directory, fit.trace(), nullptr, nodes, prediction.similarity, options, console);

  const FitHeader& header = fit.record().header;
  Report report{"Prediction from " + header.study,
                fmt::format("{}, predicted from their layers and {} of {} old nodes.",
                            count_noun(count_of(layers), "new node"),
                            count_noun(fit.trace().draws(), "draw"), fit.network().size())};
  if (const std::string problem = convergence_problem(header.measures); !problem.empty()) {
    report.warnings.push_back("the fit's draws may not describe the posterior: " + problem);
  }
  report.sections = {{"The prediction",
                      {allocation_table(nodes, allocation, prediction)},
                      {similarity_figure(fit.trace(), nodes, allocation, prediction.similarity,
                                         header.method.name)}}};
  if (request.observed) {
    report.sections[0].tables.push_back(score_observed(request, layers, prediction, directory));
  } else {
    fs::remove(directory / "scores.csv");
  }
  publish_report(directory, report, report.tables(), options.threads, console);
}

}  // namespace pexsbm
