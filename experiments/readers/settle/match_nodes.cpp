#include <algorithm>
#include <numeric>
#include <utility>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/node_table.hpp"
#include "experiments/readers/raw_network.hpp"

namespace pexsbm::reading {
namespace {

std::vector<int> own_positions(int count) {
  std::vector<int> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

int line_of_name(const RawNetwork& raw, std::ptrdiff_t node) {
  return raw.name_lines.empty() ? 0 : raw.name_lines[node];
}

/// The names as numbers from 0 up; empty unless all are.
std::vector<long long> numeric_ids(const std::vector<std::string>& names) {
  std::vector<long long> ids;
  for (const std::string& name : names) {
    ids.push_back(parse_whole(name).value_or(-1));
    if (ids.back() < 0 || std::to_string(ids.back()) != name) return {};
  }
  return ids;
}

std::vector<int> positions_from_ids(const RawNetwork& raw, const std::vector<long long>& ids,
                                    int first, int size, const Source& source) {
  std::vector<int> positions;
  for (const long long id : ids) {
    if (id < first || id - first >= size) {
      source.refuse(line_of_name(raw, count_of(positions)),
                    "unknown node {}: with --first-id {}, the ids of {} run from {} to {}", id,
                    first, count_noun(size, "node"), first, size - 1 + first);
    }
    positions.push_back(static_cast<int>(id) - first);
  }
  return positions;
}

/// An edge list's ids, with no table to say which nodes exist. Ids with few gaps are positions,
/// and the gaps isolated nodes; scattered ones are names.
MatchedNodes nodes_from_ids(const RawNetwork& raw, const std::vector<long long>& ids,
                            const ReadOptions& options, bool fills_gaps, Source& source) {
  const auto [least, most] = std::minmax_element(ids.begin(), ids.end());
  const int first = options.first_id.value_or(*least == 0 ? 0 : 1);
  MatchedNodes result;
  NodeColumns columns;
  if (fills_gaps && (options.first_id || *most < 2LL * raw.size)) {
    source.check_node_count(line_of_name(raw, most - ids.begin()),
                            std::min(*most, 1LL << 62U) - first + 1);
    const int size = static_cast<int>(*most) - first + 1;
    result.positions = positions_from_ids(raw, ids, first, size, source);
    columns.names = numbered_names(size, first);
    source.notes.push_back(fmt::format("ids count from {}", first));
    if (size > raw.size) {
      source.warn(0, "kept {} that no edge names as isolated; list the nodes with --nodes",
                  count_noun(size - raw.size, "id"));
    }
  } else {
    std::vector<long long> sorted = ids;
    std::sort(sorted.begin(), sorted.end());
    for (const long long id : sorted) columns.names.push_back(std::to_string(id));
    for (const long long id : ids) {
      result.positions.push_back(
          static_cast<int>(std::lower_bound(sorted.begin(), sorted.end(), id) - sorted.begin()));
    }
  }
  result.table = make_node_table(std::move(columns), source);
  return result;
}

/// A total, a remark or a mistyped id would otherwise become a node.
void refuse_stray_text_among_ids(const RawNetwork& raw, const Source& source) {
  const auto texts = std::count_if(raw.names.begin(), raw.names.end(), is_text);
  if (texts == 0 || 2 * texts > raw.size) return;
  const auto node = std::find_if(raw.names.begin(), raw.names.end(), is_text) - raw.names.begin();
  source.refuse(line_of_name(raw, node),
                "{} stands among numeric ids; if it is a node, list the nodes with --nodes",
                cited(raw.names[node]));
}

MatchedNodes nodes_from_file(const RawNetwork& raw, const ReadOptions& options, bool fills_gaps,
                             Source& source) {
  if (!raw.lists_all_nodes) {
    const std::vector<long long> ids = numeric_ids(raw.names);
    if (!ids.empty()) return nodes_from_ids(raw, ids, options, fills_gaps, source);
    refuse_stray_text_among_ids(raw, source);
    warn_of_similar_names(raw.names, "nodes", source);
  }
  const bool unnamed = raw.names.empty() || (raw.lists_all_nodes && are_placeholders(raw.names) &&
                                             (raw.names[0] == "V1" || raw.names[0] == "n0"));
  NodeColumns columns{unnamed ? numbered_names(raw.size) : raw.names, raw.layers, raw.truth, {}};
  return {make_node_table(std::move(columns), source), own_positions(raw.size)};
}

std::vector<int> match_by_position(const RawNetwork& raw, const NamedNodeTable& nodes,
                                   Source& source) {
  if (raw.size != nodes.table.size()) {
    source.refuse(0,
                  "the network has {} but {} has {}; without names in both, the sizes must agree",
                  count_noun(raw.size, "node"), nodes.source, nodes.table.size());
  }
  source.notes.emplace_back("nodes matched by position");
  return own_positions(raw.size);
}

/// What the ids count from, if they can be read as positions in the table.
std::optional<int> infer_first_id(const std::vector<long long>& ids, const NamedNodeTable& nodes,
                                  const Source& source) {
  const auto [least, most] = std::minmax_element(ids.begin(), ids.end());
  const bool fits_zero = *most < nodes.table.size();
  const bool fits_one = *least > 0 && *most <= nodes.table.size();
  if (fits_zero && fits_one) {
    source.refuse(0,
                  "the ids {} to {} are not names in {}, and could count its {} from 0 or from 1; "
                  "say which with --first-id 0 or --first-id 1",
                  *least, *most, nodes.source, count_noun(nodes.table.size(), "node"));
  }
  if (!fits_zero && !fits_one) return {};
  return fits_zero ? 0 : 1;
}

void check_name_matches(const RawNetwork& raw, const std::vector<int>& positions,
                        const NamedNodeTable& nodes, Source& source) {
  std::vector<int> claimed(nodes.table.size(), -1);
  for (int node = 0; node < raw.size; ++node) {
    const int other = std::exchange(claimed[positions[node]], node);
    if (other >= 0 && raw.lists_all_nodes) {
      source.refuse(line_of_name(raw, node), "node {} is repeated as {}", cited(raw.names[other]),
                    cited(raw.names[node]));
    }
  }
  if (raw.lists_all_nodes && raw.size < nodes.table.size()) {
    const auto absent = std::find(claimed.begin(), claimed.end(), -1) - claimed.begin();
    source.warn(0, "kept {} of {} that the network lacks as isolated, first {}",
                count_noun(nodes.table.size() - raw.size, "node"), nodes.source,
                cited(nodes.table.names[absent]));
  }
  source.notes.emplace_back("nodes matched by name");
}

/// Of the unknown names, the first that is no number: it keeps the rest from being positions.
int worst_stranger(const RawNetwork& raw, const std::vector<int>& positions) {
  for (int node = 0; node < raw.size; ++node) {
    if (positions[node] < 0 && !parse_whole(raw.names[node])) return node;
  }
  return static_cast<int>(std::find(positions.begin(), positions.end(), -1) - positions.begin());
}

std::vector<int> match_to_table(const RawNetwork& raw, const NamedNodeTable& nodes,
                                const ReadOptions& options, Source& source) {
  if (raw.names.empty() && raw.lists_all_nodes) return match_by_position(raw, nodes, source);
  const NameIndex index(nodes.table.names);
  std::vector<int> positions;
  for (const std::string& name : raw.names) positions.push_back(index.find(name));
  const auto unknown = std::count(positions.begin(), positions.end(), -1);
  const std::vector<long long> ids = numeric_ids(raw.names);
  std::optional<int> first = ids.empty() ? std::nullopt : options.first_id;
  if (!first && unknown == 0) {
    check_name_matches(raw, positions, nodes, source);
    return positions;
  }
  // Where some names match a table with real names, the others are more likely mistakes.
  const bool is_numbered = are_placeholders(nodes.table.names);
  if (!first && (unknown == raw.size || is_numbered)) {
    if (raw.lists_all_nodes && are_placeholders(raw.names)) {
      return match_by_position(raw, nodes, source);
    }
    if (!ids.empty()) first = infer_first_id(ids, nodes, source);
    if (!first && raw.lists_all_nodes && is_numbered && unknown == raw.size) {
      source.warn(0, "{} only numbers its nodes, so they are matched by position", nodes.source);
      return match_by_position(raw, nodes, source);
    }
  }
  if (first) {
    source.notes.push_back(fmt::format("ids read as positions from {}", *first));
    return positions_from_ids(raw, ids, *first, nodes.table.size(), source);
  }
  const int node = worst_stranger(raw, positions);
  source.refuse(line_of_name(raw, node), "unknown node {}: it is not in {}; {}",
                cited(raw.names[node]), nodes.source,
                ids.empty() ? "add it there or correct the name"
                            : "add it there or, if ids are positions, pass --first-id 0 or 1");
}

/// A table without layers or truth takes them from the network's node attributes.
void adopt_node_attributes(const RawNetwork& raw, bool has_layers, MatchedNodes& matched,
                           Source& source) {
  const auto in_table_order = [&](const std::vector<std::string>& values) {
    std::vector<std::string> ordered(values.empty() ? 0 : matched.table.size());
    for (int node = 0; node < count_of(values); ++node) {
      ordered[matched.positions[node]] = values[node];
    }
    return ordered;
  };
  NodeColumns columns{matched.table.names, {}, {}, {}};
  if (!has_layers) columns.layers = in_table_order(raw.layers);
  if (matched.table.truth.empty()) columns.truth = in_table_order(raw.truth);
  if (columns.layers.empty() && columns.truth.empty()) return;
  NodeTable own = make_node_table(columns, source);
  if (!columns.truth.empty()) matched.table.truth = std::move(own.truth);
  if (columns.layers.empty()) return;
  matched.table.layers = std::move(own.layers);
  matched.table.layer_names = std::move(own.layer_names);
}

RawNetwork nodes_of_mode(const RawNetwork& raw, int mode) {
  RawNetwork part;
  part.size = count_of(of_mode(raw.modes, raw.modes, mode));
  part.names = of_mode(raw.names, raw.modes, mode);
  part.name_lines = of_mode(raw.name_lines, raw.modes, mode);
  part.lists_all_nodes = raw.lists_all_nodes;
  return part;
}

/// `places` has the position of each of one mode's nodes.
void place_mode(const RawNetwork& raw, int mode, const std::vector<int>& places,
                std::vector<int>& positions) {
  const std::vector<int> members = of_mode(own_positions(raw.size), raw.modes, mode);
  for (std::size_t i = 0; i < members.size(); ++i) positions[members[i]] = places[i];
}

/// The first mode's nodes, and then the second's.
MatchedNodes two_modes_from_file(const RawNetwork& raw, const ReadOptions& options,
                                 Source& source) {
  MatchedNodes matched{{}, std::vector<int>(raw.size)};
  // Where one series of ids runs through both modes, its gaps belong to neither.
  const bool fills_gaps = !are_all_different(raw.names);
  for (const int mode : {0, 1}) {
    MatchedNodes part = nodes_from_file(nodes_of_mode(raw, mode), options, fills_gaps, source);
    for (int& position : part.positions) position += matched.table.size();
    place_mode(raw, mode, part.positions, matched.positions);
    for (std::string& name : part.table.names)
      matched.table.add(std::move(name), part.table.layer_names[0]);
    matched.table.modes.resize(matched.table.size(), mode);
  }
  source.check_node_count(0, matched.table.size());
  adopt_node_attributes(raw, false, matched, source);
  return matched;
}

std::vector<int> match_each_mode(const RawNetwork& raw, const NamedNodeTable& nodes,
                                 const ReadOptions& options, Source& source) {
  std::vector<int> positions(raw.size);
  for (const int mode : {0, 1}) {
    NamedNodeTable part{{}, fmt::format("mode {} of {}", mode + 1, nodes.source), {}};
    part.table.names = of_mode(nodes.table.names, nodes.table.modes, mode);
    const std::vector<int> rows =
        of_mode(own_positions(nodes.table.size()), nodes.table.modes, mode);
    std::vector<int> places = match_to_table(nodes_of_mode(raw, mode), part, options, source);
    for (int& place : places) place = rows[place];
    place_mode(raw, mode, places, positions);
  }
  return positions;
}

/// A table without modes takes the file's.
void adopt_modes(const RawNetwork& raw, const std::string& table_name, MatchedNodes& matched,
                 const Source& source) {
  std::vector<int>& modes = matched.table.modes;
  modes.assign(matched.table.size(), -1);
  const auto refuse = [&](std::ptrdiff_t node, const char* cause) {
    source.refuse(0, "node {} {}; give {} a column \"mode\" of 1 and 2",
                  cited(matched.table.names[node]), cause, table_name);
  };
  for (int node = 0; node < raw.size; ++node) {
    if (std::exchange(modes[matched.positions[node]], raw.modes[node]) == 1 - raw.modes[node])
      refuse(matched.positions[node], "stands in both modes");
  }
  if (const auto lost = std::find(modes.begin(), modes.end(), -1); lost != modes.end())
    refuse(lost - modes.begin(), "is in neither mode");
}

}  // namespace

MatchedNodes match_nodes(const RawNetwork& raw, const NamedNodeTable* nodes,
                         const ReadOptions& options, Source& source) {
  const bool has_modes = !raw.modes.empty();
  if (raw.lists_all_nodes && !has_modes) refuse_repeated_names(raw.names, raw.name_lines, source);
  for (int mode = 0; mode < 2 && has_modes; ++mode)
    refuse_repeated_names(of_mode(raw.names, raw.modes, mode),
                          of_mode(raw.name_lines, raw.modes, mode), source);
  if (nodes == nullptr) {
    if (!options.layer_column.empty() && raw.layers.empty()) {
      source.refuse(0, "--layer-column {} needs a node attribute of that name, or --nodes FILE",
                    cited(options.layer_column));
    }
    return has_modes ? two_modes_from_file(raw, options, source)
                     : nodes_from_file(raw, options, /*fills_gaps=*/true, source);
  }
  // Names that only one mode has say which mode is which, so the file may have them either way
  // round.
  const NameIndex index(nodes->table.names);
  const bool are_names_enough =
      !raw.names.empty() && are_all_different(nodes->table.names) && are_all_different(raw.names) &&
      std::all_of(raw.names.begin(), raw.names.end(),
                  [&](const std::string& name) { return index.find(name) >= 0; });
  const bool by_mode = has_modes && !nodes->table.modes.empty() && !are_names_enough;
  MatchedNodes matched{nodes->table,
                       (by_mode ? match_each_mode : match_to_table)(raw, *nodes, options, source)};
  if (has_modes && nodes->table.modes.empty()) adopt_modes(raw, nodes->source, matched, source);
  adopt_node_attributes(raw, nodes->has_layers, matched, source);
  return matched;
}

}  // namespace pexsbm::reading
