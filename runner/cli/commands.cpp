#include <fmt/format.h>

#include "analysis/text/escape.hpp"
#include "core/support/registry.hpp"
#include "core/text/words.hpp"
#include "experiments/study/built_in.hpp"
#include "runner/cli/command_line.hpp"

namespace pexsbm {
namespace {

/// The services of R and Python can do without one.
fs::path required_out(const Request& request) {
  if (!request.options.has("out")) throw InputError("--out is required; --help shows an example");
  return request.options.value("out");
}

int fit_command(Request& request, const Words& /*passed_on*/) {
  required_out(request);
  return run_until_signal(single_fit_study(request), request);
}

int run_command(Request& request, const Words& /*passed_on*/) {
  required_out(request);
  return run_until_signal(choose_study(request), request);
}

int summarize_command(Request& request, const Words& /*passed_on*/) {
  const Options& options = request.options;
  if (options.has("draws")) {
    if (options.has("path") || options.has("reuse"))
      throw InputError("--draws goes with neither a DIR nor --reuse");
    required_out(request);
    summarize_draws(request);
    return exit_done;
  }
  for (const Option& flag : all_options()) {
    if (options.has(flag) &&
        !contains({"path", "reuse", "threads", "similarity", "quiet"}, std::string(flag.name)))
      throw InputError(option(flag) + " goes with --draws; a stored study keeps its own settings");
  }
  if (!options.has("path")) throw InputError("DIR is missing; --help shows an example");
  return summarize_directory(request) ? exit_done : exit_unfinished;
}

int predict_command(Request& request, const Words& /*passed_on*/) {
  required_out(request);
  predict_into_directory(request);
  return exit_done;
}

int compare_command(Request& request, const Words& /*passed_on*/) {
  compare_stored_fits(request);
  return exit_done;
}

int simulate_command(Request& request, const Words& /*passed_on*/) {
  const fs::path out = required_out(request);
  const auto [data, edges, structure, seed] = simulate_network(request);
  const auto path_of = [&](const char* name) { return quote_for_shell((out / name).string()); };
  fmt::print("Simulated {} and {}. To fit them:\n  pexsbm fit {} --nodes {}{}{} --out {}\n",
             count_noun(data.nodes.size(), "node"),
             count_noun(count_of(data.edges), data.structure.has_arcs() ? "arc" : "edge"),
             path_of("network.csv"), path_of("nodes.csv"),
             edges == "binary" ? "" : " --edges " + edges,
             structure == StructureKind::undirected ? "" : " --structure " + name_of(structure),
             path_of("fit"));
  return exit_done;
}

int studies_command(Request& request, const Words& /*passed_on*/) {
  if (const auto name = request.options.get<std::string>("study")) {
    fmt::print("{}", find_named(built_in_studies(), *name, "study").text);
  } else {
    for (const BuiltInStudy& study : built_in_studies())
      fmt::print("{:<19}{}\n", study.name, study.summary());
  }
  return exit_done;
}

int status_command(Request& request, const Words& /*passed_on*/) {
  return show_status(request) ? exit_done : exit_unfinished;
}

int submit_command(Request& request, const Words& passed_on) {
  required_out(request);
  submit_study(request, passed_on);
  return exit_done;
}

}  // namespace

const std::vector<Command>& commands() {
  // clang-format off
  static const std::vector<Command> all{
      {"fit", scope::fit, "network", {"NETWORK --out DIR [--nodes FILE] [FLAGS]"},
       "Find the groups of one network.",
       "pexsbm fit network.csv --nodes nodes.csv --out results/mine", fit_command},
      {"check", scope::check, "network", {"NETWORK [--nodes FILE] [FLAGS]"},
       "Show how a network is read, and fit nothing.",
       "pexsbm check network.csv --nodes nodes.csv", print_reading},
      {"run", scope::run, "study", {"STUDY --out DIR [FLAGS]"},
       "Run a study: a TOML file, or one that `pexsbm studies` lists.",
       "pexsbm run table1 --only hdp,hnsp,hdp-hyper --out results/table1", run_command},
      {"summarize", scope::summarize, "path",
       {"DIR [--reuse]", "--draws CSV --out DIR [--network FILE] [--nodes FILE] [FLAGS]"},
       "Rebuild tables and figures from stored draws, or summarise another sampler's.",
       "pexsbm summarize --draws draws.csv --network network.csv --out results/draws",
       summarize_command, /*needs_operand=*/false},
      {"predict", scope::predict, "path", {"DIR --new FILE --out DIR2 [--observed FILE] [FLAGS]"},
       "Predict the groups and edges of new nodes, from a fit's directory or its .h5 file.",
       "pexsbm predict results/mine --new newcomers.csv --out results/newcomers", predict_command},
      {"compare", scope::compare, "fits", {"FIT FIT... [--out DIR]"},
       "Rank fits of one network by how well they predict pairs that are left out.",
       "pexsbm compare results/with-layers results/without-layers", compare_command},
      {"prior", scope::prior, "", {"--layers SIZE,... [FLAGS]"},
       "Show exactly what a prior implies before any edge is seen.",
       "pexsbm prior --layers 30,30,15,5 --theta 0.5 --target-groups 6",
       print_prior, /*needs_operand=*/false},
      {"simulate", scope::simulate, "scenario",
       {"SCENARIO --out DIR [--size N] [--seed N]", "FIT --out DIR [--seed N]"},
       "Write network.csv and nodes.csv for " + list_names(built_in_scenarios()) + ", a study file or a fit.",
       "pexsbm simulate paper-2 --size 120 --seed 7 --out simulated", simulate_command},
      {"studies", 0, "study", {"[NAME]"},
       "List the built-in studies, or print one as TOML to edit.",
       "pexsbm studies consistency > mine.toml", studies_command, /*needs_operand=*/false},
      {"status", scope::status, "path", {"DIR"},
       "Count a study's fits that are done, partial, failed, damaged and missing, and list its "
       "Slurm jobs.",
       "pexsbm status results/table1", status_command},
      {"submit", scope::submit, "study", {"STUDY --out DIR [FLAGS] [-- SBATCH_OPTIONS]"},
       "Send a study to Slurm as a job array, with a summary job that waits for it.",
       "pexsbm submit consistency --out results/big -- --time=30 --cpus-per-task=4", submit_command}};
  // clang-format on
  return all;
}

}  // namespace pexsbm
