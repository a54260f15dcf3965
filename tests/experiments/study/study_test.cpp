#include <cmath>
#include <map>

#include "core/support/registry.hpp"
#include "experiments/scenarios/simulate.hpp"
#include "experiments/study/built_in.hpp"
#include "experiments/study/combine_studies.hpp"
#include "experiments/study/instances.hpp"
#include "experiments/study/load_study.hpp"
#include "experiments/study/networks.hpp"
#include "experiments/study/write_study.hpp"
#include "tests/support/files.hpp"

namespace pexsbm::testing {
namespace {

Study study_from(const std::string& text, const std::filesystem::path& directory = "/") {
  Remarks remarks;
  return parse_study(text, "s.toml", directory, {}, remarks);
}

const std::string some_data = "[[data]]\nname = 'd'\nscenario = 'paper-1'\n";
const std::string some_method = "[[method]]\nprior = 'hdp'\n";

std::string first_change(const Study& stored, const Study& wanted) {
  const std::vector<StudyChange> changes = changes_between(stored, wanted);
  return changes.empty() ? "" : changes.front().cause;
}

}  // namespace

TEST_CASE("lists make one method for each combination, and [sampler] gives defaults") {
  const Study study = study_from("[sampler]\nsweeps = 500\nchains = 2\n" + some_data + some_method +
                                 "theta = [0.5, { shape = 5, rate = 10 }]\ntheta0 = [1, 2]\nchains "
                                 "= 3\n[[method]]\nname = 'jcdc-1.5'\n");
  CHECK(list_names(study.methods) ==
        "hdp_theta=0.5_theta0=1, hdp_theta=0.5_theta0=2, hdp_theta=gamma(5;10)_theta0=1, "
        "hdp_theta=gamma(5;10)_theta0=2, jcdc-1.5");
  CHECK(to_text(study.methods[3].model()->prior.parameters.at("theta")) == "gamma:5,10");
  CHECK(study.methods[0].model()->sampler ==
        SamplerSettings{.chains = 3, .sweeps = 500, .burn_in = 100});
  CHECK(number(std::get<BaselineMethod>(study.methods[4].what).parameters, "w") == 1.5);
  CHECK(select_methods(study, {"hdp"}).size() == 4);
}

TEST_CASE("a bad study is refused with its file, line and cause") {
  const std::string good = some_data + some_method;
  const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
      {good + "thetta = 1\n", "s.toml:6: unknown key 'thetta'"},
      {good + "theta = -1\n", "s.toml:6: theta must be a number above 0"},
      {good + "theta = nan\n", "s.toml:6: theta must be finite"},
      {good + "sigma = 0.2\n", "s.toml:6: sigma does not apply to the hdp prior"},
      {good + "theta = { shape = 1, scale = 2 }\n", "s.toml:6: unknown key 'scale'"},
      {good + "theta = []\n", "s.toml:6: theta is an empty list"},
      {good + "sweeps = 10\nburn_in = 10\n", "s.toml:7: burn_in (10) must be less than sweeps"},
      {good + "chains = 1.5\n", "s.toml:6: chains must be a whole number"},
      {good + "kind = 'fast'\n", "s.toml:6: kind must be one of auto, gibbs, tempered, not 'fast'"},
      {good + some_method, "s.toml:6: two methods are named hdp"},
      {"[sampler]\nsweep = 1\n" + good, "s.toml:2: unknown key 'sweep'"},
      {"seed = -1\n" + good, "s.toml:1: seed must be"},
      {some_data + "sizes = [1]\n" + some_method, "s.toml:4: sizes must be a whole number from 2"},
      {some_data + "holdout = 79\n" + some_method, "s.toml:4: 80 nodes with 79 held out"},
      {some_data + "methods = ['x']\n" + some_method, "s.toml:4: unknown method 'x'"},
      {some_data, "needs either a [[data]] and a [[method]]"},
      {"[[data]]\nnetworks = 'absent*.csv'\n" + some_method, "s.toml:2: no file matches"},
      {"[[data]]\nblocks = [[1, 0.2], [0.3, 1]]\ncomposition = [[2, 2]]\n" + some_method,
       "s.toml:2: blocks has 0.2 in row 1, column 2, but it must be symmetric"},
      {"[[data]]\nscenario = 'real-1'\n[[method]]\nalgorithm = 'casc'\n",
       "s.toml:3: method 'casc' cannot take the real edges"},
      {some_data + "[[method]]\ncommand = 'Rscript mine.R {out}'\n",
       "s.toml:5: command must be a list"},
      {some_data + "structure = 'arcs'\n" + some_method, "s.toml:4: structure must be one of"},
      {some_data + "structure = 'bipartite'\n" + some_method,
       "s.toml:4: scenario paper-1 has one mode"},
      {some_data + "hide = 1\n" + some_method, "s.toml:4: hide must be"},
      {some_data + "structure = 'directed'\n[[method]]\nalgorithm = 'louvain'\n",
       "s.toml:6: the baseline 'louvain' takes only"},
      {"[[data]]\nstructure = 'bipartite'\nblocks = [[1, 0]]\ncomposition = [[2]]\n" + some_method,
       "needs composition2"},
      {"[[data]]\nscenario = 'real-1'\n" + some_method + "a = { shape = 1, rate = 1 }\n",
       "s.toml:5: a "},
      {some_data + "signal = [1, 1.3]\n" + some_method,
       "s.toml:4: at 80 nodes, signal=1.3, the block in row 8, column 8 would have a mean of"},
      {some_data + "sizes = [10, 80]\nmean_degree = 8\n" + some_method, "s.toml:5: at 10 nodes"},
      {some_data + "density = 0\n" + some_method, "s.toml:4: density must be above 0"},
      {some_data + "layer_noise = [0.5, 2]\n" + some_method, "s.toml:4: layer_noise must be"},
      {some_data + "signal = [1, 1.0]\n" + some_method, "s.toml:4: signal must list"},
      {some_data + "density = 0.5\nmean_degree = 2\n" + some_method, "s.toml:4: give either"},
      {some_data + "replicates = { most = 9 }\n" + some_method,
       "s.toml:4: replicates needs a standard error"},
      {some_data + "replicates = { se = 1, least = 9, most = 8 }\n" + some_method,
       "s.toml:4: least is above"},
      {"[[data]]\nprior = 'esbm'\nlayers = [5]\n" + some_method, "s.toml:2: networks cannot be"},
      {"[[data]]\nprior = 'hdp'\nlayers = [5]\nedges = 'counts'\n" + some_method,
       "s.toml:4: to draw counts edges from a prior, give b"},
      {"[[data]]\nprior = 'hdp'\nlayers = [5]\nsignal = 1\n" + some_method,
       "s.toml:4: signal does not go"},
      {"[[data]]\ncommand = ['x', '{network}']\n" + some_method, "s.toml:2: command must be"},
      {"[[data]]\ncommand = ['x', '{network}', '{seed}']\nsizes = 9\nsignal = 2\n" + some_method,
       "s.toml:4: signal would change nothing"},
      {good + "[[figure]]\nx = 'signal'\n", "s.toml:7: none of the figure's data has a signal"},
      {"seed = = 1", "s.toml:1: not valid TOML"},
  }));
  CHECK_THROWS_WITH(study_from(text), ContainsSubstring(message));
}

TEST_CASE("every built-in study reads back from what is written for it") {
  for (const BuiltInStudy& built_in : built_in_studies()) {
    if (built_in.name == "infinito") continue;
    const std::string written = to_toml(study_from(built_in.text));
    CHECK(to_toml(study_from(written)) == written);
  }
  CHECK_THROWS_WITH(study_from(find_named(built_in_studies(), "infinito", "").text),
                    ContainsSubstring(option("data")));
}

TEST_CASE("odd names, own scenarios, commands and the largest seed survive being written") {
  const Study study = study_from(R"(seed = "18446744073709551615"
[[data]]
name = "a \"b\" \\ é"
edges = "real"
sd = 0.1
blocks = [[1e-9, 2], [2, -3]]
composition = [[3, 0], [1, 2]]
[[method]]
command = ["my program", "'{out}'"]
)");
  const Study again = study_from(to_toml(study));
  CHECK(again.seed == ~std::uint64_t{0});
  CHECK(again.data[0].name == "a \"b\" \\ é");
  CHECK((again.data[0].scenario == study.data[0].scenario));
  CHECK(first_change(study, again).empty());
}

TEST_CASE("planted structures survive being written, and have their blocks' means") {
  const std::string keys =
      GENERATE("structure = 'directed'\nblocks = [[0.1, 0.7], [0.3, 0.5]]\n",
               "structure = 'two-role'\nblocks = [[0.1, 0.7], [0.3, 0.5]]\n",
               "structure = 'bipartite'\nblocks = [[0.1, 0.7, 0.9], [0.3, 0.5, 0.2]]\ncomposition2 "
               "= [[40, 30, 20]]\n",
               "structure = 'directed'\nundirected = ['b \"c']\nblocks.a = [[0.1, 0.7], [0.3, "
               "0.5]]\nblocks.'b \"c' = [[0.9, 0.2], [0.2, 0.6]]\n");
  INFO(keys);
  const Study study =
      study_from("[[data]]\ncomposition = [[30, 10], [5, 45]]\nhide = 0.2\n" + keys + some_method);
  const Study again = study_from(to_toml(study));
  CHECK((again.data[0].scenario == study.data[0].scenario));
  CHECK(first_change(study, again).empty());

  const Dataset data = make_instance(study.data[0], {1, study.data[0].sizes[0], 1}).all;
  const Network network = data.network();
  // By relation and true mean, the pairs and their edges.
  std::map<std::pair<int, double>, std::pair<double, double>> seen;
  for_each_observed(network, [&](const Edge& pair) {
    auto& [pairs, edges] =
        seen[{pair.relation, data.true_mean(pair.relation, pair.source, pair.target)}];
    ++pairs;
    edges += pair.weight;
  });
  CHECK(seen.size() >= 4);
  for (const auto& [block, counts] : seen) {
    const double mean = block.second;
    CHECK(std::abs(counts.second / counts.first - mean) <
          4.5 * std::sqrt(mean * (1 - mean) / counts.first));
  }
}

TEST_CASE("a study may grow, and any other change is named") {
  const Study stored = study_from(some_data + "sizes = [40]\nreplicates = 3\n" + some_method);
  const Study grown =
      study_from(some_data + "sizes = [60]\n[[method]]\nprior = 'hnsp'\n" + some_method);
  CHECK(first_change(stored, grown).empty());
  const Study both = extended(stored, grown, {"hnsp"});
  CHECK((both.data[0].sizes == std::vector{40, 60} && both.data[0].replicates == 3 &&
         list_names(both.methods) == "hnsp, hdp"));
  CHECK(first_change(stored, study_from("seed = 2\n" + some_data + some_method)) ==
        "seed is 1 there and 2 here");
  CHECK(first_change(stored, study_from(some_data + some_method + "thin = 2\n")) ==
        "for method 'hdp', thin is 1 there and 2 here");
  CHECK_THAT(first_change(grown, stored),
             ContainsSubstring("method 'hnsp', which this study lacks"));
}

TEST_CASE("files are replicates in natural order, and a changed one is noticed") {
  const ScratchDirectory scratch;
  scratch.write("n10.csv", "0,1,1\n1,0,1\n1,1,0\n");
  scratch.write("n2.csv", "0,1,0\n1,0,0\n0,0,0\n");
  const std::string text = "[[data]]\nnetworks = 'n*.csv'\n" + some_method;
  const Study study = study_from(text, scratch.path());
  CHECK(make_instance(study.data[0], {1, 3, 1}).all.edges.size() == 1);
  CHECK(make_instance(study.data[0], {1, 3, 2}).all.edges.size() == 3);
  scratch.write("n2.csv", "0,0,1\n0,0,0\n1,0,0\n");
  CHECK_THROWS_WITH(make_instance(study.data[0], {1, 3, 1}), ContainsSubstring("has changed"));
  CHECK_THAT(first_change(study, study_from(text, scratch.path())), ContainsSubstring("n2.csv"));
}

TEST_CASE("holding out and permuting keep the network itself") {
  DataEntry entry = study_from(some_data + some_method).data[0];
  const Dataset whole = make_instance(entry, {1, 40, 1}).all;
  entry.holdout = 5;
  const Instance split = make_instance(entry, {1, 40, 1});
  std::vector<int> order;
  for (const std::string& name : split.all.nodes.names) order.push_back(std::stoi(name) - 1);
  CHECK(split.fitted_nodes == 35);
  CHECK((split.all == select_nodes(whole, order) && split.all != whole));
  entry.holdout = 0;
  entry.permute_layers = true;
  const Dataset permuted = make_instance(entry, {1, 40, 1}).all;
  CHECK((permuted.edges == whole.edges && permuted.nodes.truth == whole.nodes.truth &&
         permuted.nodes.layers != whole.nodes.layers));
}

TEST_CASE("scenarios have the paper's composition at its sizes, and scale to any other") {
  const Scenario& scenario = built_in_scenarios()[0];
  const auto row_of = [&](int size, int layer) {
    const Grid<int> composition = composition_at(scenario, size);
    return std::vector(composition[layer], composition[layer] + 8);
  };
  CHECK(row_of(40, 1) == std::vector{2, 0, 0, 3, 10, 0, 0, 0});
  CHECK(row_of(160, 2) == std::vector{6, 0, 0, 0, 0, 7, 22, 0});
  CHECK(row_of(1600, 0) == std::vector{100, 100, 400, 0, 0, 0, 0, 0});
  Random random(1);
  for (int size = 2; size < 60; ++size)
    CHECK(simulate(scenario, size, random).nodes.size() == size);
}

TEST_CASE("simulated weights have their block's mean") {
  Random random(2);
  for (const Scenario& scenario : built_in_scenarios()) {
    const Dataset data = simulate(scenario, 200, random);
    const Network network = data.network();
    const auto likelihood = LikelihoodSettings{edges_named_for(scenario.domain), {}}.make(network);
    const Grid<Block> blocks = count_blocks(network, *likelihood, data.nodes.truth);
    for (std::size_t i = 0; i < blocks.cells().size(); ++i) {
      const double mean = scenario.blocks.cells()[i];
      const double variance = scenario.domain == WeightDomain::binary   ? mean * (1 - mean)
                              : scenario.domain == WeightDomain::counts ? mean
                                                                        : 1;
      const Block& block = blocks.cells()[i];
      // The prior adds at most two dyads' worth.
      CHECK(std::abs(likelihood->closed_forms()->mean(block) - mean) <
            4.5 * std::sqrt(variance / block.dyads) + 2 / block.dyads);
    }
  }
}

}  // namespace pexsbm::testing
