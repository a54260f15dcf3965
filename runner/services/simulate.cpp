#include <fmt/format.h>

#include "analysis/fit_checks/replicates.hpp"
#include "analysis/tables/network_files.hpp"
#include "core/support/registry.hpp"
#include "experiments/study/load_study.hpp"
#include "runner/schedule/generated_networks.hpp"
#include "runner/schedule/user_program.hpp"
#include "runner/services/services.hpp"
#include "runner/store/run_directory.hpp"

namespace pexsbm {
namespace {

struct Recipe {
  DataEntry entry;
  std::uint64_t seed = 1;
};

/// A built-in scenario, or a simulated [[data]] entry of a study file.
Recipe find_recipe(const Options& options, std::uint64_t default_seed) {
  const std::string name = options.value("scenario");
  Remarks remarks;
  if (entry_named(built_in_scenarios(), name) != nullptr || !fs::is_regular_file(name)) {
    if (options.has("name"))
      throw InputError(option("name") + " goes with a study file, not with a built-in scenario");
    DataEntry entry;
    entry.scenario = find_named(built_in_scenarios(), name, "scenario");
    // The names that the built-in studies use, so that these are their networks.
    entry.stream = name.starts_with("paper-") ? "scenario" + name.substr(6) : name;
    entry.sizes = {entry.scenario->natural_size()};
    entry.read.domain = entry.scenario->domain;
    return {entry, default_seed};
  }
  StudyOptions how;
  how.default_seed = default_seed;
  const Study study = load_study(name, how, remarks);
  const DataEntry& entry =
      find_named(study.data, options.get<std::string>("name").value_or(study.data[0].name), "data");
  if (!entry.files.empty())
    throw InputError(fmt::format("data '{}' is read from files; choose a simulated one with {}",
                                 entry.name, option("name")));
  return {entry, study.seed};
}

/// Leaves the entry one size and one level of each factor: that which is given, or else its lowest.
void choose_condition(const Options& options, DataEntry& entry) {
  entry.sizes = {options.get<int>("size").value_or(entry.sizes.front())};
  for (auto& [factor, levels] : entry.factors) levels.resize(1);
  for (const FactorInfo& info : factor_infos()) {
    const std::optional<double> level = options.get<double>(option_named(info.name));
    if (!level) continue;
    check_level(info.factor, *level);
    entry.factors[info.factor] = {*level};
    check_factor_is_taken(entry, info.factor);
  }
  check_conditions(entry);
}

Dataset network_of(const DataEntry& entry, const NetworkKey& key,
                   const std::function<bool()>& should_stop) {
  if (!entry.generator) return make_instance(entry, key).all;
  const TemporaryDirectory scratch;
  try {
    return make_instance(
               entry, key,
               generated_network(entry, key, scratch.path() / "network", should_stop).data)
        .all;
  } catch (const CommandFailure& failure) {
    throw std::runtime_error(fmt::format("{}\n{}", failure.what(), failure.output));
  }
}

std::string network_text(const Dataset& data) {
  const double nodes = data.nodes.size();
  const bool is_dense = nodes <= 2000 || count_of(data.edges) > nodes * nodes / 10;
  // A narrow matrix of two modes would look like a list.
  if (!is_dense || !data.nodes.modes.empty()) return to_csv(edge_list_data(data));
  std::string text;
  write_network_csv(data, [&](std::string_view line) { text += line; });
  return text;
}

Simulation written(Simulation simulation, const Options& options) {
  if (const auto out = options.get<fs::path>("out")) {
    const Dataset& data = simulation.data;
    check_can_be_directory(*out);
    const std::string nodes = to_csv(nodes_data(data.nodes, {{"truth", data.nodes.truth}}));
    write_unless_different(
        {{*out / "network.csv", network_text(data)}, {*out / "nodes.csv", nodes}});
  }
  return simulation;
}

/// The arcs from the senders to the receivers, as a two-role fit read them. A node has two groups
/// there, so it gets no truth.
Dataset with_one_role(const Dataset& roles) {
  const int nodes = roles.nodes.size() / 2;
  Dataset data = first_nodes({roles.nodes, {}, {}, {roles.structure.relations}}, nodes);
  data.nodes.modes.clear();
  data.nodes.truth.clear();
  for (Relation& relation : data.structure.relations) relation.is_directed = true;
  for (const auto& [sender, receiver, weight, relation] : roles.edges) {
    if (receiver - nodes != sender)
      data.edges.push_back({sender, receiver - nodes, weight, relation});
  }
  return data;
}

bool is_stored_fit(const std::string& name) {
  return entry_named(built_in_scenarios(), name) == nullptr &&
         (fs::is_directory(name) || name.ends_with(".h5"));
}

}  // namespace

Simulation simulate_from_fit(const Request& request, const Fit& fit) {
  const Options& options = request.options;
  for (const Option& row : all_options()) {
    if (row.scope == scope::simulate && row.name != "replicate" && options.has(row))
      throw InputError(option(row) +
                       " goes with a scenario; a fit gives a network on its own nodes");
  }
  if (fit.model() == nullptr) throw InputError("only a fit of one of our models can simulate");
  const std::uint64_t seed = options.get<std::uint64_t>("seed").value_or(
      (options.has("replicate") ? std::nullopt : request.fresh_seed).value_or(Study{}.seed));
  Random random =
      StreamKey{seed, "fit", fit.network().size(), options.value<int>("replicate"), ""}.stream(
          "network");
  const int draw = random.below(fit.trace().draws());
  Dataset data{fit.data().nodes, {}, {}, {fit.data().structure.relations}};
  data.nodes.truth = fit.trace().to_nodes(fit.trace().slots_at(draw));
  data.edges =
      Replicates(fit.trace(), fit.network(), *fit.likelihoods(), random).at(draw, data.nodes.truth);
  std::sort(data.edges.begin(), data.edges.end());
  // The laws have no upper limit, and the readers do.
  const double largest = fit.likelihood()->domain() == WeightDomain::real ? max_weight : max_count;
  for (Edge& edge : data.edges) edge.weight = std::clamp(edge.weight, -largest, largest);
  if (fit.data().structure.is_two_role) data = with_one_role(data);
  return written({std::move(data), fit.model()->edges.name, fit.data().kind(), seed}, options);
}

Simulation simulate_network(const Request& request) {
  const Options& options = request.options;
  if (is_stored_fit(options.value("scenario"))) {
    const FitRecord record = load_fit(options.value("scenario"));
    return simulate_from_fit(request,
                             {record.draws, fit_settings(record.header), request.monitor()});
  }
  // A replicate is that of a study, whose seed is 1 unless it says otherwise.
  Recipe recipe = find_recipe(
      options,
      (options.has("replicate") ? std::nullopt : request.fresh_seed).value_or(Study{}.seed));
  DataEntry& entry = recipe.entry;
  // The files hold the whole network, and a fit of them may hide or recast it.
  const StructureKind structure = entry.read.structure.value_or(StructureKind::undirected);
  if (entry.is_two_role()) entry.read.structure = StructureKind::directed;
  entry.holdout = 0;
  entry.hide = 0;
  choose_condition(options, entry);
  const int size = entry.sizes.front();
  const std::uint64_t seed = options.get<std::uint64_t>("seed").value_or(recipe.seed);
  Dataset data =
      network_of(entry, {seed, size, options.value<int>("replicate"), entry.combinations().front()},
                 request.should_stop);
  return written({std::move(data), edges_named_for(entry.read.domain), structure, seed}, options);
}

}  // namespace pexsbm
