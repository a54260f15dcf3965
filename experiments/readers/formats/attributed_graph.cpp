#include <algorithm>
#include <charconv>
#include <cmath>

#include <pugixml.hpp>
#include <sstream>
#include "core/text/unicode.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/formats/formats.hpp"
#include "experiments/readers/formats/igraph_file.hpp"

namespace pexsbm::reading {
namespace {

/// NetworkX writes Å as &#197; in GML, and igraph leaves that as it is.
std::string decode_numeric_entities(std::string_view text) {
  std::string result;
  for (std::size_t at = text.find("&#"); at != text.npos; at = text.find("&#")) {
    result += text.substr(0, at);
    text.remove_prefix(at + 2);
    const int hex = text.starts_with('x') ? 1 : 0;
    std::uint32_t code = 0;
    const char* end =
        std::from_chars(text.data() + hex, text.data() + text.size(), code, hex ? 16 : 10).ptr;
    const std::size_t length = end - text.data();
    if (code > 0 && text.substr(length).starts_with(';') && append_utf8(result, code)) {
      text.remove_prefix(length + 1);
    } else {
      result += "&#";
    }
  }
  return result += text;
}

std::vector<std::string> attribute_values(const std::vector<GraphAttribute>& attributes,
                                          std::string_view name) {
  std::vector<std::string> values;
  for (const GraphAttribute& attribute : attributes) {
    if (attribute.name != name || !values.empty()) continue;
    for (const std::string& value : attribute.values) {
      values.push_back(clean_name(decode_numeric_entities(value)));
    }
  }
  return values;
}

/// The attribute whose values the node table lists or else the first that tells all nodes apart.
std::vector<std::string> choose_node_names(const IgraphFile& file, const NodeTable* nodes) {
  std::vector<std::string> fallback;
  for (const std::string_view attribute : {"name", "label", "id"}) {
    std::vector<std::string> names = attribute_values(file.node_attributes, attribute);
    if (names.empty() || !are_all_different(names)) continue;
    if (std::count(names.begin(), names.end(), "") > 0) continue;
    if (nodes == nullptr) return names;
    const NameIndex index(nodes->names);
    const auto is_listed = [&](const std::string& name) { return index.find(name) >= 0; };
    // Ids that merely count must not override labels that the table lacks.
    const bool may_override = fallback.empty() || !are_placeholders(names);
    if (may_override && std::all_of(names.begin(), names.end(), is_listed)) return names;
    if (fallback.empty()) fallback = std::move(names);
  }
  return fallback;
}

/// igraph marks the two sides with "type", and NetworkX with "bipartite".
std::vector<int> marked_modes(const IgraphFile& file) {
  for (const std::string_view mark : {"mode", "type", "bipartite"}) {
    const std::vector<std::string> sides = attribute_values(file.node_attributes, mark);
    const auto is_side = [&](const std::string& side) {
      return is_one_of(side, mark == "mode" ? "1 2" : "0 1 true false");
    };
    const auto crosses = [&](const Entry& edge) { return sides[edge.from] != sides[edge.to]; };
    if (!sides.empty() && !file.edges.empty() && std::all_of(sides.begin(), sides.end(), is_side) &&
        std::all_of(file.edges.begin(), file.edges.end(), crosses)) {
      std::vector<int> modes;
      modes.reserve(sides.size());
      for (const std::string& side : sides)
        modes.push_back(is_one_of(side, mark == "mode" ? "2" : "1 true") ? 1 : 0);
      return modes;
    }
  }
  return {};
}

/// igraph gives every edge the graph's direction, and may swap an undirected one's ends. So it is
/// told that `text` is directed, and each edge's own direction is returned.
std::vector<Direction> take_directions(std::string& text, const Source& source) {
  pugi::xml_document document;
  const bool is_read =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  const pugi::xml_node graph = document.child("graphml").child("graph");
  if (!is_read || graph.empty())
    source.refuse(0, "not valid GraphML: its edges' directions cannot be read");
  pugi::xml_attribute usual = graph.attribute("edgedefault");
  std::vector<Direction> directions;
  for (const pugi::xml_node edge : graph.children("edge"))
    directions.push_back(
        edge.attribute("directed").as_bool(usual.value() != std::string_view("undirected"))
            ? Direction::directed
            : Direction::either);
  usual.set_value("directed");
  std::ostringstream changed;
  document.save(changed, "", pugi::format_raw | pugi::format_no_declaration);
  text = std::move(changed).str();
  return directions;
}

void read_weight_attribute(IgraphFile& file, Source& source) {
  std::vector<std::string> weights = attribute_values(file.edge_attributes, "weight");
  if (weights.empty()) weights = attribute_values(file.edge_attributes, "value");
  for (std::size_t edge = 0; edge < weights.size(); ++edge) {
    const auto weight = parse_number(weights[edge]);
    if (!weight || !std::isfinite(*weight)) {
      source.refuse(0, "the weight of edge {} is missing or not a finite number", edge + 1);
    }
    file.edges[edge].weight = *weight;
  }
  for (const GraphAttribute& attribute : file.edge_attributes) {
    if (!weights.empty() || attribute.values.empty() || is_one_of(attribute.name, "id relation"))
      continue;
    if (!parse_number(attribute.values[0])) continue;
    source.warn(0, "ignored the edge attribute {}; name it \"weight\" if it holds weights",
                cited(attribute.name));
  }
}

RawNetwork from_igraph_file(IgraphFile file, const std::vector<Direction>& directions,
                            const NodeTable* nodes, const ReadOptions& options, Source& source) {
  read_weight_attribute(file, source);
  RawNetwork raw;
  raw.size = file.size;
  raw.modes = marked_modes(file);
  raw.direction = file.is_directed ? Direction::directed : Direction::either;
  const std::vector<std::string> relations = attribute_values(file.edge_attributes, "relation");
  for (std::size_t edge = 0; edge < file.edges.size(); ++edge) {
    if (edge < directions.size()) raw.direction = directions[edge];
    if (!relations.empty() && relations[edge].empty())
      source.refuse(0, "the relation of edge {} is missing", edge + 1);
    if (!relations.empty()) raw.enter_relation(relations[edge], 0, source);
    raw.add(file.edges[edge], source);
  }
  raw.names = choose_node_names(file, nodes);
  raw.layers = attribute_values(file.node_attributes, layer_attribute(options));
  raw.truth = attribute_values(file.node_attributes, "truth");
  std::string others;
  for (const GraphAttribute& attribute : file.node_attributes) {
    if (is_one_of(attribute.name, "id name label truth") ||
        (!raw.modes.empty() && is_one_of(attribute.name, "mode type bipartite")))
      continue;
    others += (others.empty() ? "" : ", ") + cited(attribute.name);
  }
  if (nodes == nullptr && raw.layers.empty() && !others.empty()) {
    source.warn(0,
                "no node attribute is named \"layer\", so all nodes share one; choose one of {} "
                "with --layer-column",
                others);
  }
  return raw;
}

}  // namespace

RawNetwork parse_graphml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                         Source& source) {
  // The text is UTF-8 by now, whatever its declaration says.
  text = trim(text);
  if (const std::size_t end = text.find("?>"); text.starts_with("<?xml") && end != text.npos) {
    text.remove_prefix(end + 2);
  }
  const auto has = [&](std::string_view part) { return text.find(part) != text.npos; };
  if (has("<!ENTITY")) source.refuse(0, "XML entity definitions are not read");
  if (has("<hyperedge")) source.refuse(0, "hyperedges are outside the model");
  if (text.find("</graph>") != text.rfind("</graph>")) {
    source.refuse(0, "the file holds several or nested graphs; export one flat graph");
  }
  std::string graph(text);
  const std::vector<Direction> directions =
      has("directed=") ? take_directions(graph, source) : std::vector<Direction>();
  RawNetwork raw =
      from_igraph_file(read_with_igraph(std::move(graph), IgraphFormat::graphml, source),
                       directions, nodes, options, source);
  raw.format = "GraphML";
  return raw;
}

RawNetwork parse_gml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                     Source& source) {
  RawNetwork raw = from_igraph_file(read_with_igraph(std::string(text), IgraphFormat::gml, source),
                                    {}, nodes, options, source);
  raw.format = "GML";
  return raw;
}

}  // namespace pexsbm::reading
