#include <fmt/format.h>

#include "runner/cli/command.hpp"
#include "runner/cli/shared_flags.hpp"

namespace pexsbm {
namespace {

Flags draws_flags() {
  return Flags{{"draws", "CSV", "partitions from any sampler, one a row"},
               {"out", "DIR", "where their summaries go"},
               {"network", "FILE", "their network, for the WAIC and the log-likelihood"},
               {"nodes", "FILE", "their node table, for names, layers and the truth"},
               {"chains", "N", "the rows are N chains of equal length, end to end; default 1"},
               {"estimate", "KIND", "vi (default) or bound"},
               {"max-groups", "N", "the most groups that bound considers; default 20"}} +
         reader_flags() + edge_flags();
}

int summarize_directory(const Arguments& arguments, Console& console) {
  for (const Flag& flag : draws_flags()) {
    if (arguments.has(flag.name))
      throw InputError(
          fmt::format("--{} goes with --draws; a stored study keeps its own settings", flag.name));
  }
  const OutputOptions options = read_output_options(arguments);
  std::vector<fs::path> damaged;
  Ledger ledger = open_ledger(RunDirectory(arguments.operand("DIR")), damaged);
  if (arguments.has("reuse")) {
    ledger.inspect(ledger.all(), /*with_measures=*/true, options.threads);
  } else {
    ledger.summarise_again(options.threads);
  }
  for (const int index : ledger.all()) {
    if (ledger.outcomes[index].state == FitState::damaged)
      damaged.push_back(ledger.files(index).path());
  }
  for (const fs::path& path : damaged)
    console.warn(path.string() + " is truncated or damaged, and is left out");
  if (!ledger.fits.empty()) write_outputs(ledger, options, console);
  return damaged.empty() && ledger.count(FitState::done) == count_of(ledger.fits) ? exit_done
                                                                                  : exit_unfinished;
}

/// The draws as the record of a fit by some other program.
FitRecord read_outside_fit(const Arguments& arguments, const LikelihoodSettings& edges,
                           Console& console) {
  const ReadOptions options = read_reader_options(arguments, edges.kind().domain);
  std::optional<NamedNodeTable> nodes;
  if (const auto file = arguments.text("nodes"))
    nodes = read_node_table(*file, options.layer_column);
  FitRecord record;
  Dataset& data = record.instance.all;
  if (const auto file = arguments.text("network")) {
    data = read_and_describe(*file, nodes ? &*nodes : nullptr, options, console);
  } else if (nodes) {
    data.nodes = nodes->table;
    tell({{}, nodes->warnings}, console);
  }
  const std::string file = arguments.required("draws");
  const std::vector<Partition> draws =
      read_partitions(file, data.nodes.size() > 0 ? &data.nodes : nullptr);
  console.note(
      fmt::format("Read {}: {} partitions of {} nodes", file, draws.size(), draws.front().size()));
  if (data.nodes.size() == 0) data.nodes = numbered_nodes(std::vector<int>(draws.front().size()));
  const int chains = arguments.whole("chains", 1, 1024).value_or(1);
  if (count_of(draws) % chains != 0) {
    throw InputError(
        fmt::format("{}: its {} draws do not divide into --chains {}", file, draws.size(), chains));
  }
  CommandMethod method;
  if (const auto name = arguments.text("estimate")) method.estimate = parse_estimate_kind(*name);
  method.max_groups = arguments.whole("max-groups", 1, max_nodes).value_or(method.max_groups);
  record.instance.fitted_nodes = data.nodes.size();
  record.chains = chains_of(draws, chains);
  record.header.method = {"draws", "draws", method};
  return record;
}

int summarize_draws(const Arguments& arguments, Console& console) {
  if (!arguments.operands().empty() || arguments.has("reuse"))
    throw InputError("--draws goes with neither a DIR nor --reuse");
  const fs::path out =
      read_side_directory(arguments, "summarize", {"draws", "network", "nodes"},
                          {"replicates.csv", "summary.csv", "timings.csv", "partition.csv",
                           "similarity.csv", "credible_ball.csv", "details.csv"});
  const OutputOptions options = read_output_options(arguments);
  const LikelihoodSettings edges = read_edges(arguments);
  LoadedFit fit(read_outside_fit(arguments, edges, console),
                arguments.has("network") ? std::optional(edges) : std::nullopt);
  FitSummary summary = fit.summarise(options.threads);
  const std::vector<double> values = fit.log_likelihoods();
  for (std::size_t i = 0; i < values.size(); ++i)
    fit.record().chains[i / fit.trace().draws_per_chain()].log_likelihood.push_back(values[i]);

  DataEntry entry;
  entry.name = "network";
  entry.sizes = {fit.network().size()};
  Ledger ledger(RunDirectory(out), {fs::path(arguments.required("draws")).filename(),
                                    1,
                                    {entry},
                                    {fit.record().header.method},
                                    {}});
  ledger.outcomes[0] = FitOutcome::of(fit.record().header);
  ledger.only_fit =
      std::make_shared<SummarisedFit>(SummarisedFit{std::move(fit), std::move(summary)});
  mark_side_directory(out, "summarize");
  write_outputs(ledger, options, console);
  return exit_done;
}

}  // namespace

Command summarize_command() {
  return {"summarize",
          {"DIR [--reuse]", "--draws CSV --out DIR [--network FILE] [--nodes FILE] [FLAGS]"},
          "Rebuild tables and figures from stored draws, or summarise another sampler's.",
          "pexsbm summarize --draws draws.csv --network network.csv --out results/draws",
          Flags{{"reuse", "", "take each fit's stored measures, and do not compute them again"}} +
              draws_flags() + output_flags(),
          [](const Arguments& arguments) {
            Console console(arguments.has("quiet"));
            return arguments.has("draws") ? summarize_draws(arguments, console)
                                          : summarize_directory(arguments, console);
          }};
}

}  // namespace pexsbm
