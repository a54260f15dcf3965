#include "runner/store/file_template.hpp"

#include <hdf5_hl.h>

#include <algorithm>
#include <list>

#include "core/support/order.hpp"
#include "runner/store/hdf5.hpp"

namespace pexsbm {
namespace {

using hdf5::Handle;
using hdf5::type_of;

struct Layout {
  NodeTable nodes;
  Grid<double> true_blocks;
  hsize_t fitted_nodes = 0;
  hsize_t chains = 0;
  hsize_t draws = 0;
  hsize_t warmup_draws = 0;
  hsize_t rows_per_chunk = 0;
  bool is_model = false;
  std::vector<std::string> parameters;
  std::vector<Relation> relations;
  StructureKind kind = StructureKind::undirected;
  bool has_unobserved = false;
  bool has_hidden = false;
  std::map<std::string, double> true_parameters;

  bool operator==(const Layout&) const = default;
};

/// A group in which every axis of every array has a scale of its own, as netCDF readers demand.
class ScaledGroup {
 public:
  ScaledGroup(hid_t file, const std::string& name) : group_(hdf5::create_group(file, name)) {}
  operator hid_t() const { return group_; }

  void add_scale(const std::string& name, Handle dataset) {
    hdf5::check(H5DSset_scale(dataset, name.c_str()), name);
    scales_.emplace(name, std::move(dataset));
  }
  void add_counting_scale(const std::string& name, hsize_t length, int first) {
    std::vector<int> numbers = counting(length, first);
    Handle dataset = hdf5::create_chunked(group_, name, type_of<int>(), {length}, {length});
    hdf5::write_chunk(dataset, {0}, pack_chunk(bytes_of(numbers), sizeof(int)));
    add_scale(name, std::move(dataset));
  }
  void attach(const Handle& dataset, const std::vector<std::string>& scales) {
    for (unsigned axis = 0; axis < scales.size(); ++axis) {
      hdf5::check(H5DSattach_scale(dataset, scales_.at(scales[axis]), axis), scales[axis]);
    }
  }

  void add_text_scale(const char* name, const std::vector<std::string>& texts) {
    add_scale(name, hdf5::write_texts(group_, name, texts));
  }

  template <class T>
  void add_values(const char* name, const std::vector<T>& values, const char* scale) {
    attach(hdf5::write_plain(group_, name, type_of<T>(), {values.size()}, values.data()), {scale});
  }

 private:
  Handle group_;
  std::map<std::string, Handle> scales_;
};

template <class T>
std::vector<T> slice(const std::vector<T>& values, hsize_t first, hsize_t last) {
  return {values.begin() + static_cast<std::ptrdiff_t>(first),
          values.begin() + static_cast<std::ptrdiff_t>(last)};
}

void add_nodes(ScaledGroup& group, const NodeTable& nodes, hsize_t first, hsize_t last) {
  group.add_text_scale("node", slice(nodes.names, first, last));
  std::vector<std::string> layers;
  for (const int layer : slice(nodes.layers, first, last))
    layers.push_back(nodes.layer_names[layer]);
  group.attach(hdf5::write_texts(group, "layer", layers), {"node"});
  for (const auto& [name, labels] :
       {std::pair("truth", &nodes.truth), std::pair("mode", &nodes.modes)}) {
    if (labels->empty()) continue;
    group.add_values(name, counted_from_one(slice(*labels, first, last)), "node");
  }
}

void add_pairs(ScaledGroup& group, const Layout& layout, bool has_weights = true) {
  const hdf5::Shape chunk{static_cast<hsize_t>(edges_per_chunk(layout.nodes.size()))};
  const auto add = [&](const char* name, hid_t type) {
    group.attach(hdf5::create_chunked(group, name, type, {0}, chunk), {"edge"});
  };
  group.add_scale("edge", hdf5::create_chunked(group, "edge", type_of<int>(), {0}, chunk));
  add("source", type_of<int>());
  add("target", type_of<int>());
  if (has_weights) add("weight", type_of<double>());
  if (layout.relations.size() > 1) add("relation", type_of<int>());
}

void add_relations(ScaledGroup& constant, const std::vector<Relation>& relations) {
  std::vector<std::string> names;
  std::vector<int> directed;
  for (const Relation& relation : relations) {
    names.push_back(relation.name);
    directed.push_back(relation.is_directed ? 1 : 0);
  }
  constant.add_text_scale("relation", names);
  constant.add_values("directed", directed, "relation");
}

void add_true_blocks(ScaledGroup& constant, const Layout& layout) {
  const hsize_t groups = layout.true_blocks.columns();
  hdf5::Shape shape{groups, groups};
  std::vector<std::string> scales{"group", "other_group"};
  for (const std::string& scale : scales) constant.add_counting_scale(scale, groups, 1);
  if (layout.relations.size() > 1) {
    shape.insert(shape.begin(), layout.relations.size());
    scales.insert(scales.begin(), "relation");
  }
  constant.attach(
      hdf5::write_plain(constant, "true_blocks", type_of<double>(), shape, layout.true_blocks[0]),
      scales);
}

void add_true_parameters(ScaledGroup& constant, const std::map<std::string, double>& parameters) {
  std::vector<std::string> names;
  std::vector<double> values;
  for (const auto& [name, value] : parameters) {
    names.push_back(name);
    values.push_back(value);
  }
  constant.add_text_scale("parameter", names);
  constant.add_values("true_parameters", values, "parameter");
}

ScaledGroup group_of_draws(hid_t file, const std::string& name, hsize_t chains, hsize_t draws,
                           const std::vector<std::string>& series) {
  ScaledGroup group(file, name);
  group.add_counting_scale("chain", chains, 0);
  group.add_counting_scale("draw", draws, 0);
  for (const std::string& each : series) {
    const hid_t type = each == "groups" ? type_of<int>() : type_of<double>();
    group.attach(hdf5::create_chunked(group, each, type, {chains, draws}, {1, draws}),
                 {"chain", "draw"});
  }
  return group;
}

void add_draws(hid_t file, const Layout& layout) {
  std::vector<std::string> series = layout.parameters;
  series.emplace_back("groups");
  ScaledGroup posterior = group_of_draws(file, "posterior", layout.chains, layout.draws, series);
  posterior.add_text_scale("node", slice(layout.nodes.names, 0, layout.fitted_nodes));
  const auto add_labels = [&](const char* name) {
    posterior.attach(hdf5::create_chunked(posterior, name, type_of<Label>(),
                                          {layout.chains, layout.draws, layout.fitted_nodes},
                                          {1, layout.rows_per_chunk, layout.fitted_nodes}),
                     {"chain", "draw", "node"});
  };
  add_labels("z");
  if (!layout.is_model) return;
  add_labels("w");
  group_of_draws(file, "sample_stats", layout.chains, layout.draws, {"total_log_likelihood", "lp"});
  if (layout.warmup_draws == 0) return;
  group_of_draws(file, "warmup_sample_stats", layout.chains, layout.warmup_draws,
                 {"total_log_likelihood", "lp"});
}

void add_data(hid_t file, const Layout& layout) {
  ScaledGroup observed(file, "observed_data");
  add_pairs(observed, layout);
  ScaledGroup constant(file, "constant_data");
  add_nodes(constant, layout.nodes, 0, layout.fitted_nodes);
  if (layout.relations != Structure{}.relations) add_relations(constant, layout.relations);
  if (!layout.true_blocks.empty()) add_true_blocks(constant, layout);
  if (!layout.true_parameters.empty()) add_true_parameters(constant, layout.true_parameters);
  if (layout.has_unobserved) {
    ScaledGroup unobserved(file, "unobserved");
    add_pairs(unobserved, layout, /*has_weights=*/false);
  }
  if (layout.has_hidden) {
    ScaledGroup hidden(file, "hidden");
    add_pairs(hidden, layout);
  }
  if (layout.fitted_nodes == layout.nodes.names.size()) return;
  ScaledGroup held_out(file, "held_out");
  add_nodes(held_out, layout.nodes, layout.fitted_nodes, layout.nodes.size());
  add_pairs(held_out, layout);
}

void add_summary(hid_t file, const Layout& layout) {
  ScaledGroup summary(file, "summary");
  summary.add_text_scale("measure", measure_names());
  summary.add_values("value", std::vector<double>(measure_count, not_a_number), "measure");
  summary.add_text_scale("node", slice(layout.nodes.names, 0, layout.fitted_nodes));
  summary.add_values("estimate", std::vector<int>(layout.fitted_nodes), "node");
}

FileTemplate build_template(const Layout& layout) {
  const Handle file = hdf5::create_image();
  if (layout.kind != StructureKind::undirected)
    hdf5::set_attributes(file, {{"structure", std::string(name_of(layout.kind))}},
                         /*are_new=*/true);
  add_draws(file, layout);
  add_data(file, layout);
  add_summary(file, layout);
  return {hdf5::image_of(file), hdf5::addresses_in(file), hdf5::offset_of(file, "summary/value"),
          hdf5::offset_of(file, "summary/estimate")};
}

}  // namespace

int edges_per_chunk(int nodes) {
  return std::clamp(std::min(nodes, 1000) * std::min(nodes, 1000) / 4, 64, 1 << 16);
}

std::shared_ptr<const FileTemplate> template_for(const FitRecord& record) {
  const ChainDraws& first = record.draws->chains.front();
  const Instance& instance = record.draws->instance;
  Layout layout{instance.all.nodes,
                instance.all.true_blocks,
                static_cast<hsize_t>(instance.fitted_nodes),
                record.draws->chains.size(),
                first.groups.size(),
                first.warmup_lp.size(),
                static_cast<hsize_t>(first.z.rows_per_chunk),
                record.header.method.model() != nullptr,
                parameter_names(record.header.method, *record.draws),
                instance.all.structure.relations,
                instance.all.kind(),
                !instance.all.structure.unobserved.empty(),
                !instance.hidden.empty(),
                instance.all.true_parameters};
  constexpr std::size_t most_kept = 8;
  static std::list<std::pair<Layout, std::shared_ptr<const FileTemplate>>> recent;
  const hdf5::Lock lock;
  const auto found = std::ranges::find(recent, layout, &decltype(recent)::value_type::first);
  if (found != recent.end()) {
    recent.splice(recent.begin(), recent, found);
  } else {
    auto blank = std::make_shared<const FileTemplate>(build_template(layout));
    recent.emplace_front(std::move(layout), std::move(blank));
    if (recent.size() > most_kept) recent.pop_back();
  }
  return recent.front().second;
}

}  // namespace pexsbm
