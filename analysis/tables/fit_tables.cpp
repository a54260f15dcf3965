#include "analysis/tables/fit_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/summary/statistics.hpp"
#include "analysis/tables/node_cells.hpp"
#include "analysis/text/escape.hpp"
#include "core/text/words.hpp"

namespace pexsbm {
namespace {

std::vector<std::pair<std::string, const BallBound*>> bounds_of(const CredibleBall& ball) {
  if (ball.horizontal.partition.empty()) return {};
  return {{"horizontal", &ball.horizontal},
          {"upper_vertical", &ball.upper_vertical},
          {"lower_vertical", &ball.lower_vertical}};
}

}  // namespace

Table measures_table(const std::string& title, const Measures& measures) {
  Table table{title, {"measure", "value", "unit", "meaning"}};
  table.text_columns = {0, 2, 3};
  for (const MeasureInfo& info : measure_infos()) {
    if (!measures.has(info.measure)) continue;
    const double value = measures[info.measure];
    const int decimals = value == std::floor(value) || info.measure == Measure::ess
                             ? 0
                             : std::min(info.decimals + 1, 3);
    table.rows.push_back({info.name, fixed(value, decimals), info.unit, info.meaning});
  }
  return table;
}

Table groups_table(const NodeTable& nodes, const Partition& estimate, const Certainty& certainty) {
  constexpr int most_rows = 60;
  Table table{"The estimated groups", {"group", "nodes"}};
  if (!nodes.modes.empty()) table.header.emplace_back("mode");
  if (certainty.chains > 0) table.header.emplace_back("probability");
  if (certainty.chains > 1) table.header.emplace_back("chains");
  table.text_columns = {count_of(table.header), count_of(table.header) + 1};
  table.header.insert(table.header.end(), {"layers", "members"});
  for (int group = 0; group < std::min(group_count(estimate), most_rows); ++group) {
    std::vector<std::string> members;
    int mode = 0;
    std::vector<int> by_layer(nodes.layer_names.size());
    for (int node = 0; node < nodes.size(); ++node) {
      if (estimate[node] != group) continue;
      members.push_back(shortened(nodes.names[node], 24));
      ++by_layer[nodes.layers[node]];
      mode = nodes.mode_of(node);
    }
    std::vector<std::string> layers;
    for (int layer = 0; layer < count_of(by_layer); ++layer) {
      if (by_layer[layer] == 0) continue;
      layers.push_back(
          fmt::format("{} ({})", shortened(nodes.layer_names[layer], 24), by_layer[layer]));
    }
    std::vector<std::string> row{std::to_string(group + 1), std::to_string(members.size())};
    if (!nodes.modes.empty()) row.push_back(std::to_string(mode + 1));
    if (certainty.chains > 0) row.push_back(fixed(certainty.groups[group].probability, 2));
    if (certainty.chains > 1) {
      row.push_back(certainty.is_doubtful(group)
                        ? fmt::format("{} of {}", certainty.groups[group].chains, certainty.chains)
                        : "all");
    }
    row.insert(row.end(), {first_few(layers, 5), first_few(members, 8)});
    table.rows.push_back(std::move(row));
  }
  table.note = "partition.csv has every node's group.";
  if (certainty.chains > 0)
    table.note += " probability is the mean chance of its nodes to lie in it, from certainty.csv.";
  if (certainty.chains > 1) table.note += " chains counts those that agree on it.";
  return table;
}

Table ball_table(const FitSummary& summary) {
  Table table{"The 95% credible ball", {"bound", "groups", "VI to the estimate (bits)"}};
  for (const auto& [name, bound] : bounds_of(summary.ball)) {
    table.rows.push_back(
        {name, std::to_string(group_count(bound->partition)), fixed(bound->distance_bits, 3)});
  }
  table.note =
      "The farthest draw inside the ball: of all, of those with the fewest groups, and of those "
      "with the most.";
  return table;
}

Table diagnostics_table(const FitSummary& summary) {
  Table table{"Convergence", {"quantity", "R-hat", "bulk ESS", "tail ESS"}};
  for (const auto& [quantity, found] : summary.diagnoses) {
    table.rows.push_back(
        {quantity, fixed(found.rhat, 3), fixed(found.ess_bulk, 0), fixed(found.ess_tail, 0)});
  }
  return table;
}

std::string round_text(const Round& round) {
  std::vector<std::string> helpers;
  if (round.jumps) helpers.emplace_back("jumps between modes");
  if (round.rungs > 1) helpers.push_back(fmt::format("replica exchange on {} rungs", round.rungs));
  return fmt::format("{}{} of {} sweeps{}{}", round.is_pool ? "a pool of " : "",
                     count_noun(round.chains, "chain"), round.sweeps,
                     helpers.empty() ? "" : ", with ", fmt::join(helpers, " and "));
}

Table rounds_table(const Rounds& rounds) {
  Table table{"Rounds", {"round", "reached", "burn-in", "thin"}};
  table.text_columns = {1};
  for (int index = 0; rounds.size() > 1 && index < count_of(rounds); ++index) {
    table.rows.push_back({std::to_string(index + 1), round_text(rounds[index]),
                          std::to_string(rounds[index].burn_in),
                          std::to_string(rounds[index].thin)});
  }
  table.note =
      "Each round but the last failed the checks. The draws are those after the last burn-in.";
  return table;
}

std::string partition_csv(const NodeTable& nodes, const Partition& partition) {
  std::string csv = "node,layer,group" + mode_heading(nodes);
  for (int node = 0; node < nodes.size(); ++node)
    csv +=
        fmt::format("{},{}{}", node_lead(nodes, node), partition[node] + 1, mode_cell(nodes, node));
  return csv;
}

std::string ball_csv(const NodeTable& nodes, const CredibleBall& ball) {
  std::string csv = "node,layer,horizontal,upper_vertical,lower_vertical" + mode_heading(nodes);
  for (int node = 0; node < nodes.size(); ++node) {
    csv += fmt::format("{},{},{},{}{}", node_lead(nodes, node), ball.horizontal.partition[node] + 1,
                       ball.upper_vertical.partition[node] + 1,
                       ball.lower_vertical.partition[node] + 1, mode_cell(nodes, node));
  }
  return csv;
}

std::string details_csv(const FitSummary& summary) {
  const std::vector<double>& log_likelihoods = summary.log_likelihoods;
  std::string csv = "quantity,value\nvi_lower_bound," + csv_number(summary.lower_bound_bits) + "\n";
  if (!log_likelihoods.empty()) {
    csv += fmt::format("log_likelihood_first,{}\nlog_likelihood_mean,{}\n",
                       csv_number(log_likelihoods.front()), csv_number(mean_of(log_likelihoods)));
  }
  for (const auto& [name, bound] : bounds_of(summary.ball)) {
    csv += fmt::format("{0}_groups,{1}\n{0}_distance,{2}\n", name, group_count(bound->partition),
                       csv_number(bound->distance_bits));
  }
  for (const auto& [quantity, found] : summary.diagnoses) {
    csv +=
        fmt::format("{0}_rhat,{1}\n{0}_ess_bulk,{2}\n{0}_ess_tail,{3}\n", quantity,
                    csv_number(found.rhat), csv_number(found.ess_bulk), csv_number(found.ess_tail));
  }
  if (const std::optional<Rival>& rival = summary.rival) {
    csv +=
        fmt::format("rival_groups,{}\nrival_extra_loss,{}\nrival_extra_loss_se,{}\n", rival->groups,
                    csv_number(rival->extra_loss_bits), csv_number(rival->error_bits));
  }
  return csv;
}

Table parameters_table(const std::vector<Series>& parameters) {
  Table table{"Parameters with a hyperprior", {"parameter", "mean", "2.5%", "97.5%"}};
  for (const auto& [name, draws] : parameters) {
    const std::vector<double> range = quantiles_of(draws, {0.025, 0.975});
    table.rows.push_back({name, fmt::format("{:.3g}", mean_of(draws)),
                          fmt::format("{:.3g}", range[0]), fmt::format("{:.3g}", range[1])});
  }
  return table;
}

void write_blocks_csv(const Network& network, const Likelihood& likelihood,
                      const Partition& estimate, const TextSink& sink) {
  sink("relation,group,other_group,mean,lower,upper\n");
  const std::vector<int> modes = modes_of_groups(network, estimate);
  for (int relation = 0; relation < network.relation_count(); ++relation) {
    const auto& [name, is_directed] = network.relations()[relation];
    const Grid<Block> blocks = count_blocks(network, likelihood, estimate, relation);
    for (int group = 0; group < blocks.rows(); ++group) {
      for (int other = 0; other < blocks.rows(); ++other) {
        if (network.mode_count() == 2 && modes[group] == modes[other]) continue;
        if (!is_directed && std::pair(modes[other], other) < std::pair(modes[group], group))
          continue;
        const Block& block = blocks[group][other];
        const std::string values = block.dyads == 0
                                       ? ",,"
                                       : fmt::format("{},{},{}", csv_number(likelihood.mean(block)),
                                                     csv_number(likelihood.quantile(block, 0.025)),
                                                     csv_number(likelihood.quantile(block, 0.975)));
        sink(fmt::format("{},{},{},{}\n", name.empty() ? "" : csv_text(name), group + 1, other + 1,
                         values));
      }
    }
  }
}

std::string forecast_header(const Dataset& data, bool with_means) {
  return fmt::format("source,target,probability{}{}", with_means ? ",mean" : "",
                     relation_heading(data));
}

std::string forecast_line(const Dataset& data, const Edge& pair, const PairForecast& forecast,
                          bool with_means) {
  return fmt::format("{},{}{}{}", pair_cells(data, pair), csv_number(forecast.probability),
                     with_means ? "," + csv_number(forecast.mean) : "", relation_cell(data, pair));
}

void write_unobserved_csv(const Dataset& data, const std::vector<PairForecast>& forecasts,
                          bool with_means, const TextSink& sink) {
  sink(forecast_header(data, with_means));
  for (std::size_t i = 0; i < forecasts.size(); ++i)
    sink(forecast_line(data, data.structure.unobserved[i], forecasts[i], with_means));
}

void write_matrix_csv(const NodeTable& nodes, const std::function<double(int, int)>& entry,
                      const TextSink& sink) {
  const std::vector<std::string> names = distinct_names(nodes);
  std::string line = "node";
  for (const std::string& name : names) line += "," + csv_text(name);
  sink(line + "\n");
  for (int row = 0; row < nodes.size(); ++row) {
    line = csv_text(names[row]);
    // Neighbouring entries are mostly equal, and formatting is the whole cost.
    double previous = -1;
    std::string cell;
    for (int column = 0; column < nodes.size(); ++column) {
      const double value = entry(row, column);
      if (value != previous) cell = "," + csv_number(previous = value);
      line += cell;
    }
    sink(line + "\n");
  }
}

}  // namespace pexsbm
