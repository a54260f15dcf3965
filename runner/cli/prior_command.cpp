#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "analysis/text/escape.hpp"
#include "core/prior/elicitation.hpp"
#include "runner/cli/command.hpp"
#include "runner/cli/command_work.hpp"

namespace pexsbm {
namespace {

std::vector<int> read_layer_sizes(const Arguments& arguments) {
  arguments.required("layers");
  if (!arguments.operands().empty())
    throw InputError("unexpected '" + arguments.operands()[0] +
                     "'; write --layers 30,30,15,5 without spaces");
  std::vector<int> sizes;
  for (const std::string& size : arguments.list("layers"))
    sizes.push_back(parse_whole(size, "each size in --layers", 1, max_nodes));
  if (std::accumulate(sizes.begin(), sizes.end(), 0.0) > max_nodes)
    throw InputError(fmt::format("--layers has over {} nodes in all", max_nodes));
  return sizes;
}

/// Returns the sentence that tells the solution.
std::string meet_target(PriorSettings& prior, const std::vector<int>& sizes, double target) {
  const TargetSolution solution = solve_for_mean_groups(prior, sizes, target);
  if (!solution.value) {
    throw InputError(
        fmt::format("no value of {} gives a mean of {} groups: with the other parameters as they "
                    "are, the mean lies between {:.4f} "
                    "and {:.4f}. A group needs a subgroup, so to allow more raise theta or sigma",
                    solution.parameter, target, solution.least_mean, solution.greatest_mean));
  }
  prior.parameters[solution.parameter] = *solution.value;
  return fmt::format("{} = {:.7g} gives a mean of {} groups.", solution.parameter, *solution.value,
                     target);
}

Table law_table(const std::vector<double>& law) {
  Table table{"The number of groups", {"groups", "probability", "cumulative", ""}};
  table.text_columns = {3};
  table.note = "--csv gives every probability.";
  const double tallest = *std::max_element(law.begin(), law.end());
  const auto shown =
      std::count_if(law.begin(), law.end(), [&](double p) { return p >= tallest / 200; });
  double cumulative = 0;
  for (int groups = 1; groups < count_of(law); ++groups) {
    cumulative += law[groups];
    if (law[groups] < tallest / 200 || groups % (shown / 40 + 1) != 0) continue;
    table.rows.push_back({std::to_string(groups), fixed(law[groups], 4), fixed(cumulative, 4),
                          std::string(std::lround(40 * law[groups] / tallest), '#')});
  }
  return table;
}

void print_homophily(const PriorSettings& prior, const std::vector<int>& sizes) {
  const auto conditions = homophily_conditions(prior, sizes);
  if (conditions.empty())
    return fmt::print("\nThe paper gives no homophily condition for {}.\n", prior.name);
  fmt::print(
      "\nHomophily: sufficient conditions for a node to favour the groups that its layer has\n");
  for (const HomophilyCondition& condition : conditions) {
    std::vector<std::string> verdicts;
    for (std::size_t j = 0; j < sizes.size(); ++j) {
      const double p = condition.holds[j];
      verdicts.push_back(fmt::format("layer {} {}", j + 1,
                                     p < 1e-12 ? "does not hold"
                                     : p > 1 - 1e-12
                                         ? "holds"
                                         : fmt::format("holds with probability {:.4f}", p)));
    }
    fmt::print("  {}\n    {}\n", condition.statement, fmt::join(verdicts, "; "));
  }
}

int describe_prior(const Arguments& arguments) {
  const auto [sizes, prior, solution] = read_asked_prior(arguments);
  if (!solution.empty()) fmt::print(arguments.has("csv") ? stderr : stdout, "{}\n", solution);
  const PriorImplications implied = implications_of(prior, sizes);
  if (arguments.has("csv")) {
    fmt::print("groups,probability\n");
    for (int groups = 1; groups <= std::accumulate(sizes.begin(), sizes.end(), 0); ++groups) {
      fmt::print("{},{}\n", groups,
                 csv_number(groups < count_of(implied.groups) ? implied.groups[groups] : 0));
    }
    return exit_done;
  }
  std::string settings;
  for (const Parameter& parameter : prior.kind().parameters)
    settings +=
        fmt::format(" --{} {}", parameter.name, to_text(prior.parameters.at(parameter.name)));
  fmt::print("--prior {}{} on layers of {} nodes\n\n", prior.name, settings,
             fmt::join(sizes, ", "));
  fmt::print("Mean number of groups                      {:.4f}\n", implied.mean_groups);
  fmt::print("P(two nodes share a group), within a layer {:.4f}\n", implied.together_within);
  fmt::print("P(two nodes share a group), across layers  {:.4f}\n\n", implied.together_across);
  fmt::print("{}", to_terminal(law_table(implied.groups)));
  print_homophily(prior, sizes);
  return exit_done;
}

}  // namespace

AskedPrior read_asked_prior(const Arguments& arguments) {
  AskedPrior asked{read_layer_sizes(arguments), read_prior(arguments), ""};
  if (const auto target = arguments.real("target-groups"))
    asked.solution = meet_target(asked.prior, asked.layer_sizes, *target);
  return asked;
}

Command prior_command() {
  return {"prior",
          {"--layers SIZE,... [FLAGS]"},
          "Show exactly what a prior implies before any edge is seen.",
          "pexsbm prior --layers 30,30,15,5 --theta 0.5 --target-groups 6",
          Flags{{"layers", "SIZE,...", "the number of nodes in each layer"}} + prior_flags() +
              Flags{{"target-groups", "N",
                     "solve for the theta0 (for hnsp, sigma0) that gives this mean"},
                    {"csv", "", "print groups,probability only"}},
          describe_prior};
}

}  // namespace pexsbm
