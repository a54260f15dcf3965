// igraph's GraphML reader drops attributes, rounds long numbers, and gives no lines.

#include <map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/xml.hpp"
#include "experiments/readers/formats/attributed_graph.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

/// The <key>s of the nodes or of the edges, which each <data> refers to.
class GraphmlKeys {
 public:
  GraphmlKeys(const GraphDocument& document, std::string_view owner, Attributes& attributes)
      : document_(document), attributes_(attributes) {
    for (const pugi::xml_node key : document.root()) {
      const std::string_view domain = key.attribute("for").as_string("all");
      if (is_element(key, "key") && (domain == owner || domain == "all")) declare(key);
    }
  }

  void read_values(pugi::xml_node element, int item) {
    for (const pugi::xml_node data : element) {
      if (!is_element(data, "data")) continue;
      const std::string id(document_.required(data, "key"));
      // Gephi has used "label" and "weight" without declaring them.
      if (!keys_.contains(id)) keys_[id] = {attributes_.declare(id), "string"};
      const auto& [attribute, type] = keys_[id];
      attributes_.set(attribute, item,
                      spelled_as(type, xml_text(type == "nodegraphics" ? drawn_label(data) : data)),
                      document_.line(data));
    }
  }

 private:
  /// yEd keeps a node's name within its drawing.
  static pugi::xml_node drawn_label(pugi::xml_node data) {
    return data.find_node([](pugi::xml_node node) { return is_element(node, "NodeLabel"); });
  }

  void declare(pugi::xml_node key) {
    const std::string id(document_.required(key, "id"));
    const bool is_drawing =
        key.attribute("yfiles.type").value() == std::string_view("nodegraphics");
    const std::string type = is_drawing ? "nodegraphics" : key.attribute("attr.type").value();
    const int attribute = attributes_.declare(
        is_drawing ? "label" : key.attribute("attr.name").as_string(id.c_str()));
    keys_[id] = {attribute, type};
    if (const pugi::xml_node fallback = xml_child(key, "default"))
      attributes_.set_fallback(attribute, spelled_as(type, xml_text(fallback)));
  }

  const GraphDocument& document_;
  Attributes& attributes_;
  std::map<std::string, std::pair<int, std::string>> keys_;  ///< The attribute and its type.
};

}  // namespace

RawNetwork parse_graphml(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                         Source& source) {
  const GraphDocument document(text, "GraphML", source);
  AttributedGraph graph("GraphML", source);
  GraphmlKeys node_keys(document, "node", graph.of_nodes);
  GraphmlKeys edge_keys(document, "edge", graph.of_edges);
  const bool are_arcs =
      document.says_directed(document.graph(), "edgedefault", "directed", "undirected", false);
  for (const pugi::xml_node element : document.graph()) {
    const int line = document.line(element);
    if (is_element(element, "node")) {
      node_keys.read_values(element, graph.declare_node(document.required(element, "id"), line));
    } else if (is_element(element, "edge")) {
      const bool is_arc =
          document.says_directed(element, "directed", "true 1", "false 0", are_arcs);
      edge_keys.read_values(element,
                            graph.add_edge(document.required(element, "source"),
                                           document.required(element, "target"), is_arc, line));
    } else if (is_element(element, "hyperedge")) {
      source.refuse(line, "hyperedges are outside the model");
    }
  }
  return std::move(graph).to_network(nodes, options);
}

}  // namespace pexsbm::reading
