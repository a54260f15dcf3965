#include <map>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/xml.hpp"
#include "experiments/readers/formats/attributed_graph.hpp"
#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {
namespace {

/// The declared attributes of the nodes or of the edges, which each <attvalue> refers to.
class GexfColumns {
 public:
  GexfColumns(const GraphDocument& document, std::string_view owner, Attributes& attributes)
      : document_(document), attributes_(attributes) {
    for (const pugi::xml_node list : document.graph()) {
      if (!is_element(list, "attributes") || list.attribute("class").value() != owner) continue;
      for (const pugi::xml_node column : list) {
        if (is_element(column, "attribute")) declare(column);
      }
    }
  }

  /// One that GEXF itself defines, such as a node's label.
  void read_built_in(pugi::xml_node element, const char* own_name, const char* name, int item) {
    if (const pugi::xml_attribute value = element.attribute(own_name))
      attributes_.set(attributes_.declare(name), item,
                      spelled_as(name == std::string_view("weight") ? "double" : "", value.value()),
                      document_.line(element));
  }

  void read_values(pugi::xml_node element, int item) {
    const pugi::xml_node list = xml_child(element, "attvalues");
    for (const pugi::xml_node value : list.empty() ? element : list) {
      if (!is_element(value, "attvalue")) continue;
      // Version 1.0 has "id" for "for".
      const std::string id(document_.required(value, value.attribute("id").empty() ? "for" : "id"));
      if (!columns_.contains(id)) columns_[id] = {attributes_.declare(id), "string"};
      const auto& [attribute, type] = columns_[id];
      attributes_.set(attribute, item, spelled_as(type, value.attribute("value").value()),
                      document_.line(value));
    }
  }

 private:
  void declare(pugi::xml_node column) {
    const std::string id(document_.required(column, "id"));
    const std::string type = column.attribute("type").value();
    const std::string title = column.attribute("title").as_string(id.c_str());
    const int attribute = attributes_.declare(fold_case(title) == "weight" ? "weight" : title);
    columns_[id] = {attribute, type};
    if (const pugi::xml_node fallback = xml_child(column, "default"))
      attributes_.set_fallback(attribute, spelled_as(type, xml_text(fallback)));
  }

  const GraphDocument& document_;
  Attributes& attributes_;
  std::map<std::string, std::pair<int, std::string>> columns_;  ///< The attribute and its type.
};

}  // namespace

RawNetwork parse_gexf(std::string_view text, const NodeTable* nodes, const ReadOptions& options,
                      Source& source) {
  const GraphDocument document(text, "GEXF", source);
  AttributedGraph graph("GEXF", source);
  graph.of_edges.set_fallback(graph.of_edges.declare("weight"), "1");
  GexfColumns of_nodes(document, "node", graph.of_nodes);
  GexfColumns of_edges(document, "edge", graph.of_edges);
  const auto is_directed = [&](pugi::xml_node element, const char* attribute, bool otherwise) {
    return document.says_directed(element, attribute, "directed", "undirected mutual", otherwise);
  };
  const bool are_arcs = is_directed(document.graph(), "defaultedgetype", false);
  if (document.graph().attribute("mode").value() == std::string_view("dynamic"))
    source.warn(document.line(document.graph()),
                "the graph changes over time; every node and edge that it ever has is read");
  for (const pugi::xml_node list : document.graph()) {
    for (const pugi::xml_node element : list) {
      const int line = document.line(element);
      if (is_element(element, "node")) {
        const int node = graph.declare_node(document.required(element, "id"), line);
        of_nodes.read_built_in(element, "label", "label", node);
        of_nodes.read_values(element, node);
      } else if (is_element(element, "edge")) {
        const int edge = graph.add_edge(document.required(element, "source"),
                                        document.required(element, "target"),
                                        is_directed(element, "type", are_arcs), line);
        of_edges.read_built_in(element, "weight", "weight", edge);
        of_edges.read_built_in(element, "kind", "relation", edge);
        of_edges.read_built_in(element, "label", "label", edge);
        of_edges.read_values(element, edge);
      }
    }
  }
  return std::move(graph).to_network(nodes, options);
}

}  // namespace pexsbm::reading
