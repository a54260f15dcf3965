#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// Some writers put a namespace prefix on every element.
inline std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}
inline bool is_element(pugi::xml_node node, std::string_view name) {
  return node.type() == pugi::node_element && local_name(node.name()) == name;
}
pugi::xml_node xml_child(pugi::xml_node parent, std::string_view name);
/// All of an element's own text, which comments and CDATA may break into pieces.
std::string xml_text(pugi::xml_node element);

/// A network's XML, with the line of each element. It has one root, and in it one flat <graph>.
class GraphDocument {
 public:
  /// `format` is the root's name as people write it, such as "GraphML".
  GraphDocument(std::string_view text, std::string_view format, const Source& source);

  pugi::xml_node root() const { return document_.document_element(); }
  pugi::xml_node graph() const { return xml_child(root(), "graph"); }
  int line(pugi::xml_node node) const { return line_at(node.offset_debug()); }
  /// Refuses an element that lacks the attribute. An empty one is there.
  std::string_view required(pugi::xml_node element, const char* attribute) const;

  /// Whether the attribute is one of the words for an arc, or `otherwise` if it is absent. Refuses
  /// one that is no word for an edge either.
  bool says_directed(pugi::xml_node element, const char* attribute, std::string_view for_arc,
                     std::string_view for_edge, bool otherwise) const;

 private:
  int line_at(std::ptrdiff_t offset) const;

  const Source& source_;
  pugi::xml_document document_;
  std::vector<std::uint32_t> line_ends_;
};

}  // namespace pexsbm::reading
