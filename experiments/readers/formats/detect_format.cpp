#include <algorithm>

#include "experiments/readers/formats/formats.hpp"

namespace pexsbm::reading {

ListBanner banner_of(std::string_view text) {
  text = trim(text);
  if (!text.starts_with("% ")) return ListBanner::none;
  const std::string_view word = text.substr(2, text.find_first_of(" \t\n", 2) - 2);
  return word == "bip"    ? ListBanner::two_modes
         : word == "asym" ? ListBanner::arcs
                          : ListBanner::none;
}

std::string_view detect_marked_format(std::string_view text, const Source& source) {
  text = trim(text);
  if (fold_case(text.substr(0, 14)) == "%%matrixmarket") return "mtx";
  while (text.starts_with('%') || text.starts_with('#')) {
    text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  }
  const std::string head = fold_case(text.substr(0, 4096));
  const auto has = [&](std::string_view part) { return head.find(part) != head.npos; };
  if (head.starts_with('<') && has("<graphml")) return "graphml";
  if (head.starts_with("*vertices") || head.starts_with("*network")) return "pajek";
  const std::string first = head.substr(0, head.find_first_of(" \t\n,["));
  const std::string_view rest = trim(std::string_view(head).substr(first.size()));
  if (first == "graph" && rest.starts_with('[')) return "gml";
  if (is_one_of(first, "creator version") && has("graph") && has("[")) return "gml";
  if (first == "dl" && (has("=") || has("data:"))) return "dl";
  const bool is_dot = is_one_of(first, "graph digraph strict") && has("{");
  const bool is_json = head.starts_with('{') || head.starts_with("[[") || head.starts_with("[{");
  if (is_dot || is_json || head.starts_with("<?xml") || has("<gexf") || has("<html")) {
    source.refuse(0,
                  "this looks like {}, which is not read; export an edge list, a matrix, GraphML, "
                  "GML, Pajek, DL or Matrix Market",
                  is_dot    ? "Graphviz DOT"
                  : is_json ? "JSON"
                            : "XML other than GraphML");
  }
  return {};
}

}  // namespace pexsbm::reading
