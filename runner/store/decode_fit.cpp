#include <algorithm>
#include <utility>

#include "core/support/registry.hpp"
#include "experiments/study/load_study.hpp"
#include "runner/store/checksum.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5.hpp"
#include "runner/store/migrations.hpp"
#include "runner/store/rounds_text.hpp"

namespace pexsbm {
namespace {

FitHeader read_header(hid_t file, const std::string& source) {
  const auto text = [&](const char* name) { return hdf5::text_attribute(file, name); };
  const auto has = [&](const char* name) { return hdf5::has_attribute(file, name); };
  const auto whole = [&](const char* name) {
    return static_cast<int>(hdf5::number_attribute(file, name));
  };
  FitHeader header;
  header.study = text("study");
  header.data = text("data");
  header.data_position = whole("data_position");
  header.data_settings = text("data_settings");
  header.edges = text("edges");
  header.fingerprint = text("data_fingerprint");
  header.settings = text("settings");
  header.method = parse_method_settings(header.settings, source);
  header.method.position = whole("method_position");
  header.key = {parse_seed(text("seed")), text("data_stream"), whole("size"), whole("replicate"),
                header.method.stream};
  header.sampling_seconds = hdf5::number_attribute(file, "sampling_seconds");
  if (has("identity")) header.identity = parse_seed(text("identity"));
  if (has("rounds")) {
    header.history.rounds = parse_rounds(text("rounds"));
    header.history.next = header.history.rounds.back();
    header.history.rounds.pop_back();
  }
  if (has("levels")) header.levels = Levels::parse(text("levels"));
  header.release = text("program_version");
  if (has("method_fingerprint")) header.method_fingerprint = text("method_fingerprint");
  if (has("generator_fingerprint")) header.generator_fingerprint = text("generator_fingerprint");
  if (header.method.chooses_model()) header.choice = parse_choice(text("model_choice"));
  return header;
}

StoredSummary read_summary(hid_t file) {
  const SummaryArrays arrays = read_summary_arrays(file);
  StoredSummary summary{arrays.version, {}, arrays.estimate, arrays.seconds};
  for (int& group : summary.estimate) --group;
  for (std::size_t i = 0; i < arrays.measures.size(); ++i) {
    if (const MeasureInfo* info = entry_named(measure_infos(), arrays.measures[i]))
      summary.measures[info->measure] = arrays.values.at(i);
  }
  return summary;
}

void read_nodes(hid_t file, const std::string& group, NodeTable& nodes) {
  const std::vector<std::string> names = hdf5::read_texts(file, group + "/node");
  const std::vector<std::string> layers = hdf5::read_texts(file, group + "/layer");
  for (std::size_t i = 0; i < names.size(); ++i) nodes.add(names[i], layers.at(i));
  for (const auto& [name, labels] :
       {std::pair("/truth", &nodes.truth), std::pair("/mode", &nodes.modes)}) {
    if (!hdf5::exists(file, group + name)) continue;
    for (const int label : hdf5::read_all<int>(file, group + name)) labels->push_back(label - 1);
    if (count_of(*labels) != nodes.size())
      throw std::runtime_error(group + name + " has the wrong shape");
  }
}

/// Adds them to the sorted `pairs`, if the group is there.
void read_pairs(hid_t file, const std::string& group, std::vector<Edge>& pairs) {
  if (!hdf5::exists(file, group)) return;
  const std::vector<int> sources = hdf5::read_all<int>(file, group + "/source");
  const std::vector<int> targets = hdf5::read_all<int>(file, group + "/target");
  const std::vector<double> weights = group == "unobserved"
                                          ? std::vector<double>(sources.size())
                                          : hdf5::read_all<double>(file, group + "/weight");
  const std::vector<int> relations = hdf5::exists(file, group + "/relation")
                                         ? hdf5::read_all<int>(file, group + "/relation")
                                         : std::vector(sources.size(), 1);
  const auto earlier = std::ssize(pairs);
  for (std::size_t i = 0; i < sources.size(); ++i)
    pairs.push_back({sources[i] - 1, targets.at(i) - 1, weights.at(i), relations.at(i) - 1});
  std::inplace_merge(pairs.begin(), pairs.begin() + earlier, pairs.end());
}

Structure read_structure(hid_t file) {
  Structure structure;
  structure.is_two_role =
      hdf5::has_attribute(file, "structure") &&
      hdf5::text_attribute(file, "structure") == name_of(StructureKind::two_role);
  read_pairs(file, "unobserved", structure.unobserved);
  if (!hdf5::exists(file, "constant_data/relation")) return structure;
  const std::vector<int> directed = hdf5::read_all<int>(file, "constant_data/directed");
  structure.relations.clear();
  for (const std::string& name : hdf5::read_texts(file, "constant_data/relation"))
    structure.relations.push_back({name, directed.at(structure.relations.size()) != 0});
  return structure;
}

Instance read_instance(hid_t file) {
  Instance instance;
  Dataset& all = instance.all;
  read_nodes(file, "constant_data", all.nodes);
  read_pairs(file, "observed_data", all.edges);
  read_pairs(file, "hidden", instance.hidden);
  all.structure = read_structure(file);
  instance.fitted_nodes = all.nodes.size();
  if (hdf5::exists(file, "held_out")) {
    read_nodes(file, "held_out", all.nodes);
    read_pairs(file, "held_out", all.edges);
  }
  if (hdf5::exists(file, "constant_data/true_blocks")) {
    const hdf5::Handle blocks = hdf5::open_dataset(file, "constant_data/true_blocks");
    const auto groups = static_cast<int>(hdf5::shape_of(blocks).at(1));
    all.true_blocks.assign(all.relation_count() * groups, groups);
    if (hdf5::element_count(blocks) != all.true_blocks.cells().size())
      throw std::runtime_error("true_blocks has the wrong shape");
    hdf5::read_into(blocks, hdf5::type_of<double>(), all.true_blocks[0]);
  }
  if (hdf5::exists(file, "constant_data/true_parameters")) {
    const std::vector<double> values =
        hdf5::read_all<double>(file, "constant_data/true_parameters");
    for (const std::string& name : hdf5::read_texts(file, "constant_data/parameter"))
      all.true_parameters.emplace(name, values.at(all.true_parameters.size()));
  }
  return instance;
}

/// A chain's compressed chunks. Empty if another program has repacked the array.
LabelRows stored_chunks(hid_t dataset, const hdf5::Shape& shape, hsize_t chain) {
  const hdf5::Shape chunk = hdf5::packed_chunk_shape(dataset, hdf5::type_of<Label>());
  if (chunk.empty() || chunk[0] != 1 || chunk[2] != shape[2]) return {};
  LabelRows rows{static_cast<int>(shape[2]), static_cast<int>(chunk[1]),
                 static_cast<int>(shape[1])};
  for (hsize_t first = 0; first < shape[1]; first += chunk[1]) {
    rows.chunks.push_back(hdf5::read_chunk(dataset, {chain, first, 0}));
    if (rows.chunks.back().empty()) return {};
  }
  return rows;
}

LabelRows packed_afresh(hid_t dataset, const hdf5::Shape& shape, hsize_t chain) {
  LabelRows rows = LabelRows::shaped(static_cast<int>(shape[2]), static_cast<int>(shape[1]));
  for (hsize_t first = 0; first < shape[1]; first += rows.rows_per_chunk) {
    const hsize_t count = std::min<hsize_t>(rows.rows_per_chunk, shape[1] - first);
    rows.pending.resize(count * shape[2]);
    hdf5::read_slab(dataset, hdf5::type_of<Label>(), {chain, first, 0}, {1, count, shape[2]},
                    rows.pending.data());
    rows.rows += static_cast<int>(count);
    rows.finish();
  }
  return rows;
}

void read_labels(hid_t file, const char* path, FitDraws& draws, LabelRows ChainDraws::*member) {
  const hdf5::Handle dataset = hdf5::open_dataset(file, path);
  const hdf5::Shape shape = hdf5::shape_of(dataset);
  if (shape.size() != 3 || hdf5::element_count(dataset) == 0 ||
      std::cmp_not_equal(shape[2], draws.instance.fitted_nodes)) {
    throw std::runtime_error(std::string(path) + " has the wrong shape");
  }
  draws.chains.resize(shape[0]);
  for (hsize_t chain = 0; chain < shape[0]; ++chain) {
    LabelRows& rows = draws.chains[chain].*member;
    rows = stored_chunks(dataset, shape, chain);
    if (rows.chunks.empty()) rows = packed_afresh(dataset, shape, chain);
  }
}

/// A number for each chain and draw. Chunks are read compressed and unpacked after HDF5's lock is
/// released, unless another program has repacked the array.
template <class T>
class StoredSeries {
 public:
  StoredSeries(hid_t file, const std::string& path, std::size_t chains) {
    const hdf5::Handle dataset = hdf5::open_dataset(file, path);
    const hdf5::Shape shape = hdf5::shape_of(dataset);
    if (shape.size() != 2 || shape[0] != chains)
      throw std::runtime_error(path + " has the wrong shape");
    draws_ = shape[1];
    if (hdf5::packed_chunk_shape(dataset, hdf5::type_of<T>()) == hdf5::Shape{1, draws_}) {
      for (hsize_t chain = 0; chain < chains; ++chain)
        chunks_.push_back(hdf5::read_chunk(dataset, {chain, 0}));
      if (std::ranges::none_of(chunks_, &std::string::empty)) return;
      chunks_.clear();
    }
    values_ = hdf5::read_all<T>(file, path);
  }

  std::vector<T> of_chain(std::size_t chain) const {
    if (chunks_.empty())
      return {values_.data() + chain * draws_, values_.data() + (chain + 1) * draws_};
    std::vector<T> values(draws_);
    unpack_chunk(chunks_[chain], sizeof(T), std::as_writable_bytes(std::span(values)));
    return values;
  }

 private:
  hsize_t draws_ = 0;
  std::vector<std::string> chunks_;
  std::vector<T> values_;
};

/// Every such series of a fit.
class SeriesOfFit {
 public:
  SeriesOfFit(hid_t file, const Method& method, const FitDraws& draws)
      : groups_(file, "posterior/groups", draws.chains.size()) {
    if (method.model() == nullptr) return;
    const auto add = [&, format = format_of(file)](const char* path, Member member) {
      statistics_.emplace_back(
          member, StoredSeries<double>(file, path_in_format(path, format), draws.chains.size()));
    };
    add("sample_stats/total_log_likelihood", &ChainDraws::log_likelihood);
    add("sample_stats/lp", &ChainDraws::lp);
    if (hdf5::exists(file, "warmup_sample_stats")) {
      add("warmup_sample_stats/total_log_likelihood", &ChainDraws::warmup_log_likelihood);
      add("warmup_sample_stats/lp", &ChainDraws::warmup_lp);
    }
    for (const std::string& name : parameter_names(method, draws))
      parameters_.emplace_back(file, "posterior/" + name, draws.chains.size());
  }

  void unpack(std::size_t number, ChainDraws& chain) const {
    chain.groups = groups_.of_chain(number);
    for (const auto& [member, series] : statistics_) chain.*member = series.of_chain(number);
    const std::size_t count = parameters_.size();
    chain.prior_values.resize(chain.lp.size() * count);
    for (std::size_t index = 0; index < count; ++index) {
      const std::vector<double> values = parameters_[index].of_chain(number);
      for (std::size_t draw = 0; draw < chain.lp.size(); ++draw)
        chain.prior_values[draw * count + index] = values.at(draw);
    }
  }

 private:
  using Member = std::vector<double> ChainDraws::*;

  StoredSeries<int> groups_;
  std::vector<std::pair<Member, StoredSeries<double>>> statistics_;
  std::vector<StoredSeries<double>> parameters_;
};

}  // namespace

int format_of(hid_t file) {
  return static_cast<int>(hdf5::number_attribute(file, "format_version"));
}

SummaryArrays read_summary_arrays(hid_t file) {
  const double version = records_summary_version(format_of(file))
                             ? hdf5::number_attribute(file, "summary_version")
                             : unrecorded_summary_version;
  return {static_cast<int>(version), hdf5::number_attribute(file, "summary_seconds"),
          hdf5::read_texts(file, "summary/measure"), hdf5::read_all<double>(file, "summary/value"),
          hdf5::read_all<int>(file, "summary/estimate")};
}

FitRecord decode_outline(std::string_view bytes, const std::string& source) {
  const hdf5::Lock lock;
  const hdf5::Handle file = hdf5::open_image(bytes);
  return {read_header(file, source), nullptr, read_summary(file)};
}

FitRecord decode_fit(std::string_view bytes, const std::string& source) {
  const auto draws = std::make_shared<FitDraws>();
  const auto [record, series] = [&] {
    const hdf5::Lock lock;
    const hdf5::Handle file = hdf5::open_image(bytes);
    const FitHeader header = read_header(file, source);
    *draws = {read_instance(file), {}, header.history, header.choice};
    read_labels(file, "posterior/z", *draws, &ChainDraws::z);
    if (header.method.model() != nullptr) read_labels(file, "posterior/w", *draws, &ChainDraws::w);
    return std::pair(FitRecord{header, draws, read_summary(file)},
                     SeriesOfFit(file, header.method, *draws));
  }();
  for (std::size_t chain = 0; chain < draws->chains.size(); ++chain)
    series.unpack(chain, draws->chains[chain]);
  return record;
}

}  // namespace pexsbm
