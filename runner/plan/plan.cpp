#include "runner/plan/plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <tuple>

#include "analysis/draws/similarity.hpp"
#include "analysis/summary/precision.hpp"
#include "core/random/hash.hpp"
#include "experiments/baselines/baseline.hpp"
#include "experiments/study/migrations.hpp"
#include "runner/engine/pilots.hpp"

namespace pexsbm {
namespace {

constexpr double seconds_to_store = 0.003;

std::uint64_t hash_of(const Settings& settings) {
  Hash hash;
  for (const auto& [key, value] : as_hashed(settings)) hash.add(key).add(value);
  return hash.value();
}

NetworkOrigin origin_of(const DataEntry& entry) {
  return entry.scenario || entry.prior_scenario ? NetworkOrigin::planted : NetworkOrigin::observed;
}

/// The similarity matrix, the bands of pairs and the search's counts, when every node is uncertain.
double bytes_to_summarise(double nodes, double draws) {
  constexpr double most_for_search = 96e6;
  const double in_matrix = std::min<double>(nodes, max_supernodes_for_matrix);
  return 4 * in_matrix * in_matrix + std::min<double>(12 * nodes * nodes, default_chunk_bytes) +
         std::min(4 * draws * nodes, most_for_search);
}

FitCost planned_cost(const Method& method, const DataEntry& entry, NetworkExtent extent) {
  const int size = extent.nodes;
  // The cost of a user's program is unknown. This guess is on the slow side.
  FitCost cost{size / 80.0, 0};
  if (const ModelMethod* model = method.model())
    cost = cost_with_pilots(*model, extent, origin_of(entry), entry.holdout);
  if (const BaselineMethod* baseline = method.baseline()) {
    cost.sampling = baseline_named(baseline->algorithm).seconds(size, baseline->parameters);
  }
  // Whole microseconds, so that rounding cannot make two machines split shards differently.
  const auto rounded = [](double seconds) { return std::round(seconds * 1e6) / 1e6; };
  return {rounded(cost.sampling), rounded(cost.summary + seconds_to_store)};
}

/// Adds the identity, extent and cost to a fit whose place in the study is set. The hashes are
/// those of its data's settings and its method's.
PlannedFit completed(PlannedFit fit, const Study& study, std::uint64_t data_hash,
                     std::uint64_t method_hash) {
  const DataEntry& entry = study.data[fit.data];
  const Method& method = study.methods[fit.method];
  Hash identity;
  identity.add(study.seed).add(data_hash).add(fit.size).add(fit.replicate);
  if (!entry.files.empty()) identity.add(entry.file_of(fit.size, fit.replicate)->fingerprint);
  // Noise in the layers cannot affect a method that ignores them, so those fits share an identity.
  const Levels seen = method.use_layers ? fit.levels : fit.levels.without(Factor::layer_noise);
  if (seen != Levels()) identity.add(seen.text());
  if (skips_pairs(entry, fit.size, fit.levels)) identity.add("skips pairs");
  fit.identity = identity.add(method_hash).value();
  Hash programs;
  if (entry.generator) programs.add(entry.generator->fingerprint);
  if (const CommandMethod* own = method.command()) programs.add(own->fingerprint);
  fit.programs = programs.value();
  fit.extent = entry.extent(fit.size, fit.replicate);
  fit.cost = planned_cost(method, entry, fit.extent);
  return fit;
}

/// Fits that must go to the same shard.
struct ShardPart {
  std::vector<int> fits;
  double cost = 0;
};

/// Longest first.
std::vector<ShardPart> parts_for_shards(const std::vector<PlannedFit>& fits,
                                        const std::vector<int>& chosen) {
  std::vector<ShardPart> parts;
  std::map<std::uint64_t, std::size_t> part_of_cell;
  for (const FitGroup& group : order_of_work(fits, chosen)) {
    const auto open = std::ranges::find_if(group, [&](int index) { return fits[index].cell != 0; });
    const PlannedFit& fit = fits[open == group.end() ? group[0] : *open];
    const std::size_t place = fit.cell == 0
                                  ? parts.size()
                                  : part_of_cell.try_emplace(fit.cell, parts.size()).first->second;
    if (place == parts.size())
      parts.push_back({{}, fit.cost.total() * std::max(fit.most_replicates, 1)});
    parts[place].fits.insert(parts[place].fits.end(), group.begin(), group.end());
  }
  std::ranges::stable_sort(parts, std::greater(), &ShardPart::cost);
  return parts;
}

}  // namespace

std::vector<PlannedFit> plan_fits(const Study& study) {
  std::vector<std::uint64_t> method_hashes;
  method_hashes.reserve(study.methods.size());
  for (const Method& method : study.methods)
    method_hashes.push_back(hash_of(defining_settings(method)));
  std::vector<PlannedFit> fits;
  for (int data = 0; data < count_of(study.data); ++data) {
    const DataEntry& entry = study.data[data];
    const std::uint64_t data_hash = hash_of(defining_settings(entry));
    const auto plan_cell = [&](PlannedFit fit) {
      const int most = entry.replicates_at(fit.size);
      for (; fit.replicate <= std::min(most, entry.first_batch()); ++fit.replicate) {
        fit = completed(fit, study, data_hash, method_hashes[fit.method]);
        if (entry.precision && fit.replicate == 1) {
          fit.cell = fit.identity;
          fit.most_replicates = most;
        }
        fits.push_back(fit);
      }
    };
    for (const Levels& levels : entry.combinations()) {
      for (int method = 0; method < count_of(study.methods); ++method) {
        if (!entry.meets(study.methods[method].name)) continue;
        for (const int size : entry.sizes)
          plan_cell({.data = data, .size = size, .method = method, .levels = levels});
      }
    }
  }
  std::ranges::sort(fits, {}, &PlannedFit::row);
  return fits;
}

PlannedFit plan_replicate(const Study& study, const PlannedFit& fit, int replicate) {
  PlannedFit next = fit;
  next.replicate = replicate;
  return completed(next, study, hash_of(defining_settings(study.data[fit.data])),
                   hash_of(defining_settings(study.methods[fit.method])));
}

int replicates_called_for(const Precision& precision, int most,
                          const std::function<const Measures*(int)>& measures_of) {
  const Measure measure = measure_named(precision.measure);
  std::vector<double> values;
  int finished = 0;
  int wanted = precision.least;
  for (; wanted < most; wanted += std::max(precision.least, wanted / 4)) {
    while (finished < wanted) {
      const Measures* measures = measures_of(++finished);
      if (measures == nullptr) return wanted;
      if (measures->has(measure)) values.push_back((*measures)[measure]);
    }
    if (values.empty() || error_against_target(measure, values) <= precision.se) return wanted;
  }
  return most;
}

NetworkKey network_key_of(const Study& study, const PlannedFit& fit) {
  return {study.seed, fit.size, fit.replicate, fit.levels};
}

Instance instance_of(const Study& study, const PlannedFit& fit, std::optional<Dataset> generated) {
  const DataEntry& entry = study.data[fit.data];
  const NetworkKey key = network_key_of(study, fit);
  Instance instance =
      generated ? make_instance(entry, key, std::move(*generated)) : make_instance(entry, key);
  if (!study.methods[fit.method].use_layers) drop_layers(instance.all.nodes);
  return instance;
}

StreamKey key_of(const Study& study, const PlannedFit& fit) {
  return {study.seed, study.data[fit.data].stream, fit.size, fit.replicate,
          study.methods[fit.method].stream};
}

std::vector<FitGroup> order_of_work(const std::vector<PlannedFit>& fits,
                                    const std::vector<int>& chosen) {
  std::vector<int> order = chosen;
  const auto work_of = [&](int index) {
    return std::pair(fits[index].identity, fits[index].programs);
  };
  std::ranges::sort(order, {}, [&](int index) { return std::pair(work_of(index), index); });
  std::vector<FitGroup> groups;
  for (const int index : order) {
    if (groups.empty() || work_of(groups.back()[0]) != work_of(index)) groups.emplace_back();
    groups.back().push_back(index);
  }
  std::sort(groups.begin(), groups.end(), [&](const FitGroup& a, const FitGroup& b) {
    return std::tuple(-fits[a[0]].cost.total(), a[0]) < std::tuple(-fits[b[0]].cost.total(), b[0]);
  });
  return groups;
}

std::vector<std::vector<int>> split_into_shards(const std::vector<PlannedFit>& fits,
                                                const std::vector<int>& chosen, int shards) {
  const std::vector<ShardPart> wholes = parts_for_shards(fits, chosen);
  std::vector<std::vector<int>> parts(std::min(shards, count_of(wholes)));
  using Load = std::pair<double, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (int index = 0; index < count_of(parts); ++index) lightest.emplace(0, index);
  for (const auto& [group, cost] : wholes) {
    const auto [load, index] = lightest.top();
    lightest.pop();
    lightest.emplace(load + cost, index);
    parts[index].insert(parts[index].end(), group.begin(), group.end());
  }
  for (std::vector<int>& part : parts) std::sort(part.begin(), part.end());
  return parts;
}

std::vector<int> fits_of_shard(const std::vector<PlannedFit>& fits, const std::vector<int>& chosen,
                               Shard shard) {
  const auto parts = split_into_shards(fits, chosen, shard.count);
  return shard.index < count_of(parts) ? parts[shard.index] : std::vector<int>();
}

MemoryNeed memory_need_of(const Study& study, const PlannedFit& fit) {
  const DataEntry& entry = study.data[fit.data];
  if (entry.generator) return {};
  if (entry.files.empty())
    return {expected_edges(entry, fit.size, fit.levels), simulated_pairs(entry, fit.size),
            entry.hide};
  const NetworkFile* file = entry.file_of(fit.size, fit.replicate);
  return file != nullptr ? MemoryNeed{file->edges, file->pairs, entry.hide} : MemoryNeed{};
}

Footprint footprint_of(const Study& study, const PlannedFit& fit) {
  const DataEntry& entry = study.data[fit.data];
  MemoryNeed need = memory_need_of(study, fit);
  if (need.pairs == 0)
    need = {std::min(0.2 * fit.size * fit.size, 1e6), simulated_pairs(entry, fit.size), entry.hide};
  const double edges = need.edges + need.hide * need.pairs;
  const ModelMethod* model = study.methods[fit.method].model();
  const Round round = model != nullptr ? first_round(model->simplest(), fit.extent) : Round{1, 1};
  const double draws = static_cast<double>(round.chains) * round.draws();
  const double stored = 4e4 + 1.5 * edges + draws * (16 + 0.16 * fit.extent.nodes);
  const bool is_uncertain = model != nullptr && origin_of(entry) == NetworkOrigin::observed;
  const double summary = is_uncertain ? bytes_to_summarise(fit.extent.nodes, draws) : 0;
  return {4e6 + 3 * stored + need.bytes() + 150 * draws + summary, stored};
}

}  // namespace pexsbm
