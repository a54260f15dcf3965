#include "analysis/tables/fit_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/summary/statistics.hpp"
#include "analysis/tables/network_files.hpp"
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

std::string disagreement_text(const Disagreement& change, int group, int size_of_source) {
  const int moved = count_of(change.nodes);
  const std::string source =
      change.from == group ? "its" : fmt::format("group {}'s", change.from + 1);
  const std::string ending = moved == 1 ? "s" : "";
  const std::string target =
      change.to == no_group ? fmt::format("form{} a group that the estimate lacks", ending)
      : change.to == group  ? fmt::format("join{} it", ending)
                            : fmt::format("join{} group {}", ending, change.to + 1);
  if (size_of_source == 1 && moved == 1) return fmt::format("{} node {}", source, target);
  if (moved == 0) return fmt::format("some of {} nodes at times {}", source, target);
  if (moved == size_of_source) return fmt::format("all of {} nodes {}", source, target);
  return fmt::format("{} of {} {} nodes {}", moved, source, size_of_source, target);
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
      row.push_back(certainty.is_uncertain(group)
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

std::string agreement_text(const Certainty& certainty) {
  constexpr std::size_t most_named = 12;
  if (certainty.chains < 2) return "";
  std::vector<std::string> agreed;
  std::vector<std::string> uncertain;
  for (int group = 0; group < count_of(certainty.groups); ++group)
    (certainty.is_uncertain(group) ? uncertain : agreed).push_back(std::to_string(group + 1));
  if (uncertain.empty())
    return fmt::format("All {} chains agree on every group.", certainty.chains);
  if (agreed.empty())
    return fmt::format("There is no group on which all {} chains agree.", certainty.chains);
  return fmt::format("All {} chains agree on {} ({}). In doubt: {} ({}).", certainty.chains,
                     count_noun(agreed.size(), "group"), first_few(agreed, most_named),
                     count_noun(uncertain.size(), "group"), first_few(uncertain, most_named));
}

std::string rare_groups_text(const Certainty& certainty) {
  std::vector<std::string> rare;
  for (int group = 0; group < count_of(certainty.groups); ++group) {
    if (certainty.groups[group].probability < largest_gap)
      rare.push_back(std::to_string(group + 1));
  }
  if (rare.empty()) return "";
  return fmt::format("Few draws have {} {}, whose nodes mostly lie elsewhere but in no one place.",
                     rare.size() == 1 ? "group" : "groups", first_few(rare, 12));
}

Table disagreements_table(const NodeTable& nodes, const Partition& estimate,
                          const Certainty& certainty) {
  constexpr int most_groups = 60;
  constexpr int many_uncertain = 12;
  const auto uncertain = std::ranges::count_if(
      certainty.groups, [](const GroupCertainty& group) { return !group.disagreements.empty(); });
  const int most_for_a_group = uncertain > many_uncertain ? 1 : 3;
  Table table{"Rival arrangements of the groups in doubt", {"group", "chains", "instead", "nodes"}};
  table.text_columns = {2, 3};
  const std::vector<int> sizes = group_sizes(estimate);
  for (int group = 0; group < std::min(count_of(certainty.groups), most_groups); ++group) {
    const std::vector<Disagreement>& disagreements = certainty.groups[group].disagreements;
    for (int i = 0; i < std::min(count_of(disagreements), most_for_a_group); ++i) {
      std::vector<std::string> names;
      for (const int node : disagreements[i].nodes)
        names.push_back(shortened(nodes.names[node], 24));
      table.rows.push_back(
          {std::to_string(group + 1),
           fmt::format("{} of {}", disagreements[i].chains, certainty.chains),
           disagreement_text(disagreements[i], group, sizes[disagreements[i].from]),
           first_few(names, 5)});
    }
  }
  table.note =
      "The largest change in each dissenting chain; only a group's commonest are shown. A count of "
      "chains is not a posterior probability.";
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

Table parameters_table(const std::vector<Series>& parameters) {
  Table table{"Parameters with a hyperprior", {"parameter", "mean", "2.5%", "97.5%"}};
  for (const auto& [name, draws] : parameters) {
    const std::vector<double> range = quantiles_of(draws, {0.025, 0.975});
    table.rows.push_back({name, fmt::format("{:.3g}", mean_of(draws)),
                          fmt::format("{:.3g}", range[0]), fmt::format("{:.3g}", range[1])});
  }
  return table;
}

Table fit_checks_table(const Dataset& data, const FitChecks& checks) {
  Table table{"Posterior predictive checks",
              {"statistic", "observed", "2.5%", "97.5%", "p-value", "misfit"}};
  for (const FitCheck& check : checks.statistics) {
    const std::string& relation = data.structure.relations[check.relation].name;
    table.rows.push_back(
        {data.relation_count() > 1 ? shortened(relation, 24) + ": " + check.statistic
                                   : check.statistic,
         fmt::format("{:.3g}", check.band.observed), fmt::format("{:.3g}", check.band.lower),
         fmt::format("{:.3g}", check.band.upper), fixed(check.p_value, 2),
         check.is_misfit() ? "yes" : "no"});
  }
  table.note =
      fmt::format("The interval is that of {} drawn from the fit. A misfit lies far outside it.",
                  count_noun(checks.replicates, "network"));
  return table;
}

DataTable fit_checks_data(const Dataset& data, const FitChecks& checks) {
  std::vector<Row> rows;
  rows.reserve(checks.statistics.size());
  for (const FitCheck& check : checks.statistics) {
    rows.push_back({check.statistic, check.band.observed, check.band.lower, check.band.upper,
                    check.p_value, data.structure.relations[check.relation].name});
  }
  return DataTable::of(
      {"statistic", "observed", "lower", "upper", "p_value", relation_column(data)},
      std::move(rows));
}

DataTable certainty_data(const NodeTable& nodes, const Partition& estimate,
                         const Certainty& certainty) {
  const auto rows = [&](const RowSink& sink) {
    for (int node = 0; node < nodes.size(); ++node) {
      const auto& [probability, runner_up, gap] = certainty.nodes[node];
      sink({nodes.names[node], estimate[node] + 1, probability,
            runner_up == estimate[node] ? Cell() : runner_up + 1,
            certainty.chains > 1 ? gap : Cell(), nodes.mode_of(node) + 1});
    }
  };
  return {{"node", "group", "probability", "runner_up", "chain_gap", mode_column(nodes)}, rows};
}

DataTable ball_data(const NodeTable& nodes, const CredibleBall& ball) {
  std::vector<std::pair<std::string, Partition>> partitions;
  for (const auto& [name, bound] : bounds_of(ball)) partitions.emplace_back(name, bound->partition);
  return nodes_data(nodes, partitions);
}

DataTable details_data(const FitSummary& summary) {
  std::vector<Row> rows{{"vi_lower_bound", summary.lower_bound_bits}};
  if (!summary.log_likelihoods.empty()) {
    rows.push_back({"log_likelihood_first", summary.log_likelihoods.front()});
    rows.push_back({"log_likelihood_mean", mean_of(summary.log_likelihoods)});
  }
  for (const auto& [name, bound] : bounds_of(summary.ball)) {
    rows.push_back({name + "_groups", group_count(bound->partition)});
    rows.push_back({name + "_distance", bound->distance_bits});
  }
  for (const auto& [quantity, found] : summary.diagnoses) {
    rows.push_back({quantity + "_rhat", found.rhat});
    rows.push_back({quantity + "_ess_bulk", found.ess_bulk});
    rows.push_back({quantity + "_ess_tail", found.ess_tail});
  }
  if (const std::optional<Alternative>& alternative = summary.alternative) {
    rows.push_back({"rival_groups", alternative->groups});
    rows.push_back({"rival_extra_loss", alternative->extra_loss_bits});
    rows.push_back({"rival_extra_loss_se", alternative->error_bits});
  }
  if (summary.reliability) {
    rows.push_back({"waic_unreliable_pairs", summary.reliability->of_waic});
    rows.push_back({"loo_unreliable_pairs", summary.reliability->of_loo});
  }
  return DataTable::of({"quantity", "value"}, std::move(rows));
}

DataTable blocks_data(const Network& network, std::shared_ptr<const BlockEstimates> blocks) {
  const bool has_hurdle = blocks->has_hurdle();
  const auto rows = [&network, has_hurdle, blocks = std::move(blocks)](const RowSink& sink) {
    for (int relation = 0; relation < network.relation_count(); ++relation) {
      const auto& [name, is_directed] = network.relations()[relation];
      for (int group = 0; group < blocks->groups(); ++group) {
        for (int other = 0; other < blocks->groups(); ++other) {
          const std::pair from(blocks->mode(group), group);
          const std::pair to(blocks->mode(other), other);
          if ((network.mode_count() == 2 && from.first == to.first) || (!is_directed && to < from))
            continue;
          Row row{name, group + 1, other + 1};
          if (blocks->has_observed_pair(relation, group, other)) {
            const auto [mean, lower, upper] = blocks->mean_and_interval(relation, group, other);
            row.insert(row.end(), {mean, lower, upper});
            if (has_hurdle)
              row.insert(row.end(), {blocks->probability_of_edge(relation, group, other),
                                     blocks->mean_of_edge(relation, group, other)});
          }
          row.resize(8);
          sink(row);
        }
      }
    }
  };
  return {{"relation", "group", "other_group", "mean", "lower", "upper",
           Column("edge_probability").only_if(has_hurdle), Column("edge_mean").only_if(has_hurdle)},
          rows};
}

DataTable propensities_data(const Dataset& data, std::shared_ptr<const BlockEstimates> blocks) {
  const auto rows = [&data, blocks = std::move(blocks)](const RowSink& sink) {
    const NodeTable& nodes = data.nodes;
    int channel = 0;
    for (const auto& [name, is_directed] : data.structure.relations) {
      for (int way = 0; way < (is_directed ? 2 : 1); ++way, ++channel) {
        const std::string direction = !is_directed ? "both" : way == 0 ? "out" : "in";
        for (int node = 0; node < nodes.size(); ++node) {
          const auto [mean, lower, upper] = blocks->propensities()[channel][node];
          sink({nodes.names[node], nodes.layer_name_of(node), mean, lower, upper, direction,
                nodes.mode_of(node) + 1, name});
        }
      }
    }
  };
  return {{"node", "layer", "propensity", "lower", "upper",
           Column("direction").only_if(data.structure.has_arcs()),
           Column("mode").only_if(!data.nodes.modes.empty()), relation_column(data)},
          rows};
}

DataTable predicted_pairs_data(const Dataset& data, WeightDomain domain,
                               std::function<void(const PredictedPairSink&)> for_each_pair) {
  const auto rows = [&data, for_each_pair = std::move(for_each_pair)](const RowSink& sink) {
    for_each_pair([&](const Edge& pair, const PairPrediction& predicted) {
      const Edge ends = as_listed(data, pair);
      sink({data.nodes.names[ends.source], data.nodes.names[ends.target], predicted.probability,
            predicted.mean, data.structure.relations[pair.relation].name});
    });
  };
  return {{"source", "target", "probability",
           Column("mean").only_if(domain != WeightDomain::binary), relation_column(data)},
          rows};
}

}  // namespace pexsbm
