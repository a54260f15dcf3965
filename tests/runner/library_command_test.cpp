// The installed library against the command.

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "pexsbm/pexsbm.hpp"
#include "runner/store/run_directory.hpp"
#include "runner/store/stored_file.hpp"
#include "runner/system/subprocess.hpp"
#include "tests/support/files.hpp"
#include "tests/support/layered_network.hpp"

namespace pexsbm::testing {
namespace {

/// With two relations, and some pairs unobserved.
LayeredNetwork structured_network(const std::string& structure) {
  Random random(2);
  const bool has_arcs = structure == "directed" || structure == "two-role";
  const Shape shape{"", {{"", has_arcs}, {"", has_arcs}}, structure == "bipartite", false, 0.1};
  const Dataset data = random_dataset(shape, random_labels(14, 3, random), {}, random);
  LayeredNetwork given{.layers = {}, .edges = {}, .structure = structure, .relations = 2};
  for (const int layer : data.nodes.layers) given.layers.push_back(10 * layer + 10);
  for (const int mode : data.nodes.modes) given.modes.push_back(mode + 1);
  for (const Edge& edge : data.edges) {
    given.edges.push_back({edge.source, edge.target});
    given.edge_relations.push_back(edge.relation);
  }
  for (const Edge& pair : data.structure.unobserved)
    given.unobserved.push_back({pair.source, pair.target, pair.relation});
  return given;
}

/// The command, on a network written to files.
class CommandLine {
 public:
  explicit CommandLine(const LayeredNetwork& network) {
    std::string nodes = "node,layer,mode\n";
    for (int node = 0; node < count_of(network.layers); ++node)
      nodes += fmt::format("n{},{},{}\n", node, network.layers[node],
                           network.modes.empty() ? 1 : network.modes[node]);
    std::string edges = "source,target,weight,relation\n";
    for (std::size_t i = 0; i < network.edges.size(); ++i) {
      const auto& [source, target, weight] = network.edges[i];
      edges += fmt::format("n{},n{},{},{}\n", source, target, weight,
                           network.edge_relations.empty() ? 0 : network.edge_relations[i]);
    }
    for (const auto& [source, target, relation] : network.unobserved)
      edges += fmt::format("n{},n{},NA,{}\n", source, target, relation);
    scratch_.write("nodes.csv", nodes);
    scratch_.write("edges.csv", edges);
    scratch_.write("new.csv", network.modes.empty() ? "node,layer\nx,20\ny,99\nz,10\n"
                                                    : "node,layer,mode\nx,20,1\ny,99,2\nz,10,2\n");
  }

  ProcessResult run(const std::string& words) const {
    std::vector<std::string> command{PEXSBM_PROGRAM};
    std::istringstream stream(words);
    for (std::string word; stream >> word;) command.push_back(word);
    return run_process(command, scratch_.path(), 600, [] { return false; });
  }
  ProcessResult fit(const std::string& flags) const {
    return run("fit edges.csv --nodes nodes.csv --out fit " + flags);
  }
  FitRecord record() const {
    return StoredFile::read_intact(RunDirectory(scratch_.path() / "fit").fit_files().at(0))
        .record();
  }

  /// The numbers in these columns of a CSV file, row after row.
  std::vector<double> numbers(const std::string& file, int first, int count = 1,
                              int skipped_rows = 0) const {
    std::istringstream lines(read_file(scratch_.path() / file).value_or(""));
    std::vector<double> found;
    for (std::string line; std::getline(lines, line);) {
      if (skipped_rows-- >= 0) continue;
      std::istringstream cells(line);
      std::string cell;
      for (int column = 0; column < first + count && std::getline(cells, cell, ','); ++column) {
        if (column >= first) found.push_back(std::stod(cell));
      }
    }
    return found;
  }

 private:
  ScratchDirectory scratch_;
};

/// CSV files have 12 digits.
template <class Number>
void check_same(const std::vector<Number>& found, const std::vector<double>& printed) {
  REQUIRE_FALSE(printed.empty());
  CHECK_THAT(std::vector<double>(found.begin(), found.end()),
             Catch::Matchers::Approx(printed).epsilon(1e-10));
}

void check_draws(const FitResult& result, const FitRecord& record) {
  const std::vector<ChainDraws>& chains = record.draws->chains;
  const std::vector<std::string> parameters = parameter_names(record.header.method, *record.draws);
  std::vector<Label> labels;
  std::map<std::string, std::vector<double>> hyperparameters;
  for (const ChainDraws& chain : chains) {
    LabelCursor rows(chain.z);
    for (int draw = 0; draw < chain.z.rows; ++draw) {
      for (const Label label : rows.next()) labels.push_back(label);
    }
    for (std::size_t i = 0; i < chain.prior_values.size(); ++i)
      hyperparameters[parameters[i % parameters.size()]].push_back(chain.prior_values[i]);
  }
  CHECK((result.draws == labels));
  CHECK((result.hyperparameters == hyperparameters));
  CHECK((result.traces.at("lp") == end_to_end(chains, &ChainDraws::lp)));
  CHECK((result.traces.at("log_likelihood") == end_to_end(chains, &ChainDraws::log_likelihood)));
  CHECK((result.traces.at("groups") == end_to_end(chains, &ChainDraws::groups)));
  CHECK((result.traces.at("warmup_lp") == end_to_end(chains, &ChainDraws::warmup_lp)));
}

/// Of the old nodes' and the earlier new nodes' columns, as edges.csv lists them.
std::vector<double> below_diagonal(const std::vector<double>& matrix, int old_nodes) {
  std::vector<double> cells;
  for (int cell = 0; cell < count_of(matrix); ++cell) {
    if (cell % (old_nodes + 3) < old_nodes + cell / (old_nodes + 3)) cells.push_back(matrix[cell]);
  }
  return cells;
}

struct Spelling {
  std::string flags;
  FitOptions options;
};

}  // namespace

TEST_CASE("the library gives what the command gives, option by option", "[slow]") {
  const std::vector<Spelling> spellings{
      {"--sweeps 10000", {}},
      {"--thin 100", {.thin = 100, .threads = 2, .effort = 1}},
      {"--sampler tempered --sweeps 200", {.sampler = "tempered", .sweeps = 200}},
      {"--sweeps 500 --seed 18446744073709551615", {.sweeps = 500, .seed = ~std::uint64_t{0}}},
      {"--sweeps 2000 --thin 7 --chains 3", {.chains = 3, .sweeps = 2000, .thin = 7, .threads = 2}},
      {"--prior hnsp --sigma beta:2,5 --sampler gibbs --init one --sweeps 300 --burn-in 0",
       {.prior = "hnsp",
        .prior_parameters = {{"sigma", "beta:2,5"}},
        .sampler = "gibbs",
        .init = "one",
        .sweeps = 300,
        .burn_in = 0}},
      {"--prior hpy --edges counts --b 0.5 --estimate bound --max-groups 2 --sweeps 300",
       {.prior = "hpy",
        .edges = "counts",
        .edge_parameters = {{"b", "0.5"}},
        .estimate = "bound",
        .sweeps = 300,
        .max_groups = 2}},
      {"--prior hngg --edges real --kappa 2 --init singletons --chains 1 --sweeps 300",
       {.prior = "hngg",
        .edges = "real",
        .edge_parameters = {{"kappa", "2"}},
        .init = "singletons",
        .chains = 1,
        .sweeps = 300}},
      {"--model paper --block-prior learnt --degrees corrected --edges counts --weights lognormal "
       "--mean 1 --sweeps 300",
       {.edges = "counts",
        .edge_parameters = {{"mean", "1"}},
        .sweeps = 300,
        .model = "paper",
        .block_prior = "learnt",
        .degrees = "corrected",
        .weights = "lognormal"}},
      {"--prior esbm --theta 2 --sweeps 300",
       {.prior = "esbm", .prior_parameters = {{"theta", "2"}}, .sweeps = 300}}};
  for (Spelling spelling : spellings) {
    INFO(spelling.flags);
    FitOptions& options = spelling.options;
    options.keep_draws = options.keep_traces = options.keep_posterior = true;
    const LayeredNetwork network = layered_network(options.edges);
    const FitResult result = fit(network, options);
    const CommandLine command(network);
    const ProcessResult said = command.fit(spelling.flags);
    REQUIRE(said.failure.empty());

    const FitRecord record = command.record();
    check_draws(result, record);
    for (const MeasureInfo& info : measure_infos()) {
      const Measures& stored = record.summary.measures;
      REQUIRE(result.measures.contains(info.name) == stored.has(info.measure));
      if (stored.has(info.measure)) CHECK(result.measures.at(info.name) == stored[info.measure]);
    }
    CHECK(result.warning.empty() == (said.errors.find("warning") == std::string::npos));
    CHECK_THAT(said.errors, ContainsSubstring(result.warning));
    const std::string notes = fmt::to_string(fmt::join(result.notes, " "));
    for (const char* topic : {"near tie", "WAIC is unreliable", "loo is unreliable"})
      CHECK((notes.find(topic) == notes.npos) == (said.output.find(topic) == notes.npos));
    CHECK(result.model == (options.model.empty() ? chosen_in(record.draws->choice).model.name()
                                                 : "learnt+corrected+lognormal"));
    check_same(result.groups, command.numbers("fit/partition.csv", 2));
    check_same(result.probability, command.numbers("fit/certainty.csv", 2));
    CHECK(result.propensities.empty() == options.degrees.empty());
    if (!options.degrees.empty())
      check_same(result.propensities, command.numbers("fit/propensities.csv", 2));
    check_same(result.similarity, command.numbers("fit/similarity.csv", 1, 18));
    check_same(result.horizontal_bound.groups, command.numbers("fit/credible_ball.csv", 2));
    check_same(result.upper_vertical_bound.groups, command.numbers("fit/credible_ball.csv", 3));
    check_same(result.lower_vertical_bound.groups, command.numbers("fit/credible_ball.csv", 4));
    CHECK(result.horizontal_bound.distance == result.measures.at("ball_radius"));

    const ProcessResult predicting = command.run("predict fit --new new.csv --out new");
    if (options.prior == "esbm") {
      CHECK_THAT(predicting.errors, ContainsSubstring("not projective"));
      CHECK_THROWS_WITH(predict(result, {20}), ContainsSubstring("not projective"));
      continue;
    }
    const PredictResult predicted = predict(result, {20, 99, 10});
    check_same(predicted.groups, command.numbers("new/partition.csv", 2));
    check_same(predicted.similarity, command.numbers("new/similarity.csv", 1, 21, 18));
    check_same(below_diagonal(predicted.probability, 18), command.numbers("new/edges.csv", 2));
    check_same(below_diagonal(predicted.mean, 18),
               command.numbers("new/edges.csv", options.edges == "binary" ? 2 : 3));
  }
}

TEST_CASE("the library gives what the command gives, structure by structure", "[slow]") {
  const std::string structure = GENERATE("undirected", "directed", "bipartite", "two-role");
  INFO(structure);
  const LayeredNetwork network = structured_network(structure);
  const FitResult result = fit(network, {.edge_parameters = {{"a", "gamma:1,1"}},
                                         .sweeps = 300,
                                         .keep_draws = true,
                                         .keep_traces = true,
                                         .keep_posterior = true,
                                         .hide = 0.1});
  const CommandLine command(network);
  REQUIRE(command.fit("--sweeps 300 --a gamma:1,1 --hide 0.1 --structure " + structure)
              .failure.empty());
  const FitRecord record = command.record();
  check_draws(result, record);
  CHECK(result.measures.at("hidden_log_score") ==
        record.summary.measures[Measure::hidden_log_score]);
  std::vector<double> probabilities(result.unobserved.size());
  std::transform(result.unobserved.begin(), result.unobserved.end(), probabilities.begin(),
                 std::mem_fn(&PredictedPair::probability));
  check_same(probabilities, command.numbers("fit/unobserved.csv", 2));
  REQUIRE(command.run("predict fit --new new.csv --out new").failure.empty());
  const std::vector<int> modes = network.modes.empty() ? network.modes : std::vector{1, 2, 2};
  check_same(predict(result, {20, 99, 10}, {.modes = modes}).groups,
             command.numbers("new/partition.csv", 2));
}

TEST_CASE("the library refuses what the command refuses, and names no flag", "[slow]") {
  const std::vector<std::pair<Spelling, std::string>> mistakes{
      {{"--prior hpd", {.prior = "hpd"}}, "hpd"},
      {{"--sigma 0.5", {.prior_parameters = {{"sigma", "0.5"}}}}, "sigma does not apply"},
      {{"--theta gamma:5", {.prior_parameters = {{"theta", "gamma:5"}}}}, "theta"},
      {{"--edges counts --a 0", {.edges = "counts", .edge_parameters = {{"a", "0"}}}}, "a must"},
      {{"--sampler best", {.sampler = "best"}}, "best"},
      {{"--init none", {.init = "none"}}, "none"},
      {{"--estimate map", {.estimate = "map"}}, "map"},
      {{"--chains 1025", {.chains = 1025}}, "1024"},
      {{"--sweeps 0", {.sweeps = 0}}, "sweeps"},
      {{"--sweeps 50 --burn-in 50", {.sweeps = 50, .burn_in = 50}}, "must be less than"},
      {{"--sweeps 50 --burn-in 2000", {.sweeps = 50, .burn_in = 2000}}, "must be less than"},
      {{"--thin 9000", {.thin = 9000}}, "leaves no draw"},
      {{"--threads 0", {.threads = 0}}, "threads"},
      {{"--max-groups 65536", {.max_groups = 65536}}, "65535"}};
  const auto check_refusal = [](const LayeredNetwork& network, const Spelling& mistake,
                                const std::string& cause) {
    INFO(mistake.flags);
    const ProcessResult said = CommandLine(network).fit(mistake.flags);
    CHECK(said.failure == "ended with status 2");
    CHECK_THAT(said.errors, ContainsSubstring(cause));
    CHECK_THROWS_AS(fit(network, mistake.options), std::invalid_argument);
    CHECK_THROWS_WITH(fit(network, mistake.options),
                      ContainsSubstring(cause) && !ContainsSubstring("--"));
  };
  for (const auto& [mistake, cause] : mistakes)
    check_refusal(layered_network("binary"), mistake, cause);
  check_refusal(layered_network("counts"), {}, "0 or 1");
  check_refusal(layered_network("real"), {"--edges counts", {.edges = "counts"}}, "count");
  check_refusal({std::vector<int>(2001), {{0, 1}}}, {"--init singletons", {.init = "singletons"}},
                "2000");
  LayeredNetwork lopsided = layered_network("real");
  lopsided.edges[0].weight = 1e30;
  check_refusal(lopsided,
                {"--edges real --b 1 --mean 0",
                 {.edges = "real", .edge_parameters = {{"b", "1"}, {"mean", "0"}}}},
                "too large beside the others");
}

TEST_CASE("the command stops where the library does, and goes on to the library's result",
          "[slow]") {
  const LayeredNetwork network = layered_network("binary");
  const CommandLine command(network);
  const std::string flags = "--sweeps 20000 --thin 50 --chains 2";
  CHECK(command.fit(flags + " --max-time 0.02").failure == "ended with status 142");
  REQUIRE(command.fit(flags).failure.empty());
  FitOptions options{.chains = 2,
                     .sweeps = 20000,
                     .thin = 50,
                     .threads = 2,
                     .keep_draws = true,
                     .keep_traces = true};
  int asked = 0;
  options.should_stop = [&] { return ++asked == 2; };
  CHECK_THROWS_AS(fit(network, options), FitStopped);
  check_draws(fit(network, options), command.record());
}

}  // namespace pexsbm::testing
