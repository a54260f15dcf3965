#include "experiments/readers/formats/igraph_file.hpp"

#include <igraph.h>

#include <cmath>
#include <cstdio>
#include <memory>

#include "core/graph/igraph_lock.hpp"
#include "experiments/readers/cells/cells.hpp"

namespace pexsbm::reading {
namespace {

/// Holds the lock, and sets igraph's global handlers for as long as it does.
class IgraphReadingScope {
 public:
  IgraphReadingScope() { first_error().clear(); }
  IgraphReadingScope(const IgraphReadingScope&) = delete;
  IgraphReadingScope& operator=(const IgraphReadingScope&) = delete;
  ~IgraphReadingScope() {
    igraph_set_attribute_table(attributes_);
    igraph_set_warning_handler(warnings_);
    igraph_set_error_handler(errors_);
  }

  /// igraph reports an error again at each level that it unwinds; the first says the most.
  static std::string& first_error() {
    static std::string reason;
    return reason;
  }

 private:
  static void record(const char* reason, const char* /*file*/, int /*line*/,
                     igraph_error_t /*code*/) {
    if (first_error().empty()) first_error() = reason;
    IGRAPH_FINALLY_FREE();
  }

  std::lock_guard<std::mutex> lock_{igraph_mutex()};
  igraph_error_handler_t* errors_ = igraph_set_error_handler(record);
  igraph_warning_handler_t* warnings_ = igraph_set_warning_handler(igraph_warning_handler_ignore);
  igraph_attribute_table_t* attributes_ = igraph_set_attribute_table(&igraph_cattribute_table);
};

/// The names and types of one kind of attribute.
struct IgraphAttributeList {
  IgraphAttributeList() {
    if (igraph_strvector_init(&names, 0) != IGRAPH_SUCCESS ||
        igraph_vector_int_init(&types, 0) != IGRAPH_SUCCESS) {
      throw std::bad_alloc();
    }
  }
  IgraphAttributeList(const IgraphAttributeList&) = delete;
  IgraphAttributeList& operator=(const IgraphAttributeList&) = delete;
  ~IgraphAttributeList() {
    igraph_strvector_destroy(&names);
    igraph_vector_int_destroy(&types);
  }

  igraph_strvector_t names{};
  igraph_vector_int_t types{};
};

std::vector<GraphAttribute> copy_igraph_attributes(const igraph_t& graph, bool of_nodes,
                                                   const IgraphAttributeList& list) {
  const auto number = of_nodes ? igraph_cattribute_VAN : igraph_cattribute_EAN;
  const auto boolean = of_nodes ? igraph_cattribute_VAB : igraph_cattribute_EAB;
  const auto string = of_nodes ? igraph_cattribute_VAS : igraph_cattribute_EAS;
  const igraph_integer_t count = of_nodes ? igraph_vcount(&graph) : igraph_ecount(&graph);
  std::vector<GraphAttribute> attributes;
  for (igraph_integer_t i = 0; i < igraph_strvector_size(&list.names); ++i) {
    const char* name = igraph_strvector_get(&list.names, i);
    const igraph_integer_t type = VECTOR(list.types)[i];
    GraphAttribute& attribute = attributes.emplace_back();
    attribute.name = fold_case(name);
    for (igraph_integer_t item = 0; item < count; ++item) {
      std::string& value = attribute.values.emplace_back();
      if (type == IGRAPH_ATTRIBUTE_STRING) value = trim(string(&graph, name, item));
      if (type == IGRAPH_ATTRIBUTE_BOOLEAN) value = boolean(&graph, name, item) ? "true" : "false";
      if (type == IGRAPH_ATTRIBUTE_NUMERIC && !std::isnan(number(&graph, name, item))) {
        value = fmt::format("{}", number(&graph, name, item));
      }
    }
  }
  return attributes;
}

}  // namespace

IgraphFile read_with_igraph(std::string text, IgraphFormat format, const Source& source) {
  text += '\n';
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(
      ::fmemopen(text.data(), text.size(), "r"), close);
  if (!stream) throw std::bad_alloc();
  const IgraphReadingScope scope;
  igraph_t graph;
  if ((format == IgraphFormat::gml ? igraph_read_graph_gml(&graph, stream.get())
                                   : igraph_read_graph_graphml(&graph, stream.get(), 0)) != 0) {
    source.refuse(0, "not valid {}: {}", format == IgraphFormat::gml ? "GML" : "GraphML",
                  trim(IgraphReadingScope::first_error()));
  }
  const std::unique_ptr<igraph_t, decltype(&igraph_destroy)> owner(&graph, igraph_destroy);
  source.check_node_count(0, igraph_vcount(&graph));
  source.check_entry_count(0, igraph_ecount(&graph));
  IgraphFile file;
  file.size = static_cast<int>(igraph_vcount(&graph));
  file.is_directed = igraph_is_directed(&graph);
  for (igraph_integer_t edge = 0; edge < igraph_ecount(&graph); ++edge) {
    file.edges.push_back({static_cast<int>(IGRAPH_FROM(&graph, edge)),
                          static_cast<int>(IGRAPH_TO(&graph, edge)), 1, 0});
  }
  IgraphAttributeList of_graph;
  IgraphAttributeList of_nodes;
  IgraphAttributeList of_edges;
  if (igraph_cattribute_list(&graph, &of_graph.names, &of_graph.types, &of_nodes.names,
                             &of_nodes.types, &of_edges.names, &of_edges.types) != 0) {
    throw std::bad_alloc();
  }
  file.node_attributes = copy_igraph_attributes(graph, true, of_nodes);
  file.edge_attributes = copy_igraph_attributes(graph, false, of_edges);
  return file;
}

}  // namespace pexsbm::reading
