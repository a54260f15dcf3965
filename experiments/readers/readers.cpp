#include "experiments/readers/readers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/describe.hpp"
#include "experiments/readers/bytes/encoding.hpp"
#include "experiments/readers/formats/formats.hpp"
#include "experiments/readers/from_bytes.hpp"
#include "experiments/readers/settle/missing_pairs.hpp"
#include "experiments/readers/tables/node_table.hpp"
#include "experiments/readers/cells/workbook.hpp"

namespace pexsbm {
namespace reading {
namespace {

Sheet sheet_from_bytes(std::string bytes, std::string_view sheet_names, Source& source) {
  bytes = unpack(std::move(bytes), source);
  if (is_workbook(bytes)) return read_worksheet(bytes, sheet_names, source);
  return split_text(decode(std::move(bytes), source), source);
}

void check_read_options(const ReadOptions& options, const Source& source) {
  const std::vector<std::string>& formats = network_formats();
  if (!options.format.empty() && std::count(formats.begin(), formats.end(), options.format) == 0) {
    std::string list;
    for (const std::string& format : formats) list += (list.empty() ? "" : ", ") + format;
    source.refuse(0, "--format {} is not one of {}", cited(options.format), list);
  }
  if (options.first_id.value_or(0) != 0 && options.first_id != 1) {
    source.refuse(0, "--first-id must be 0 or 1");
  }
  if (!std::isfinite(options.threshold.value_or(0))) source.refuse(0, "--threshold must be finite");
  if (options.symmetrize && options.wants_arcs())
    source.refuse(0, "--symmetrize removes the directions that --structure {} needs",
                  name_of(*options.structure));
}

RawNetwork parse_network_sheet(const Sheet& sheet, ListBanner banner, const NodeTable* nodes,
                               const ReadOptions& options, Source& source) {
  const bool is_matrix = options.format.empty()
                             ? banner == ListBanner::none && looks_like_matrix(sheet, nodes, source)
                             : options.format == "matrix";
  return is_matrix ? parse_matrix(sheet, nodes, options, source)
                   : parse_edge_list(sheet, banner, nodes, options, source);
}

RawNetwork parse_any_network(std::string bytes, const NodeTable* nodes, const ReadOptions& options,
                             Source& source) {
  bytes = unpack(std::move(bytes), source);
  if (is_workbook(bytes)) {
    const Sheet sheet =
        read_worksheet(bytes, "edges edgelist links network matrix adjacency", source);
    return parse_network_sheet(sheet, ListBanner::none, nodes, options, source);
  }
  std::string text = decode(std::move(bytes), source);
  const std::string_view format = options.format.empty() ? detect_marked_format(text, source)
                                                         : std::string_view(options.format);
  if (format == "mtx") return parse_matrix_market(text, nodes, options, source);
  if (format == "graphml") return parse_graphml(text, nodes, options, source);
  if (format == "gml") return parse_gml(text, nodes, options, source);
  if (format == "pajek") return parse_pajek(text, options, source);
  if (format == "dl") return parse_ucinet_dl(text, source);
  const ListBanner banner = banner_of(text);
  const Sheet sheet = split_text(std::exchange(text, {}), source);
  return parse_network_sheet(sheet, banner, nodes, options, source);
}

void read_missing_pairs(const ReadOptions& of_network, const std::vector<std::string>& relations,
                        Dataset& data, Source& network) {
  Source source{of_network.missing.string()};
  ReadOptions options;
  options.first_id = of_network.first_id;
  const NamedNodeTable nodes{data.nodes, network.name, {}};
  const RawNetwork listed =
      parse_any_network(read_bytes(of_network.missing), &data.nodes, options, source);
  mark_missing_pairs(listed, match_nodes(listed, &nodes, options, source).positions, relations,
                     data, source);
  network.warnings.insert(network.warnings.end(), source.warnings.begin(), source.warnings.end());
}

}  // namespace

NamedNodeTable node_table_from_bytes(std::string bytes, const std::string& name,
                                     const std::string& layer_column) {
  Source source{name};
  return parse_node_table(sheet_from_bytes(std::move(bytes), "nodes vertices", source),
                          layer_column, source);
}

LoadedNetwork network_from_bytes(std::string bytes, const std::string& name,
                                 const NamedNodeTable* nodes, const ReadOptions& options) {
  Source source{name};
  check_read_options(options, source);
  if (nodes != nullptr) source.warnings = nodes->warnings;
  RawNetwork raw = parse_any_network(std::move(bytes), nodes != nullptr ? &nodes->table : nullptr,
                                     options, source);
  MatchedNodes matched = match_nodes(raw, nodes, options, source);
  if (matched.table.size() < 2) {
    source.refuse(0, "a network needs at least 2 nodes, and this has {}", matched.table.size());
  }
  LoadedNetwork loaded;
  const std::string format = raw.format;
  const std::vector<std::string> relations = raw.relations;
  loaded.data = settle_edges(std::move(raw), std::move(matched), options, source);
  if (!options.missing.empty()) read_missing_pairs(options, relations, loaded.data, source);
  if (loaded.data.edges.empty()) source.warn(0, "the network has no edges");
  loaded.description = format + ", " + describe(loaded.data);
  // Each of two modes may give the same note.
  source.notes.erase(std::unique(source.notes.begin(), source.notes.end()), source.notes.end());
  for (const std::string& note : source.notes) loaded.description += "; " + note;
  loaded.warnings = std::move(source.warnings);
  return loaded;
}

std::vector<Partition> partitions_from_bytes(std::string bytes, const std::string& name,
                                             const NodeTable* nodes) {
  Source source{name};
  return parse_partitions(sheet_from_bytes(std::move(bytes), "draws", source), nodes, source);
}

}  // namespace reading

const std::vector<std::string>& network_formats() {
  static const std::vector<std::string> formats{"matrix", "edgelist", "mtx", "graphml",
                                                "gml",    "pajek",    "dl"};
  return formats;
}

NamedNodeTable read_node_table(const std::filesystem::path& file, const std::string& layer_column) {
  return reading::node_table_from_bytes(reading::read_bytes(file), file.string(), layer_column);
}

LoadedNetwork read_network(const std::filesystem::path& file, const NamedNodeTable* nodes,
                           const ReadOptions& options) {
  return reading::network_from_bytes(reading::read_bytes(file), file.string(), nodes, options);
}

std::vector<Partition> read_partitions(const std::filesystem::path& file, const NodeTable* nodes) {
  return reading::partitions_from_bytes(reading::read_bytes(file), file.string(), nodes);
}

std::string read_text(const std::filesystem::path& file) {
  reading::Source source{file.string()};
  return reading::decode(reading::read_bytes(file), source);
}

}  // namespace pexsbm
