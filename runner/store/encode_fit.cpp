#include <algorithm>

#include "runner/store/checksum.hpp"
#include "runner/store/file_template.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5.hpp"
#include "runner/store/seal.hpp"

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
  for (hsize_t chain = 0; chain < record.draws->chains.size(); ++chain) {
    const auto& values = std::invoke(series_of, record.draws->chains[chain]);
    array.chunks.emplace_back(hdf5::Shape{chain, 0},
                              pack_chunk(bytes_of(values), sizeof values[0]));
  }
  return array;
}

void pack_draws(const FitRecord& record, std::vector<PackedArray>& arrays) {
  arrays.push_back(pack_series("posterior/groups", record, &ChainDraws::groups));
  if (record.header.method.model() == nullptr) return;
  const std::vector<std::string> names = parameter_names(record.header.method, *record.draws);
  for (std::size_t index = 0; index < names.size(); ++index) {
    arrays.push_back(pack_series("posterior/" + names[index], record, [&](const ChainDraws& chain) {
      return parameter_draws(chain, index);
    }));
  }
  arrays.push_back(
      pack_series("sample_stats/total_log_likelihood", record, &ChainDraws::log_likelihood));
  arrays.push_back(pack_series("sample_stats/lp", record, &ChainDraws::lp));
  if (record.draws->chains.front().warmup_lp.empty()) return;
  arrays.push_back(pack_series("warmup_sample_stats/total_log_likelihood", record,
                               &ChainDraws::warmup_log_likelihood));
  arrays.push_back(pack_series("warmup_sample_stats/lp", record, &ChainDraws::warmup_lp));
}

void pack_pairs(const Instance& instance, const std::string& group, const std::vector<Edge>& edges,
                std::vector<PackedArray>& arrays) {
  if (edges.empty()) return;
  const auto pack = [&](const char* name, const auto& value_of) {
    PackedArray array{group + "/" + name, {}, edges.size()};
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
  pack("source", [&](int i) { return edges[i].source + 1; });
  pack("target", [&](int i) { return edges[i].target + 1; });
  if (group != "unobserved") pack("weight", [&](int i) { return edges[i].weight; });
  if (instance.all.relation_count() > 1)
    pack("relation", [&](int i) { return edges[i].relation + 1; });
}

void pack_network(const Instance& instance, std::vector<PackedArray>& arrays) {
  std::vector<Edge> observed;
  std::vector<Edge> held_out;
  for (const Edge& edge : instance.all.edges)
    (std::max(edge.source, edge.target) < instance.fitted_nodes ? observed : held_out)
        .push_back(edge);
  pack_pairs(instance, "observed_data", observed, arrays);
  pack_pairs(instance, "held_out", held_out, arrays);
  pack_pairs(instance, "unobserved", instance.all.structure.unobserved, arrays);
  pack_pairs(instance, "hidden", instance.hidden, arrays);
}

void write_labels(hid_t dataset, const FitRecord& record, LabelRows ChainDraws::*member) {
  for (hsize_t chain = 0; chain < record.draws->chains.size(); ++chain) {
    const LabelRows& rows = record.draws->chains[chain].*member;
    for (hsize_t chunk = 0; chunk < rows.chunks.size(); ++chunk) {
      hdf5::write_chunk(dataset, {chain, chunk * rows.rows_per_chunk, 0}, rows.chunks[chunk]);
    }
  }
}

/// The bytes that the chunks, their indices and the attributes will add. Reserving them avoids
/// growing the file while HDF5's lock is held.
std::size_t room_for_chunks(const FitRecord& record, const std::vector<PackedArray>& arrays) {
  constexpr std::size_t entry_of_an_index = 128;
  std::size_t room = 1U << 16U;
  for (const PackedArray& array : arrays) {
    for (const auto& chunk : array.chunks) room += chunk.second.size() + entry_of_an_index;
  }
  for (const ChainDraws& chain : record.draws->chains) {
    for (const LabelRows* rows : {&chain.z, &chain.w}) {
      for (const std::string& chunk : rows->chunks) room += chunk.size() + entry_of_an_index;
    }
  }
  return room;
}

/// Writes the summary's arrays into the file's `bytes`, and returns its attributes.
std::vector<Attribute> place_summary(const FitRecord& record, const FileTemplate& blank,
                                     std::string& bytes) {
  const StoredSummary& summary = record.summary;
  SummaryArrays arrays{
      summary.version, summary.seconds, measure_names(), {}, counted_from_one(summary.estimate)};
  for (const MeasureInfo& info : measure_infos())
    arrays.values.push_back(summary.measures[info.measure]);
  arrays.estimate.resize(record.draws->instance.fitted_nodes);
  for (const auto& [offset, part] : {std::pair(blank.measures_at, bytes_of(arrays.values)),
                                     std::pair(blank.estimate_at, bytes_of(arrays.estimate))})
    bytes.replace(offset, part.size(), part);
  return {{"summary_version", arrays.version},
          {"summary_seconds", arrays.seconds},
          {"summary_checksum", arrays.checksum()}};
}

}  // namespace

std::string encode_fit(const FitRecord& record) {
  std::vector<PackedArray> arrays;
  pack_draws(record, arrays);
  pack_network(record.draws->instance, arrays);
  const auto blank = template_for(record);
  std::string bytes(blank->bytes.size() + room_for_chunks(record, arrays), '\0');
  blank->bytes.copy(bytes.data(), blank->bytes.size());
  std::vector<Attribute> attributes = attributes_of(record.header);
  attributes.emplace_back("checksum", draws_checksum(attributes, *record.draws));
  attributes.emplace(attributes.begin(), "format_version", format_version);
  for (const Attribute& each : place_summary(record, *blank, bytes)) attributes.push_back(each);

  const hdf5::Lock lock;
  hdf5::change_image(bytes, [&](hid_t file) {
    hdf5::set_attributes(file, attributes, /*are_new=*/true);
    const auto open = [&](const std::string& path) {
      return hdf5::open_dataset(file, blank->addresses.at(path));
    };
    for (const PackedArray& array : arrays) {
      const hdf5::Handle dataset = open(array.path);
      if (array.extend_to > 0) hdf5::check(H5Dset_extent(dataset, &array.extend_to), array.path);
      for (const auto& [offset, packed] : array.chunks) hdf5::write_chunk(dataset, offset, packed);
    }
    write_labels(open("posterior/z"), record, &ChainDraws::z);
    if (record.header.method.model() != nullptr)
      write_labels(open("posterior/w"), record, &ChainDraws::w);
  });
  return bytes;
}

std::string with_summary(std::string bytes, const FitRecord& record) {
  const std::vector<Attribute> attributes = place_summary(record, *template_for(record), bytes);
  const hdf5::Lock lock;
  hdf5::change_image(
      bytes, [&](hid_t file) { hdf5::set_attributes(file, attributes, /*are_new=*/false); });
  return bytes;
}

}  // namespace pexsbm
