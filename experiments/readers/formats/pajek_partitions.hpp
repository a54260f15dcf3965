#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "experiments/readers/bytes/source.hpp"

namespace pexsbm::reading {

/// A partition or a vector: one value for each node, in their order.
struct PajekPartition {
  std::string name;  ///< In lower case, without ".clu". Empty for a file that holds nothing else.
  int line = 0;
  int size = -1;  ///< As its *Vertices says.
  std::vector<std::string> values = {};
  std::vector<int> lines = {};
};

/// Those of a project file, or the one of a .clu file.
std::vector<PajekPartition> find_pajek_partitions(std::string_view text, const Source& source);

/// The first of that name and, unless it is 0, that size. Null if there is none.
const PajekPartition* partition_named(const std::vector<PajekPartition>& partitions,
                                      std::string_view name, int size = 0);

/// Refuses a partition that has no values, or not as many as it says.
const std::vector<std::string>& values_of(const PajekPartition& partition, const Source& source);

}  // namespace pexsbm::reading
