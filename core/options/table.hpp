#pragma once

// Every option is declared here, once. The flags and their help, the keys of study files, the
// stored settings and the packages' arguments all come from this table. After a change to it, run
// scripts/write_package_options.py.

#include <array>
#include <stdexcept>

#include "core/network/network.hpp"
#include "core/options/option.hpp"

namespace pexsbm {

inline constexpr int most_sweeps = 1'000'000'000;
inline constexpr int most_replicates = 1'000'000;
inline constexpr int most_shards = 10'000'000;

namespace option_table {

using enum scope::Bit;
using enum Identity;

constexpr OptionType whole(int lowest, int highest) {
  return {OptionType::whole, "N", {}, lowest, highest};
}
constexpr OptionType count(int lowest, int highest) {
  return {OptionType::count, "N", {}, lowest, highest};
}
constexpr OptionType real(std::string_view allowed = "a number", bool (*accepts)(double) = {}) {
  return {OptionType::real, "X", allowed, 0, 0, accepts};
}
/// If an enum stands for them, they are in the order of its enumerators.
constexpr OptionType choice(std::string_view names) { return {OptionType::choice, "NAME", names}; }
constexpr OptionType text(std::string_view placeholder) { return {OptionType::text, placeholder}; }
constexpr OptionType list(std::string_view placeholder) { return {OptionType::list, placeholder}; }
constexpr bool is_share(double x) { return x >= 0 && x < 1; }
constexpr bool is_effort(double x) { return x > 0 && x <= 1e6; }

inline constexpr OptionType on_off{OptionType::on_off}, yes_no{OptionType::yes_no, "yes|no"},
    duration{OptionType::seconds, "TIME"}, directory{OptionType::path, "DIR"},
    file{OptionType::input, "FILE"};

inline constexpr Scope one_network = fit | check | summarize;
inline constexpr Scope reading = one_network | predict | reading_key;
inline constexpr Scope study = run | submit;
inline constexpr Scope sampling = fit | study | sampler_key;
inline constexpr Scope reporting = fit | run | summarize | predict;

// Stored settings follow this order, so rows that are part of an identity must keep theirs.
// clang-format off
inline constexpr auto rows = std::to_array<Option>({
  // name, type, default, who takes it, identity, help

  // What to work on. The command line takes one of these as its operand.
  {"study", {OptionType::path}, "", 0, no, ""},
  {"scenario", {OptionType::path}, "", 0, no, ""},
  {"path", directory, "", 0, no, ""},
  {"fits", list("FIT"), "", 0, no, ""},
  {"draws", file, "", summarize, no, "Partitions from any sampler, one in each row."},
  {"network", file, "", summarize, no, "The network of the draws. Without it there is no WAIC."},
  {"new", file, "", predict, no,
   "A table of the new nodes, with the columns node, layer and, if the network is bipartite, mode."},
  {"observed", file, "", predict, no, "The new nodes' edges, to score the prediction against."},
  {"layers", list("SIZE,..."), "", prior, no, "The number of nodes in each layer."},
  {"nodes", file, "", one_network, no,
   "A table with the columns node, layer and, if there are any, mode and truth."},

  // How a network is read.
  {"layer_column", text("NAME"), "", reading, always,
   "The column or node attribute that has the layers. By default it is the one called layer."},
  {"format", choice("matrix edgelist mtx graphml gml pajek dl gexf sif adjlist"), "", reading, always,
   "The format of the network's file, which is otherwise detected."},
  {"symmetrize", on_off, "", reading, always,
   "Keep the larger weight of a pair's two directions. A negative weight beats none."},
  {"encoding", text("NAME"), "", reading, if_set,
   "The encoding of the files that are not in UTF-8, such as windows-1252."},
  {"sheet", text("NAME"), "", reading, if_set,
   "The sheet of a workbook. By default it is the first that has cells."},
  {"header", yes_no, "", reading, if_set,
   "Whether the network's table has a header, where that is unclear."},
  {"threshold", real(), "", reading, if_set, "Make a weight above this an edge, and any other none."},
  {"first_id", whole(0, 1), "", reading, if_set,
   "Whether numeric node ids count from 0 or 1, where both would fit."},
  {"structure", choice("undirected directed bipartite two-role"), "", one_network | data_key, if_set,
   "Which pairs the network has. By default it is as the network declares, or else undirected."},
  {"relations", list("NAME,..."), "", one_network | reading_key, if_set,
   "The relations to fit, under one partition. By default all are fitted."},
  {"merge_relations", on_off, "", reading, if_set, "Read the relations as one."},
  {"columns", text("ROLE=COLUMN,..."), "", reading, if_set,
   "An edge list's columns, by position from 1 or by name. The roles are source, target, weight, "
   "relation, target_relation, source_layer and target_layer. The weight and the relation may also "
   "name an edge attribute, or be none."},
  {"repeats", choice("sum once max"), "", reading, if_set,
   "What a repeated edge means. By default counts add up, and other edges are taken once."},
  {"missing", file, "", reading, if_set,
   "The pairs that were not observed, as an edge list. NA as a weight says the same."},

  // What is done to it before it is fitted.
  {"hide", real("a share from 0 to below 1", is_share), "", fit | data_key, if_set,
   "The share of the pairs to hide from the fit, which is then scored on them."},
  {"holdout", whole(0, 1000), "0", data_key, always,
   "The number of nodes to leave out of the fit, which then predicts them."},
  {"permute_layers", on_off, "", data_key, always, "Shuffle the nodes' layers."},

  // The model. `all_options` adds the choices and the parameters that are registered.
  {"prior", choice(""), "hdp", fit | prior | model_key, always, "The prior on the groups."},
  {"edges", choice(""), "binary", one_network | data_key | model_key, always,
   "The kind of weights. A block's prior is Beta(a, b) for binary edges, Gamma(a, b) for counts, "
   "and normal-inverse-gamma for real weights, which take no hyperprior. A law of the weights also "
   "implies it."},
  {"model", choice("auto paper"), "auto", fit | model_key, if_set,
   "What the prior of the blocks, the degrees and the law of the weights are where they are not "
   "given. With auto, short pilot fits choose each of them."},
  {"block_prior", choice("fixed learnt auto"), "", fit | model_key, if_set,
   "With learnt, the blocks within groups and those between them each get a prior whose scale is "
   "learnt. That suits a sparse network with many groups."},
  {"degrees", choice("equal corrected auto"), "", fit | model_key, if_set,
   "With corrected, each node has its own propensity for edges, so that hubs do not form groups "
   "merely by their degree."},
  {"weights", choice("poisson normal negative-binomial lognormal sparse-normal auto"), "", fit | model_key, if_set,
   "The law of the weights, which also implies their kind. The paper's are poisson for counts and "
   "normal for real weights. Under the others a pair has an edge or none, and only an edge has a weight."},
  {"scale", {OptionType::parameter, "X"}, "", fit | model_key, always,
   "The unit in which the prior of sparse-normal weights is stated, or a learnt prior of normal "
   "ones. By default it is the weights' own spread."},
  {"use_layers", yes_no, "yes", fit | method_key, if_set,
   "With no, the fit sees all nodes in one layer. Compare it with the usual fit to learn whether the layers matter."},

  // The sampler and the estimate.
  {"sampler", choice("auto gibbs tempered"), "auto", sampling, always,
   "The sampler: gibbs is the paper's Algorithm 1 alone, auto adds moves of many nodes, and "
   "tempered adds replica exchange to those from the start."},
  {"init", choice("spread singletons one random"), "spread", fit | sampler_key, always,
   "Where the chains start."},
  {"chains", count(1, 1024), "auto", sampling | summarize, always,
   "The number of chains. With auto it is 4, or under automatic sweeps many more if those cannot mix."},
  {"sweeps", count(1, most_sweeps), "auto", sampling, always,
   "The sweeps of each chain, counting the burn-in. With auto, the chains go on in rounds until the "
   "checks pass or the effort is spent."},
  {"effort", real("above 0 and at most 1e6", is_effort), "1", sampling, no,
   "The most work that automatic sweeps may do, where 1 is some minutes on 2 cores. With a larger "
   "effort, a stored fit goes on from where it stopped."},
  {"burn_in", count(0, most_sweeps), "auto", sampling, always,
   "The sweeps of each chain to discard. With auto it is 2000, or a fifth of the sweeps if there "
   "are no more than that, or if automatic sweeps begin with a short round."},
  {"thin", whole(1, most_sweeps), "1", fit | sampler_key, always, "Keep one sweep in so many."},
  {"estimate", choice("vi bound"), "vi", fit | summarize | sampler_key | command_key, always,
   "The estimate: vi minimises the expected VI, and bound minimises the paper's bound on it."},
  {"max_groups", count(1, max_nodes), "auto", fit | summarize | sampler_key | command_key, always,
   "The most groups that the estimate may have. With auto it is 20 for bound, and vi has no limit."},
  {"seed", {OptionType::seed, "N"}, "1", fit | study | simulate, no, "The seed of all random numbers."},

  // Studies, simulated networks and priors. `all_options` adds the factors.
  {"data", directory, "", study, no, "The directory of the authors' networks, for a built-in study."},
  {"only", list("METHOD,..."), "", study, no, "Run these methods only."},
  {"replicates", whole(1, most_replicates), "", study, no, "Replaces the study's own."},
  {"redo", on_off, "", study, no,
   "Make again the fits whose program has changed. The earlier ones move to the folder replaced."},
  {"size", whole(2, max_nodes), "", simulate, no,
   "The number of nodes. By default it is 80, or a study's smallest."},
  {"replicate", whole(1, most_replicates), "1", simulate, no,
   "Give the network of this replicate of a study, or another one from a fit."},
  {"name", text("DATA"), "", simulate, no, "Which data of a study file. By default it is the first."},
  {"target_groups", real(), "", prior, no,
   "Solve for the theta0, or for hnsp the sigma0, that gives this mean number of groups."},

  // Where and how the work is done.
  {"out", directory, "", reporting | submit | simulate | compare, no,
   "The directory for the results. Chains are saved there as they run, and running again finishes "
   "what is missing."},
  {"max_time", duration, "", fit | run, no, "Save and stop after this long, as in 90s, 15m or 2h."},
  {"checkpoint_every", duration, "60s", fit | study, no, "Save the running chains this often."},
  {"threads", whole(1, 4096), "", reporting | status | compare, no,
   "The number of threads. By default there is one for each processor that this process may use."},
  {"similarity", on_off, "", reporting, no,
   "Write similarity.csv and a large unobserved.csv even above 2000 nodes."},
  {"quiet", on_off, "", reporting | submit | compare, no, "Show no progress and no notes. Warnings stay."},
  {"reuse", on_off, "", summarize | program_only, no,
   "Take each fit's stored measures, unless another release made them."},
  {"csv", on_off, "", prior | program_only, no, "Print groups,probability only."},
  {"shards", whole(1, most_shards), "", submit, no,
   "The number of array tasks. By default there are enough for about 10 minutes each."},
  {"shard", text("I/N"), "", run | program_only, no,
   "Run part I of N, counting from 0. The shards share one directory."},
  {"requeueable", on_off, "", run | program_only, no,
   "When the time runs out, or on SIGUSR1, end with status 75 if anything new was saved, and "
   "otherwise fail."},
  {"profile", on_off, "", run | program_only, no,
   "Say how long the run spent in parallel tasks and under a lock."},
  {"dry_run", on_off, "", study | program_only, no,
   "Count the fits and estimate their cost, and write nothing."},
});

/// For the services to which an option's usual help and default do not apply.
struct OwnHelp {
  Scope services;
  std::string_view name;
  std::string_view help;
};

inline constexpr auto own_help = std::to_array<OwnHelp>({
  {check, "edges", "The kind of weights. By default it is the first that suits the file."},
  {summarize, "chains", "The rows are so many chains of equal length, end to end. The default is 1."},
  {summarize | predict | compare, "out", "The directory for the tables, figures and report."},
  {simulate, "out", "The directory for network.csv and nodes.csv."},
  {submit, "out", "The directory for the results, which every node of the cluster must see."},
  {submit, "dry_run",
   "Print the scripts, the sbatch commands and the time and memory to ask for, and write nothing."},
});
// clang-format on

}  // namespace option_table

// Clang 14 can destroy a temporary that it never made in an expression with a consteval call. So
// under Clang a wrong name is found only at run time.
#ifdef __clang__
#define PEXSBM_CONSTEVAL constexpr
#else
#define PEXSBM_CONSTEVAL consteval
#endif

/// The name of an option. A literal that the table lacks does not compile.
struct OptionName {
  PEXSBM_CONSTEVAL OptionName(const char* literal) : text(literal) {
    for (const Option& row : option_table::rows) {
      if (row.name == text) return;
    }
    throw std::logic_error("the table has no such option");
  }
  OptionName(const Option& option) : text(option.name) {}

  std::string_view text;
};

/// The names that a choice of the table can take.
std::vector<std::string> choices_of(OptionName name);

}  // namespace pexsbm
