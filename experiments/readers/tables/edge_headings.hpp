#pragma once

// The words that head the columns of edge lists.

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "experiments/readers/cells/sheet.hpp"
#include "experiments/readers/read_options.hpp"

namespace pexsbm::reading {

inline constexpr std::string_view edge_number_names = "id edgeid index unnamed0";
inline constexpr std::string_view edge_weight_names =
    "weight weights value count freq frequency strength";
inline constexpr std::string_view edge_time_names =
    "t time times timestamp unixts unixtime datetime date day week month year";

/// The columns of a row that name an edge's two ends; -1 where there are none.
std::pair<int, int> find_end_columns(const Sheet& sheet, int row);

/// The row that names both ends of an edge, such as "source,target"; -1 if there is none.
int find_edge_header(const Sheet& sheet);

/// As "node1,node2", "actor_a,actor_b" or "i,j".
bool are_paired_headings(std::string_view left, std::string_view right);

/// Whether the row has a word above a column of numbers or times.
bool has_heading_over_values(const Sheet& sheet, int row);

/// Whether these name an edge's ends, its weight or time, or a column that `columns` names.
bool are_edge_headings(const std::vector<std::string>& cells, const Columns& columns);

}  // namespace pexsbm::reading
