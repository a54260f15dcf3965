#include "experiments/study/networks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "core/network/recast.hpp"
#include "core/random/hash.hpp"
#include "core/support/errors.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {
namespace {

void add_pairs(Hash& hash, const std::vector<Edge>& pairs) {
  for (const Edge& pair : pairs)
    hash.add((std::int64_t{pair.relation} * max_nodes + pair.source) * max_nodes + pair.target)
        .add(pair.weight);
}

/// What reading a file had to say.
struct Reading {
  std::string description;
  std::vector<std::string> warnings;
  std::exception_ptr error = nullptr;
};

Reading inspect(const DataEntry& entry, NetworkFile& file) {
  LoadedNetwork loaded = load_network_file(entry.read, file);
  try {
    check_network(entry, loaded.data);
  } catch (const InputError& error) {
    throw InputError(file.network.string() + ": " + error.what());
  }
  file.size = loaded.data.nodes.size();
  file.fingerprint = fingerprint_of(loaded.data);
  file.pairs = count_pairs(loaded.data);
  file.edges = count_of(loaded.data.edges);
  file.channels =
      entry.is_two_role() ? loaded.data.relation_count() : loaded.data.structure.channel_count();
  file.has_negative_weight =
      std::ranges::any_of(loaded.data.edges, [](const Edge& edge) { return edge.weight < 0; });
  file.obstacle = obstacle_for_baselines(loaded.data.structure, !loaded.data.nodes.modes.empty());
  if (entry.files.size() == 1) file.contents = std::make_shared<Dataset>(std::move(loaded.data));
  return {std::move(loaded.description), std::move(loaded.warnings)};
}

/// Files after a bad one are not read. The first bad one always is, whatever the threads.
std::vector<Reading> inspect_all(DataEntry& entry, const ForEach& for_each) {
  const int count = count_of(entry.files);
  std::vector<Reading> readings(count);
  std::atomic<int> a_bad_one = count;
  (count > 1 ? for_each : one_by_one)(count, [&](int index) {
    try {
      if (index < a_bad_one) readings[index] = inspect(entry, entry.files[index]);
    } catch (...) {
      readings[index].error = std::current_exception();
      a_bad_one = index;
    }
  });
  return readings;
}

}  // namespace

LoadedNetwork load_network_file(const ReadOptions& read, const NetworkFile& file) {
  const Input network(file.network.string(), file.network_object);
  if (file.nodes.empty()) return read_network(network, nullptr, read);
  const NamedNodeTable nodes =
      read_node_table({file.nodes.string(), file.nodes_object}, read.beside(network));
  return read_network(network, &nodes, read);
}

std::string obstacle_for_baselines(const Structure& structure, bool has_two_modes) {
  if (has_two_modes) return "is bipartite";
  if (structure.has_arcs()) return "is directed";
  if (structure.relations.size() > 1) return "has several relations";
  return structure.unobserved.empty() ? "" : "has unobserved pairs";
}

void check_recast(const DataEntry& entry, int size, double pairs) {
  const double kept = std::max(1 - 1.0 * entry.holdout / size, 0.0);
  if (entry.hide != 0) count_to_hide(entry.hide, std::ceil(pairs * kept * kept));
  if (entry.is_two_role()) check_room_for_two_roles(size);
}

std::string fingerprint_of(const Dataset& data) {
  Hash hash;
  for (int node = 0; node < data.nodes.size(); ++node) {
    hash.add(data.nodes.names[node]).add(data.nodes.layer_names[data.nodes.layers[node]]);
  }
  for (const int group : data.nodes.truth) hash.add(group);
  add_pairs(hash, data.edges);
  // A plain network keeps the fingerprint that release 0.1 gave it.
  if (data.structure != Structure{} || !data.nodes.modes.empty()) {
    hash.add(name_of(data.kind()));
    for (const Relation& relation : data.structure.relations)
      hash.add(relation.name).add(relation.is_directed ? 1 : 0);
    for (const int mode : data.nodes.modes) hash.add(mode);
    add_pairs(hash, data.structure.unobserved);
  }
  return fmt::format("{:016x}", hash.value());
}

std::string unordered_fingerprint_of(const Dataset& data) {
  std::vector<std::uint64_t> of_nodes;
  std::uint64_t sum = 0;
  for (int node = 0; node < data.nodes.size(); ++node) {
    sum += of_nodes.emplace_back(Hash()
                                     .add(data.nodes.names[node])
                                     .add(data.nodes.layer_name_of(node))
                                     .add(data.nodes.mode_of(node))
                                     .value());
  }
  for (const std::vector<Edge>* pairs : {&data.edges, &data.structure.unobserved}) {
    for (const Edge& pair : *pairs) {
      const Relation& relation = data.structure.relations[pair.relation];
      std::pair ends(of_nodes[pair.source], of_nodes[pair.target]);
      if (!relation.is_directed && ends.second < ends.first) std::swap(ends.first, ends.second);
      sum += Hash().add(relation.name).add(ends.first).add(ends.second).add(pair.weight).value();
    }
  }
  return fmt::format("{:016x}", sum);
}

std::string fingerprint_of(const Instance& instance) {
  const int held_out = instance.held_out();
  Hash hidden;
  add_pairs(hidden, instance.hidden);
  return fingerprint_of(instance.all) + (held_out > 0 ? fmt::format("-{}", held_out) : "") +
         (instance.hidden.empty() ? "" : fmt::format("+{:016x}", hidden.value()));
}

void inspect_files(DataEntry& entry, Remarks& remarks, const ForEach& for_each) {
  std::vector<Reading> readings = inspect_all(entry, for_each);
  std::vector<std::string> descriptions;
  for (std::size_t index = 0; index < readings.size(); ++index) {
    const NetworkFile& file = entry.files[index];
    Reading& loaded = readings[index];
    if (loaded.error) std::rethrow_exception(loaded.error);
    if (entry.is_two_role()) loaded.description += "; fitted with two roles";
    if (entry.hide != 0)
      loaded.description += fmt::format("; {:g}% of the pairs are hidden", 100 * entry.hide);
    // Of many files, the first stands for those from which nothing was dropped.
    if (descriptions.empty() || entry.files.size() <= 3 ||
        loaded.description.find("dropped") != std::string::npos ||
        loaded.description.find("repeated") != std::string::npos) {
      descriptions.push_back(fmt::format("Read {}: {}", file.network.string(), loaded.description));
    }
    for (const std::string& warning : loaded.warnings) {
      if (!contains(remarks.warnings, warning)) remarks.warnings.push_back(warning);
    }
  }
  if (const std::size_t rest = entry.files.size() - descriptions.size(); rest > 0) {
    descriptions.back() += fmt::format(" (and {} more files)", rest);
  }
  for (const std::string& description : descriptions) {
    if (!contains(remarks.notes, description)) remarks.notes.push_back(description);
  }
  std::stable_sort(entry.files.begin(), entry.files.end(),
                   [](const NetworkFile& a, const NetworkFile& b) { return a.size < b.size; });
}

Dataset network_from_file(const DataEntry& entry, int size, int replicate) {
  const NetworkFile& file = *entry.file_of(size, replicate);
  Dataset data = file.contents ? *file.contents : load_network_file(entry.read, file).data;
  if (fingerprint_of(data) != file.fingerprint) {
    throw InputError(file.network.string() +
                     ": it or its node table has changed since the run began");
  }
  if (entry.scenario && !data.nodes.truth.empty()) data.true_blocks = entry.scenario->blocks;
  return data;
}

void check_network(const DataEntry& entry, const Dataset& data) {
  check_weights(data.edges, entry.read.domain);
  if (entry.scenario && group_count(data.nodes.truth) > entry.scenario->groups())
    throw InputError("its truth has more groups than the scenario has blocks");
  if (entry.scenario && data.relation_count() != count_of(entry.scenario->relations))
    throw InputError("it does not have the scenario's relations");
  if (entry.hide == 0 && !entry.is_two_role()) return;
  check_recast(entry, data.nodes.size(), count_pairs(data));
}

}  // namespace pexsbm
