#include "experiments/readers/tables/node_header.hpp"

#include <algorithm>
#include <set>

#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/node_table.hpp"

namespace pexsbm::reading {
namespace {

/// The first row that names the most of the columns sought, since a title may name one, and how
/// many that is.
std::pair<int, int> best_header_row(const Sheet& sheet, std::string_view layer_name,
                                    const Source& source) {
  int best = -1;
  int best_score = 0;
  for (int row = 0; row < std::min(sheet.rows(), max_title_rows); ++row) {
    const int score = (find_node_column(sheet, row) >= 0 ? 1 : 0) +
                      (sheet.unique_column(row, layer_name, source) >= 0 ? 1 : 0);
    const bool widens =
        row == best + 1 && best >= 0 && sheet.width(best) == 1 && sheet.width(row) > 1;
    if (score > best_score || (score == best_score && widens)) {
      best = row;
      best_score = score;
    }
    if (score == 2) break;
  }
  return {best, best_score};
}

int first_full_row(const Sheet& sheet) {
  const int last = sheet.rows() - 1;
  int row = 0;
  while (row < std::min(last, max_title_rows) && is_text(sheet.cell(row, 0)) &&
         (sheet.fields(row) < sheet.width(last) || sheet.cell(row, 0).ends_with(':')))
    ++row;
  return row;
}

/// Whether the row is like those below it, as a header is not: it has a number above numbers, or a
/// value that comes again.
bool is_like_those_below(const Sheet& sheet, int row) {
  if (sheet.cell(row, 0).empty() || row + 1 == sheet.rows()) return false;
  const bool has_ids = parse_number(sheet.cell(row + 1, 0)).has_value();
  if (parse_number(sheet.cell(row, 0)).has_value() != has_ids) return false;
  // pandas heads a lone column with 0.
  if (sheet.widest(row) == 1 && sheet.cell(row, 0) == "0") {
    const std::vector<std::string> below = sheet.column_names(0, row + 1);
    return are_all_different(below) || std::count(below.begin(), below.end(), "0") > 0;
  }
  for (int column = sheet.width(row) > 1 ? 1 : 0; column < sheet.width(row) && !has_ids; ++column) {
    const std::string_view cell = sheet.cell(row, column);
    if (parse_number(cell) && !sheet.is_text_column(column, row + 1)) return true;
    for (int below = row + 1; below < sheet.rows(); ++below) {
      if (!cell.empty() && sheet.cell(below, column) == cell) return true;
    }
  }
  return has_ids;
}

/// As "V1,V2", or a word above ids.
bool is_plain_header(const Sheet& sheet, int row) {
  return row + 1 < sheet.rows() && (are_placeholders(sheet.row_names(row, 0)) ||
                                    is_text(sheet.cell(row, 0)) != is_text(sheet.cell(row + 1, 0)));
}

/// Words with spaces between them may be a sentence, such as "node labels".
bool is_node_header(const LooseLine& line, std::string_view layer_name, const Source& source) {
  const Sheet row(line);
  return row.unique_column(0, layer_name, source) >= 0 ||
         ((find_node_column(row, 0) >= 0 || is_one_of(line.cells[0], "index ent")) &&
          (!line.is_spaced || line.cells.size() != 2));
}

/// The first column has the nodes, a second of different names their names, and the next the
/// layers. Others go by their positions, of which the layers' is `position` unless that is 0.
NodeHeader supply_header(Sheet& sheet, int first, int position, Source& source) {
  const int width = sheet.widest(first);
  const int line = sheet.line(first);
  for (int row = first; row < sheet.rows(); ++row) {
    if (sheet.fields(row) < width)
      source.refuse(sheet.line(row),
                    "{} where another row has {}; quote names that hold a separator",
                    count_noun(sheet.width(row), "cell"), width);
  }
  const auto tells_most_apart = [&](int column) {
    const std::vector<std::string> cells = sheet.column_names(column, first);
    return cells.size() > 2 && 4 * std::set(cells.begin(), cells.end()).size() > 3 * cells.size();
  };
  std::vector<std::string> headings = numbered_names(width);
  headings[0] = "node";
  const bool has_names = width > 1 || are_all_different(sheet.column_names(0, first));
  if (width == 1 && has_names && is_text(sheet.cell(first, 0)))
    source.warn(line, "no header is found, so {} is the first node", cited(sheet.cell(first, 0)));
  const bool has_labels =
      width > 1 && position != 2 && sheet.is_text_column(1, first) && tells_most_apart(1);
  if (has_labels) {
    headings[0] = "id";
    headings[1] = "name";
  }
  const int layer = position > 0 ? position : has_labels ? 3 : 2;
  if (position == 0 && layer <= width && tells_most_apart(layer - 1))
    source.refuse(line,
                  "column {} would give most nodes a layer of their own; choose the layers' column "
                  "with --layer-column N, counting from 1",
                  layer);
  if (position == 0 && layer < width)
    source.warn(
        line, "no header is found, so column {} gives the layers; --layer-column N chooses another",
        layer);
  sheet.put_header({line - 1, headings});
  return {0, std::to_string(layer), false, has_names, /*is_supplied=*/true};
}

}  // namespace

NodeHeader find_node_header(Sheet& sheet, const std::string& layer_column, Source& source) {
  const std::string layer_name = layer_column.empty() ? "layer" : layer_column;
  if (sheet.is_headed()) return {0, layer_name};
  const int first = first_full_row(sheet);
  const long long number = parse_whole(layer_column).value_or(0);
  const int position = number >= 2 && number <= sheet.width(first) ? static_cast<int>(number) : 0;
  const bool is_data = is_like_those_below(sheet, first);
  const auto [row, score] = best_header_row(sheet, position > 0 ? "layer" : layer_name, source);
  const bool is_split_alike = row >= 0 && (sheet.width(row) > 1 || sheet.widest(row) == 1);
  // A layer may be called "actor" or "label", but hardly a node.
  if (is_split_alike && (score == 2 || find_node_column(sheet, row) == 0 || !is_data))
    return {row, layer_name};
  for (const LooseLine& line : sheet.loose_headers()) {
    if (!is_node_header(line, layer_name, source)) continue;
    sheet.put_header(line);
    return {0, layer_name, /*is_loose=*/true};
  }
  const bool is_list_of_names = sheet.widest(0) == 1 &&
                                are_all_different(sheet.column_names(0, 0)) &&
                                is_text(sheet.cell(sheet.rows() - 1, 0));
  if (position > 0 && !is_data) {
    if (is_plain_header(sheet, first)) return {first, std::string(sheet.cell(first, position - 1))};
    source.warn(sheet.line(first),
                "{} is read as a node; if this line is the header, give --layer-column its name",
                cited(sheet.cell(first, 0)));
  }
  if (is_data || position > 0 || is_list_of_names)
    return supply_header(sheet, first, position, source);
  if (sheet.width(first) == 1)
    source.refuse(sheet.line(first),
                  "{} could be a header or a layer; remove a header, and above a layer add the "
                  "line \"*Vertices {}\"",
                  cited(sheet.cell(first, 0)), sheet.rows() - first);
  source.refuse(
      sheet.line(first),
      "no header names a \"node\" or {} column. If this line is the header, choose one of "
      "{} with --layer-column; if it is a node, give the layers' position, as in --layer-column 2",
      cited(layer_name), cited_list(sheet.row_names(first, 0)));
}

}  // namespace pexsbm::reading
