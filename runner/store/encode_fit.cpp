#include <algorithm>

#include "experiments/study/write_study.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5.hpp"
#include "runner/store/skeleton.hpp"

namespace pexsbm {
namespace {

/// An array's chunks, packed before HDF5's lock is taken.
struct PackedArray {
  std::string path;
  std::vector<std::pair<hdf5::Shape, std::string>> chunks = {};
  hsize_t extend_to = 0;
};

template <class Series>
PackedArray pack_series(const std::string& path, const FitRecord& record, const Series& series_of) {
  PackedArray array{path};
  for (hsize_t chain = 0; chain < record.chains.size(); ++chain) {
    const auto& values = std::invoke(series_of, record.chains[chain]);
    array.chunks.emplace_back(hdf5::Shape{chain, 0},
                              pack_chunk(bytes_of(values), sizeof values[0]));
  }
  return array;
}

void pack_draws(const FitRecord& record, std::vector<PackedArray>& arrays) {
  arrays.push_back(pack_series("posterior/groups", record, &ChainDraws::groups));
  if (record.header.method.model() == nullptr) return;
  const std::vector<std::string> names = parameter_names(record.header.method);
  for (std::size_t index = 0; index < names.size(); ++index) {
    arrays.push_back(pack_series("posterior/" + names[index], record, [&](const ChainDraws& chain) {
      std::vector<double> values(chain.groups.size());
      for (std::size_t draw = 0; draw < values.size(); ++draw)
        values[draw] = chain.prior_values[draw * names.size() + index];
      return values;
    }));
  }
  arrays.push_back(pack_series("sample_stats/log_likelihood", record, &ChainDraws::log_likelihood));
  arrays.push_back(pack_series("sample_stats/lp", record, &ChainDraws::lp));
  if (record.chains.front().warmup_lp.empty()) return;
  arrays.push_back(pack_series("warmup_sample_stats/log_likelihood", record,
                               &ChainDraws::warmup_log_likelihood));
  arrays.push_back(pack_series("warmup_sample_stats/lp", record, &ChainDraws::warmup_lp));
}

void pack_edges(const Instance& instance, bool held_out, std::vector<PackedArray>& arrays) {
  std::vector<const Edge*> edges;
  for (const Edge& edge : instance.all.edges) {
    if ((edge.target >= instance.fitted_nodes) == held_out) edges.push_back(&edge);
  }
  if (edges.empty()) return;
  const auto pack = [&](const char* name, const auto& value_of) {
    PackedArray array{
        std::string(held_out ? "held_out/" : "observed_data/") + name, {}, edges.size()};
    std::vector<decltype(value_of(0))> chunk(edges_per_chunk(instance.all.nodes.size()));
    for (int first = 0; first < count_of(edges); first += count_of(chunk)) {
      for (int i = 0; i < count_of(chunk); ++i)
        chunk[i] = first + i < count_of(edges) ? value_of(first + i) : 0;
      array.chunks.emplace_back(hdf5::Shape{static_cast<hsize_t>(first)},
                                pack_chunk(bytes_of(chunk), sizeof chunk[0]));
    }
    arrays.push_back(std::move(array));
  };
  pack("edge", [](int i) { return i; });
  pack("source", [&](int i) { return edges[i]->source + 1; });
  pack("target", [&](int i) { return edges[i]->target + 1; });
  pack("weight", [&](int i) { return edges[i]->weight; });
}

void write_labels(hid_t file, const char* path, const FitRecord& record,
                  LabelRows ChainDraws::*member) {
  const hdf5::Handle dataset = hdf5::open_dataset(file, path);
  for (hsize_t chain = 0; chain < record.chains.size(); ++chain) {
    const LabelRows& rows = record.chains[chain].*member;
    for (hsize_t chunk = 0; chunk < rows.chunks.size(); ++chunk) {
      hdf5::write_chunk(dataset, {chain, chunk * rows.rows_per_chunk, 0}, rows.chunks[chunk]);
    }
  }
}

template <class T>
void overwrite(hid_t file, const char* path, const std::vector<T>& values) {
  hdf5::check(H5Dwrite(hdf5::open_dataset(file, path), hdf5::type_of<T>(), H5S_ALL, H5S_ALL,
                       H5P_DEFAULT, values.data()),
              path);
}

void write_header(hid_t file, const FitHeader& header, const std::string& settings) {
  hdf5::set_attribute(file, "study", header.study);
  hdf5::set_attribute(file, "seed", std::to_string(header.key.seed));
  hdf5::set_attribute(file, "data", header.data);
  hdf5::set_attribute(file, "data_stream", header.key.data);
  hdf5::set_attribute(file, "data_position", header.data_position);
  hdf5::set_attribute(file, "data_fingerprint", header.fingerprint);
  hdf5::set_attribute(file, "data_settings", header.data_settings);
  hdf5::set_attribute(file, "edges", header.edges);
  hdf5::set_attribute(file, "size", header.key.size);
  hdf5::set_attribute(file, "replicate", header.key.replicate);
  hdf5::set_attribute(file, "method", header.method.name);
  hdf5::set_attribute(file, "method_position", header.method.position);
  hdf5::set_attribute(file, "settings", settings);
  hdf5::set_attribute(file, "sampling_seconds", header.sampling_seconds);
  hdf5::set_attribute(file, "summary_seconds", header.summary_seconds);
}

}  // namespace

std::string encode_fit(const FitRecord& record) {
  std::vector<PackedArray> arrays;
  pack_draws(record, arrays);
  pack_edges(record.instance, false, arrays);
  pack_edges(record.instance, true, arrays);
  std::vector<double> measures;
  for (const MeasureInfo& info : measure_infos())
    measures.push_back(record.header.measures[info.measure]);
  std::vector<int> estimate = record.estimate;
  for (int& group : estimate) ++group;
  const std::string settings = method_settings(record.header.method);
  const auto skeleton = skeleton_for(record);

  const hdf5::Lock lock;
  const hdf5::Handle file = hdf5::open_image(*skeleton, /*writable=*/true);
  write_header(file, record.header, settings);
  for (const PackedArray& array : arrays) {
    const hdf5::Handle dataset = hdf5::open_dataset(file, array.path);
    if (array.extend_to > 0) hdf5::check(H5Dset_extent(dataset, &array.extend_to), array.path);
    for (const auto& [offset, packed] : array.chunks) hdf5::write_chunk(dataset, offset, packed);
  }
  write_labels(file, "posterior/z", record, &ChainDraws::z);
  if (record.header.method.model() != nullptr)
    write_labels(file, "posterior/w", record, &ChainDraws::w);
  overwrite(file, "summary/value", measures);
  overwrite(file, "summary/estimate", estimate);
  return hdf5::image_of(file);
}

}  // namespace pexsbm
