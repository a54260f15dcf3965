#include <fmt/format.h>

#include <cmath>

#include "core/support/registry.hpp"
#include "experiments/study/parse_entries.hpp"

namespace pexsbm {
namespace {

Grid<int> read_composition(Keys& keys, const std::string& key) {
  const auto counts = keys.matrix(key);
  if (!counts)
    keys.refuse("blocks", key == "composition"
                              ? "blocks and composition go together"
                              : "a bipartite scenario needs composition2, for its second mode");
  Grid<int> composition(counts->rows(), counts->columns());
  double total = 0;
  for (std::size_t i = 0; i < counts->cells().size(); ++i) {
    const double count = counts->cells()[i];
    if (count < 0 || count != std::floor(count) || (total += count) > 1e9)
      keys.refuse(key, fmt::format("{} counts nodes, so it cannot hold {}", key, count));
    composition.cells()[i] = static_cast<int>(count);
  }
  if (total == 0) keys.refuse(key, key + " has no node");
  return composition;
}

/// `blocks` is one table of means, or has one under each relation's name.
std::vector<PlantedRelation> read_planted_relations(Keys& keys, bool has_arcs) {
  const toml::node* blocks = keys.node("blocks");
  if (blocks == nullptr) keys.refuse("composition", "blocks and composition go together");
  if (!blocks->is_table()) return {{{"", has_arcs}, *keys.matrix("blocks"), "blocks"}};
  const auto undirected = keys.texts("undirected").value_or(std::vector<std::string>());
  std::vector<PlantedRelation> relations;
  Keys named(*blocks->as_table(), "blocks");
  for (const auto& [key, means] : *blocks->as_table()) {
    const std::string name(key.str());
    if (name.empty()) keys.refuse("blocks", "a relation needs a name");
    relations.push_back(
        {{name, has_arcs && !contains(undirected, name)}, *named.matrix(name), "blocks." + name});
  }
  if (relations.empty() || count_of(relations) > max_relations)
    keys.refuse("blocks", fmt::format("blocks needs 1 to {} relations", max_relations));
  for (const std::string& name : undirected) {
    if (!named.has(name))
      keys.refuse("undirected", fmt::format("blocks has no relation '{}'", name));
  }
  return relations;
}

Scenario read_own_scenario(Keys& keys, const ReadOptions& read) {
  const std::vector<PlantedRelation> relations = read_planted_relations(keys, read.wants_arcs());
  std::vector compositions{read_composition(keys, "composition")};
  if (read.structure == StructureKind::bipartite)
    compositions.push_back(read_composition(keys, "composition2"));
  for (const PlantedRelation& relation : relations) {
    keys.blaming("blocks", [&] {
      relation.check(compositions.front().columns(), compositions.back().columns(),
                     compositions.size() == 2, read.domain);
    });
  }
  Scenario scenario = own_scenario(relations, compositions, read.domain);
  if (read.domain == WeightDomain::real) scenario.sd = keys.real("sd").value_or(scenario.sd);
  if (!(scenario.sd > 0 && scenario.sd < 1e50))
    keys.refuse("sd", "sd must be above 0 and below 1e50");
  return scenario;
}

PriorScenario read_prior_scenario(Keys& keys, const DataEntry& entry) {
  for (const char* key : {"scenario", "blocks", "composition"}) {
    if (keys.has(key)) keys.refuse(key, fmt::format("give either prior or {}", key));
  }
  PriorScenario model{{*keys.text("prior"), {}}, {entry.edges, {}}, {}, entry.read.wants_arcs()};
  const PriorKind& kind = *keys.blaming("prior", [&] { return &model.prior.kind(); });
  if (!kind.projective) {
    keys.refuse("prior", fmt::format("networks cannot be drawn from {}: given the layers, it is "
                                     "known only up to a constant",
                                     kind.name));
  }
  if (entry.is_two_role() || entry.read.structure == StructureKind::bipartite)
    keys.refuse("structure", "networks from a prior are undirected or directed");
  model.prior = PriorSettings{kind.name, keys.parameters(kind.parameters)}.completed();
  Options given = keys.options(scope::model_key);
  if (!edges_of(given)) given.set("edges", entry.edges);
  model.edges =
      keys.blaming(keys.has("weights") ? "weights" : "prior", [&] { return likelihood_of(given); });
  for (const auto& [name, value] : model.edges.parameters) {
    if (!std::holds_alternative<Automatic>(value)) continue;
    keys.refuse(
        keys.has(name) ? name : "edges",
        fmt::format(
            "to draw {} edges from a prior, give {} a {}", model.edges.name, name,
            name == "b" && model.edges.block_prior == BlockPrior::learnt ? "hyperprior" : "value"));
  }
  model.layers = keys.wholes("layers", 1, max_nodes).value_or(std::vector<int>());
  if (model.layers.empty() || count_of(model.layers) > 10000) {
    keys.refuse(keys.has("layers") ? "layers" : "prior",
                "a prior needs the sizes of 1 to 10000 layers, as in layers = [20, 10, 10]");
  }
  return model;
}

}  // namespace

void read_scenario(Keys& keys, DataEntry& entry) {
  if (keys.node("prior") != nullptr) {
    entry.prior_scenario = read_prior_scenario(keys, entry);
    entry.edges = entry.prior_scenario->edges.name;
    entry.read.domain = entry.prior_scenario->edges.kind().domain;
    return;
  }
  const bool is_own = keys.node("blocks") != nullptr;
  if (const auto name = keys.text("scenario")) {
    if (is_own || keys.has("composition")) {
      keys.refuse("scenario", "give either scenario, or blocks and composition");
    }
    entry.scenario = keys.blaming(
        "scenario", [&] { return find_named(built_in_scenarios(), *name, "scenario"); });
    if (keys.has("edges") && entry.read.domain != entry.scenario->domain) {
      keys.refuse("edges", fmt::format("scenario {} does not have {} edges", *name, entry.edges));
    }
    if (entry.read.structure == StructureKind::bipartite)
      keys.refuse("structure", fmt::format("scenario {} has one mode", *name));
    entry.scenario->relations[0].is_directed = entry.read.wants_arcs();
    entry.read.domain = entry.scenario->domain;
    entry.edges = edges_named_for(entry.read.domain);
  } else if (keys.node("composition") != nullptr || is_own) {
    entry.scenario = read_own_scenario(keys, entry.read);
  }
}

}  // namespace pexsbm
