#pragma once

#include <array>

#include "experiments/readers/cells/sheet.hpp"
#include "experiments/readers/tables/tables.hpp"

namespace pexsbm::reading {

/// Where in a sheet the parts of an edge list lie. -1 stands for none.
struct EdgeLayout {
  int header = -1;
  int header_shift = 0;
  int first_row = 0;
  std::array<int, role_names.size()> columns{0, 1, -1, -1, -1, -1, -1};
  int type = -1;          ///< Gephi's column of "Directed" and "Undirected".
  int declared_size = 0;  ///< From a first line that counts the nodes and the edges.

  int& operator[](Role role) { return columns[static_cast<int>(role)]; }
  int operator[](Role role) const { return columns[static_cast<int>(role)]; }
  bool uses(int column) const { return std::count(columns.begin(), columns.end(), column) > 0; }
  int width(const Sheet& sheet) const {
    return std::max(sheet.widest(first_row), header < 0 ? 0 : sheet.width(header));
  }
  std::string_view heading(const Sheet& sheet, int column) const {
    return header < 0 ? "" : sheet.cell(header, column - header_shift);
  }
};

EdgeLayout find_edge_layout(const Sheet& sheet, const ListBanner& banner, const NodeTable* nodes,
                            const ReadOptions& options, Source& source);

/// Its header and first row, and the columns, where --columns gives the two ends.
EdgeLayout layout_with_given_ends(const Sheet& sheet, const NodeTable* nodes,
                                  const Columns& columns, Source& source);

/// Finds the columns other than the two ends, and reports those that are left over. The ends were
/// `found_by_position` if neither the header nor --columns names them.
void assign_other_columns(const Sheet& sheet, EdgeLayout& layout, bool found_by_position,
                          const NodeTable* nodes, const ReadOptions& options, Source& source);

}  // namespace pexsbm::reading
