#include "experiments/readers/formats/pajek_partitions.hpp"

#include <algorithm>

#include "core/model/grid.hpp"
#include "experiments/readers/cells/cells.hpp"
#include "experiments/readers/cells/word_lines.hpp"

namespace pexsbm::reading {
namespace {

std::string partition_key(std::string_view name) {
  std::string key = fold_case(name);
  if (key.ends_with(".clu") || key.ends_with(".vec")) key.resize(key.size() - 4);
  return key;
}

/// Of a network too there may be only *Vertices, but then its lines have labels.
bool is_bare_partition(std::string_view text, const Source& source) {
  WordLines lines(text, " \t", source);
  int sections = 0;
  int values = 0;
  while (lines.next()) {
    const std::string_view first = lines.words()[0];
    if (first.starts_with('*') && (++sections > 1 || !is_one_of(first, "vertices"))) return false;
    if (sections == 0 || first.starts_with('*')) continue;
    if (lines.words().size() > 1) return false;
    ++values;
  }
  return values > 0;
}

}  // namespace

std::vector<PajekPartition> find_pajek_partitions(std::string_view text, const Source& source) {
  std::vector<PajekPartition> found;
  bool is_open = is_bare_partition(text, source);
  if (is_open) found.emplace_back();
  int size = -1;
  WordLines lines(text, " \t", source);
  while (lines.next()) {
    const auto& words = lines.words();
    if (!words[0].starts_with('*')) {
      for (std::size_t i = 0; i < words.size() && is_open && size >= 0; ++i) {
        source.check_node_count(lines.line(), count_of(found.back().values) + 1);
        found.back().values.push_back(clean_name(words[i]));
        found.back().lines.push_back(lines.line());
      }
    } else if (is_open && size < 0 && is_one_of(words[0], "vertices") && words.size() > 1) {
      found.back().size = size = lines.node_count(words[1]);
      found.back().line = lines.line();
    } else {
      size = -1;
      is_open = is_one_of(words[0], "partition vector");
      if (is_open) found.push_back({partition_key(lines.rest_of_line()), lines.line()});
      if (is_open && found.back().name.empty()) found.back().name = loose_key(words[0]);
    }
  }
  return found;
}

const PajekPartition* partition_named(const std::vector<PajekPartition>& partitions,
                                      std::string_view name, int size) {
  const std::string key = partition_key(name);
  const auto found = std::find_if(partitions.begin(), partitions.end(), [&](const auto& each) {
    return each.name == key && (size == 0 || each.size == size);
  });
  return found == partitions.end() ? nullptr : &*found;
}

const std::vector<std::string>& values_of(const PajekPartition& partition, const Source& source) {
  if (partition.values.empty() || count_of(partition.values) != partition.size)
    source.refuse(partition.line, "the partition has {} for {}",
                  count_noun(partition.values.size(), "value"),
                  count_noun(std::max(partition.size, 0), "node"));
  return partition.values;
}

}  // namespace pexsbm::reading
