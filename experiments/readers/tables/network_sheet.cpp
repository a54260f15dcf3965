#include <algorithm>

#include "core/model/errors.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/tables/column_evidence.hpp"
#include "experiments/readers/tables/edge_headings.hpp"
#include "experiments/readers/tables/tables.hpp"

namespace pexsbm::reading {
namespace {

constexpr std::string_view konect_weights =
    "sym unweighted positive posweighted multiposweighted signed multisigned weighted "
    "multiweighted dynamic";

/// As NumPy's savetxt writes them.
bool names_matrix_columns(const LooseLine& header, const Sheet& sheet, const NodeTable* nodes) {
  const int count = count_of(header.cells);
  if (count != sheet.rows() || sheet.is_text_column(0, 0) || sheet.is_text_row(0)) return false;
  if (nodes != nullptr) return NameIndex(nodes->names).count_found(header.cells) == count;
  return !header.is_spaced && count > 3 && are_all_different(header.cells) &&
         std::all_of(header.cells.begin(), header.cells.end(), is_text);
}

/// Whether words such as "source to target" only describe the rows, and head no columns.
bool is_sentence(const LooseLine& line, const Sheet& sheet) {
  if (!line.is_spaced) return false;
  const auto is_filler = [](const std::string& word) {
    return loose_key(word).empty() || word.ends_with(':');
  };
  if (std::any_of(line.cells.begin(), line.cells.end(), is_filler)) return true;
  const Sheet row(line);
  const auto [from, to] = find_end_columns(row, 0);
  if (std::max(from, to) < 2) return false;
  const ColumnEvidence evidence(sheet, sheet.row_below(line.line));
  return evidence.likeness_to_ends(from, to) < evidence.likeness_to_ends(0, 1) - 0.1;
}

void adopt_loose_header(Sheet& sheet, const NodeTable* nodes, const Columns& columns,
                        Source& source) {
  const int last = sheet.rows() - 1;
  if (find_edge_header(sheet) >= 0) return;
  for (const LooseLine& header : sheet.loose_headers()) {
    const int below = sheet.row_below(header.line);
    const auto is_heading = [&](int column) {
      return is_text(sheet.cell(below, column)) && !is_text(sheet.cell(last, column));
    };
    if (is_heading(0) && is_heading(1)) return;
    if ((!are_edge_headings(header.cells, columns) || is_sentence(header, sheet)) &&
        !names_matrix_columns(header, sheet, nodes))
      continue;
    source.notes.push_back(fmt::format("line {} read as the header", header.line));
    return sheet.put_header(header);
  }
}

}  // namespace

ListBanner banner_of(std::string_view text) {
  const auto take_comment = [&] {
    text = trim(text);
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size());
    std::string words(line.starts_with('%') ? line.substr(1) : "");
    std::replace(words.begin(), words.end(), '\t', ' ');
    return split_loosely(words, 0).cells;
  };
  ListBanner banner;
  const std::vector<std::string> kinds = take_comment();
  if (kinds.empty()) return banner;
  banner.kind = kinds[0] == "sym" && is_one_of(kinds.back(), konect_weights)
                    ? ListBanner::Kind::edges
                : kinds[0] == "asym" ? ListBanner::Kind::arcs
                : kinds[0] == "bip"  ? ListBanner::Kind::two_modes
                                     : ListBanner::Kind::none;
  banner.is_dynamic = banner && kinds.back() == "dynamic";
  if (const auto counts = take_comment();
      banner && counts.size() == 3 && are_mere_numbers(counts)) {
    banner.rows = parse_whole(counts[0]).value_or(-1);
    for (const int mode : {0, 1})
      banner.sizes[mode] = static_cast<int>(
          std::clamp<long long>(parse_whole(counts[mode + 1]).value_or(0), 0, max_nodes + 1));
  }
  return banner;
}

RawNetwork parse_network_sheet(Sheet sheet, const ListBanner& banner, const NodeTable* nodes,
                               const ReadOptions& options, Source& source) {
  if (options.format == "adjlist") return parse_adjacency_list(sheet, nodes, source);
  if (options.format == "sif") return parse_sif(sheet, nodes, options, source);
  if (!banner) adopt_loose_header(sheet, nodes, options.columns, source);
  try {
    const bool is_matrix = options.format.empty() ? !banner && options.columns.empty() &&
                                                        looks_like_matrix(sheet, nodes, source)
                                                  : options.format == "matrix";
    return is_matrix ? parse_matrix(sheet, nodes, options, source)
                     : parse_edge_list(sheet, banner, nodes, options, source);
  } catch (const InputError& error) {
    if (banner || !could_be_adjacency_list(sheet)) throw;
    throw InputError(std::string(error.what()) +
                     "\nIf each line lists a node and its neighbours, pass --format adjlist");
  }
}

}  // namespace pexsbm::reading
