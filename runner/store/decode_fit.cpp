#include <algorithm>

#include "core/model/registry.hpp"
#include "experiments/study/load_study.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5.hpp"
#include "runner/store/skeleton.hpp"

namespace pexsbm {
namespace {

FitHeader read_header(hid_t file, const std::string& source) {
  const auto whole = [&](const char* name) {
    return static_cast<int>(hdf5::number_attribute(file, name));
  };
  FitHeader header;
  header.study = hdf5::text_attribute(file, "study");
  header.data = hdf5::text_attribute(file, "data");
  header.data_position = whole("data_position");
  header.data_settings = hdf5::text_attribute(file, "data_settings");
  header.edges = hdf5::text_attribute(file, "edges");
  header.fingerprint = hdf5::text_attribute(file, "data_fingerprint");
  header.method = parse_method_settings(hdf5::text_attribute(file, "settings"), source);
  header.method.position = whole("method_position");
  header.key = {parse_seed(hdf5::text_attribute(file, "seed")),
                hdf5::text_attribute(file, "data_stream"), whole("size"), whole("replicate"),
                header.method.stream};
  header.sampling_seconds = hdf5::number_attribute(file, "sampling_seconds");
  header.summary_seconds = hdf5::number_attribute(file, "summary_seconds");
  const std::vector<std::string> names = hdf5::read_texts(file, "summary/measure");
  const std::vector<double> values = hdf5::read_all<double>(file, "summary/value");
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (const MeasureInfo* info = entry_named(measure_infos(), names[i]))
      header.measures[info->measure] = values.at(i);
  }
  return header;
}

void read_nodes(hid_t file, const std::string& group, NodeTable& nodes) {
  const std::vector<std::string> names = hdf5::read_texts(file, group + "/node");
  const std::vector<std::string> layers = hdf5::read_texts(file, group + "/layer");
  for (std::size_t i = 0; i < names.size(); ++i) nodes.add(names[i], layers.at(i));
  if (!hdf5::exists(file, group + "/truth")) return;
  for (const int label : hdf5::read_all<int>(file, group + "/truth"))
    nodes.truth.push_back(label - 1);
}

void read_edges(hid_t file, const std::string& group, std::vector<Edge>& edges) {
  const std::vector<int> sources = hdf5::read_all<int>(file, group + "/source");
  const std::vector<int> targets = hdf5::read_all<int>(file, group + "/target");
  const std::vector<double> weights = hdf5::read_all<double>(file, group + "/weight");
  const auto earlier = std::ssize(edges);
  for (std::size_t i = 0; i < sources.size(); ++i)
    edges.push_back({sources[i] - 1, targets.at(i) - 1, weights.at(i)});
  std::inplace_merge(edges.begin(), edges.begin() + earlier, edges.end());
}

Instance read_instance(hid_t file) {
  Instance instance;
  Dataset& all = instance.all;
  read_nodes(file, "constant_data", all.nodes);
  read_edges(file, "observed_data", all.edges);
  instance.fitted_nodes = all.nodes.size();
  if (hdf5::exists(file, "held_out")) {
    read_nodes(file, "held_out", all.nodes);
    read_edges(file, "held_out", all.edges);
  }
  if (hdf5::exists(file, "constant_data/true_blocks")) {
    const hdf5::Handle blocks = hdf5::open_dataset(file, "constant_data/true_blocks");
    const hdf5::Shape shape = hdf5::shape_of(blocks);
    all.true_blocks.assign(static_cast<int>(shape.at(0)), static_cast<int>(shape.at(1)));
    hdf5::read_into(blocks, hdf5::type_of<double>(), all.true_blocks[0]);
  }
  return instance;
}

void read_labels(hid_t file, const char* path, std::vector<ChainDraws>& chains,
                 LabelRows ChainDraws::*member) {
  const hdf5::Handle dataset = hdf5::open_dataset(file, path);
  const hdf5::Shape shape = hdf5::shape_of(dataset);
  const hsize_t rows_per_chunk = hdf5::chunk_shape_of(dataset).at(1);
  chains.resize(shape.at(0));
  for (hsize_t chain = 0; chain < chains.size(); ++chain) {
    LabelRows& rows = chains[chain].*member;
    rows = {static_cast<int>(shape.at(2)), static_cast<int>(rows_per_chunk),
            static_cast<int>(shape[1])};
    for (hsize_t first = 0; first < shape[1]; first += rows_per_chunk) {
      rows.chunks.push_back(hdf5::read_chunk(dataset, {chain, first, 0}));
    }
  }
}

template <class T>
void read_series(hid_t file, const char* path, std::vector<ChainDraws>& chains,
                 std::vector<T> ChainDraws::*member) {
  const std::vector<T> values = hdf5::read_all<T>(file, path);
  const std::size_t length = values.size() / chains.size();
  for (std::size_t chain = 0; chain < chains.size(); ++chain) {
    (chains[chain].*member)
        .assign(values.data() + chain * length, values.data() + (chain + 1) * length);
  }
}

void read_model_draws(hid_t file, const Method& method, std::vector<ChainDraws>& chains) {
  read_labels(file, "posterior/w", chains, &ChainDraws::w);
  read_series(file, "sample_stats/log_likelihood", chains, &ChainDraws::log_likelihood);
  read_series(file, "sample_stats/lp", chains, &ChainDraws::lp);
  if (hdf5::exists(file, "warmup_sample_stats")) {
    read_series(file, "warmup_sample_stats/log_likelihood", chains,
                &ChainDraws::warmup_log_likelihood);
    read_series(file, "warmup_sample_stats/lp", chains, &ChainDraws::warmup_lp);
  }
  const std::vector<std::string> names = parameter_names(method);
  const std::size_t draws = chains.front().lp.size();
  for (ChainDraws& chain : chains) chain.prior_values.resize(draws * names.size());
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::vector<double> values = hdf5::read_all<double>(file, "posterior/" + names[index]);
    for (std::size_t i = 0; i < values.size(); ++i)
      chains.at(i / draws).prior_values[i % draws * names.size() + index] = values[i];
  }
}

}  // namespace

FitHeader decode_header(std::string_view bytes, const std::string& source) {
  const hdf5::Lock lock;
  return read_header(hdf5::open_image(bytes, /*writable=*/false), source);
}

FitRecord decode_fit(std::string_view bytes, const std::string& source) {
  const hdf5::Lock lock;
  const hdf5::Handle file = hdf5::open_image(bytes, /*writable=*/false);
  FitRecord record{read_header(file, source),
                   read_instance(file),
                   {},
                   hdf5::read_all<int>(file, "summary/estimate")};
  for (int& group : record.estimate) --group;
  read_labels(file, "posterior/z", record.chains, &ChainDraws::z);
  read_series(file, "posterior/groups", record.chains, &ChainDraws::groups);
  if (record.header.method.model() != nullptr)
    read_model_draws(file, record.header.method, record.chains);
  return record;
}

std::optional<int> declared_version(std::string_view bytes) {
  try {
    const hdf5::Lock lock;
    return static_cast<int>(
        hdf5::number_attribute(hdf5::open_image(bytes, /*writable=*/false), "format_version"));
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

}  // namespace pexsbm
