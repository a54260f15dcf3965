// Adjacency lists and SIF, whose lines give a node and any number of its neighbours.

#include <algorithm>
#include <unordered_set>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/end_numbers.hpp"
#include "experiments/readers/tables/tables.hpp"

namespace pexsbm::reading {
namespace {

RawNetwork empty_neighbour_list(const char* format) {
  RawNetwork raw;
  raw.format = format;
  raw.lists_all_nodes = false;
  raw.names_isolated_nodes = true;
  return raw;
}

/// Calls `visit(start, end)` for each line that is no comment.
template <class Visit>
void for_each_data_line(const std::string& text, const Visit& visit) {
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const std::string_view line = trim(std::string_view(text).substr(start, end - start));
    if (!line.empty() && line[0] != '#' && line[0] != '%') visit(start, end);
  }
}

/// Where the mark that ends a line's node lies, as in "a: b c" or "a -> b c", and its length.
std::pair<std::size_t, std::size_t> find_head_mark(std::string_view line) {
  for (const std::string_view mark : {" -> ", ": ", ":\t"}) {
    if (const std::size_t at = line.find(mark); at != line.npos) return {at, mark.size()};
  }
  const std::string_view trimmed = line.substr(0, line.find_last_not_of(" \t") + 1);
  if (trimmed.ends_with(" ->")) return {trimmed.size() - 3, 3};
  return {trimmed.ends_with(':') ? trimmed.size() - 1 : line.npos, 1};
}

/// 1 if the first row is a header: it has a known heading, and no word that comes again.
int first_list_row(const Sheet& sheet, Source& source) {
  if (!is_one_of(sheet.cell(0, 1),
                 "neighbours neighbors neighbour neighbor neighbour1 neighbor1 adjacent friends "
                 "target targets to interaction interactiontype relation relationship type"))
    return 0;
  const std::vector<std::string> headings = sheet.row_names(0, 0);
  const NameIndex index(headings);
  for (int row = 1; row < sheet.rows(); ++row) {
    if (index.count_found(sheet.row_names(row, 0)) > 0) return 0;
  }
  source.warn(sheet.line(0), "this line is read as a header");
  return 1;
}

/// "a<TAB>b c" gives a either two neighbours, or one with a space in its name.
void refuse_names_that_are_lists(const RawNetwork& raw, const Source& source) {
  const NameIndex index(raw.names);
  for (int node = 0; node < raw.size; ++node) {
    const std::vector<std::string> words = split_loosely(raw.names[node], 0).cells;
    if (words.size() > 1 && index.count_found(words) == count_of(words))
      source.refuse(raw.name_lines[node],
                    "{} could be one node or several; use one separator throughout",
                    cited(raw.names[node]));
  }
}

}  // namespace

Sheet split_adjacency_list(std::string text, Source& source) {
  bool is_numeric = true;
  bool has_marks = true;
  for_each_data_line(text, [&](std::size_t start, std::size_t end) {
    const std::string_view line = std::string_view(text).substr(start, end - start);
    is_numeric &= line.find_first_not_of("0123456789 \t,;:|[]>-") == line.npos &&
                  line.find('-') == line.find("->") && line.find(':') == line.rfind(':');
    has_marks &= find_head_mark(line).first != line.npos;
  });
  // Among whole numbers, anything else separates.
  const char separator = is_numeric ? ' ' : any_separator(text, "\t;,|");
  for_each_data_line(text, [&](std::size_t start, std::size_t end) {
    if (is_numeric) {
      std::replace_if(
          &text[start], &text[end], [](char x) { return x < '0' || x > '9'; }, ' ');
    } else if (has_marks) {
      const auto [at, length] = find_head_mark(std::string_view(text).substr(start, end - start));
      text.replace(start + at, length, length, ' ')[start + at] = separator;
    }
  });
  return split_text(text, source, separator);
}

bool could_be_adjacency_list(const Sheet& sheet) {
  std::unordered_set<std::string_view> heads;
  std::unordered_set<int> widths;
  for (int row = 0; row < sheet.rows(); ++row) {
    std::string_view head = sheet.cell(row, 0);
    if (head.ends_with(':')) head.remove_suffix(1);
    if (!heads.insert(head).second) return false;
    widths.insert(sheet.width(row));
  }
  std::size_t neighbours = 0;
  std::size_t known = 0;
  for (int row = 0; row < sheet.rows(); ++row) {
    std::unordered_set<std::string_view> own;
    for (int column = 1; column < sheet.width(row); ++column, ++neighbours) {
      if (!own.insert(sheet.cell(row, column)).second) return false;
      known += heads.count(sheet.cell(row, column));
    }
  }
  return (widths.size() > 1 || *widths.begin() > 2) && 2 * known > neighbours;
}

RawNetwork parse_adjacency_list(const Sheet& sheet, const NodeTable* nodes, Source& source) {
  RawNetwork raw = empty_neighbour_list("adjacency list");
  EndNumbers numbers(raw, {}, nodes, source);
  const int first = first_list_row(sheet, source);
  // So that the nodes come in the order of their own lines.
  for (int row = first; row < sheet.rows(); ++row) numbers.of(sheet.cell(row, 0), sheet.line(row));
  for (int row = first; row < sheet.rows(); ++row) {
    const int line = sheet.line(row);
    const int from = numbers.of(sheet.cell(row, 0), line);
    for (int column = 1; column < sheet.width(row); ++column) {
      const std::string_view cell = sheet.cell(row, column);
      const std::size_t colon = cell.find(':');
      if (cell.starts_with('{') || (colon != cell.npos && parse_number(cell.substr(0, colon)) &&
                                    parse_number(cell.substr(colon + 1))))
        source.refuse(line,
                      "an adjacency list has no attributes or weights, such as {}; save a list of "
                      "edges instead",
                      cited(cell));
      // R and pandas pad short rows.
      if (!cell.empty() && (numbers.has(cell) || !is_unobserved(cell)))
        raw.add({from, numbers.of(cell, line), 1, line}, source);
    }
  }
  refuse_names_that_are_lists(raw, source);
  return raw;
}

RawNetwork parse_sif(const Sheet& sheet, const NodeTable* nodes, const ReadOptions& options,
                     Source& source) {
  RawNetwork raw = empty_neighbour_list("SIF");
  EndNumbers numbers(raw, {}, nodes, source);
  const bool merges_all = options.merge_relations && options.relations.empty();
  for (int row = first_list_row(sheet, source); row < sheet.rows(); ++row) {
    const int line = sheet.line(row);
    const int from = numbers.of(sheet.cell(row, 0), line);
    if (sheet.width(row) == 1) continue;
    if (sheet.width(row) == 2 || sheet.cell(row, 1).empty())
      source.refuse(line, "a line of SIF has a node alone, or a node, a relation and other nodes");
    if (!merges_all) {
      const std::string relation = clean_name(sheet.cell(row, 1));
      if (count_of(raw.relations) == max_relations && !std::ranges::count(raw.relations, relation))
        source.refuse(line,
                      "more relations than the limit of {}; --merge-relations reads them as one",
                      max_relations);
      raw.enter_relation(relation, line, source);
    }
    for (int column = 2; column < sheet.width(row); ++column) {
      if (const std::string_view cell = sheet.cell(row, column); !cell.empty())
        raw.add({from, numbers.of(cell, line), 1, line}, source);
    }
  }
  // With a tab anywhere, a line that has spaces instead is one name.
  for (int node = 0; node < raw.size; ++node) {
    const std::vector<std::string> words = split_loosely(raw.names[node], 0).cells;
    if (words.size() > 2 && std::ranges::count(raw.relations, words[1]) > 0)
      source.refuse(raw.name_lines[node], "{} has spaces where other lines have tabs; use only one",
                    cited(raw.names[node]));
  }
  return raw;
}

}  // namespace pexsbm::reading
