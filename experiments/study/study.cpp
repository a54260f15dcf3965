#include "experiments/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/random/hash.hpp"
#include "core/support/registry.hpp"

namespace pexsbm {

bool UserProgram::takes(const std::string& placeholder) const {
  const std::string marked = "{" + placeholder + "}";
  return std::any_of(command.begin(), command.end(), [&](const std::string& word) {
    return word.find(marked) != std::string::npos;
  });
}

std::string UserProgram::whole_fingerprint() const {
  if (fingerprint.empty()) return "";
  Hash hash;
  for (const std::string& word : command) hash.add(word);
  return fmt::format("{:016x}", hash.add(fingerprint).value());
}

bool UserProgram::differs_from(const std::string& recorded) const {
  return !recorded.empty() && !fingerprint.empty() && recorded != whole_fingerprint();
}

bool Selection::has_data(const std::string& name) const {
  return data.empty() || contains(data, name);
}

bool FigureSpec::shows(const DataEntry& entry) const {
  const auto has = [&](const std::string& axis) {
    const FactorInfo* info = entry_named(factor_infos(), axis);
    return info == nullptr || entry.factors.contains(info->factor);
  };
  return has_data(entry.name) && has(x) && has(y);
}

void DataEntry::take(const Options& given) {
  given.copy_into(*this);
  edges = edges_of(given).value_or(edges);
  read.domain = LikelihoodSettings{edges, {}}.kind().domain;
  read.take(given);
}

Origin DataEntry::origin() const {
  if (!files.empty()) return Origin::files;
  if (generator) return Origin::generator;
  if (prior_scenario) return Origin::prior;
  return scenario ? Origin::scenario : recorded_origin;
}

std::vector<Levels> DataEntry::combinations() const {
  std::vector<Levels> crossed{Levels()};
  for (const auto& [factor, levels] : factors) {
    for (const Levels& earlier : std::exchange(crossed, {})) {
      for (const double level : levels) crossed.push_back(earlier.with(factor, level));
    }
  }
  return crossed;
}

bool DataEntry::has_levels(const Levels& levels) const {
  return std::all_of(factor_infos().begin(), factor_infos().end(), [&](const FactorInfo& info) {
    const auto given = factors.find(info.factor);
    return given == factors.end() ? !levels.changes(info.factor)
                                  : std::binary_search(given->second.begin(), given->second.end(),
                                                       levels[info.factor]);
  });
}

std::vector<Relation> DataEntry::relations() const {
  return scenario ? scenario->relations : std::vector<Relation>{{"", read.wants_arcs()}};
}

const NetworkFile* DataEntry::file_of(int size, int replicate) const {
  if (files.size() == 1) return files.front().size == size ? &files.front() : nullptr;
  const auto first = std::partition_point(
      files.begin(), files.end(), [&](const NetworkFile& file) { return file.size < size; });
  return files.end() - first >= replicate && first[replicate - 1].size == size
             ? &first[replicate - 1]
             : nullptr;
}

NetworkExtent DataEntry::extent(int size, int replicate) const {
  const int nodes = is_two_role() ? 2 * size : size;
  if (!files.empty()) return {nodes, file_of(size, replicate)->channels};
  return {nodes, is_two_role() ? count_of(relations()) : Structure{relations()}.channel_count()};
}

int DataEntry::replicates_at(int size) const {
  if (files.size() <= 1) return replicates;
  return static_cast<int>(std::count_if(
      files.begin(), files.end(), [&](const NetworkFile& file) { return file.size == size; }));
}

bool DataEntry::meets(const std::string& method) const {
  return !methods || contains(*methods, method);
}

std::vector<std::string> named_methods(const Study& study, const std::vector<std::string>& names) {
  std::vector<std::string> selected;
  for (const std::string& name : names) {
    const std::size_t before = selected.size();
    const bool exact = entry_named(study.methods, name) != nullptr;
    for (const Method& method : study.methods) {
      const bool from_list = method.name.starts_with(name + "_") &&
                             method.name.find('=', name.size()) != std::string::npos;
      if (exact ? method.name == name : from_list) selected.push_back(method.name);
    }
    if (selected.size() == before) find_named(study.methods, name, "method");
  }
  return selected;
}

std::vector<std::string> select_methods(const Study& study, const std::vector<std::string>& names) {
  std::vector<std::string> selected = named_methods(study, names);
  for (const Method& method : study.methods) {
    if (contains(names, method.stream)) selected.push_back(method.name);
  }
  return selected;
}

Study with_only(Study study, const std::vector<std::string>& names) {
  const auto dropped = [&](const std::string& name) { return !contains(names, name); };
  std::erase_if(study.methods, [&](const Method& method) { return dropped(method.name); });
  for (DataEntry& entry : study.data) {
    if (entry.methods) std::erase_if(*entry.methods, dropped);
  }
  const auto is_left_empty = [&](const Selection& chosen) {
    return !chosen.methods.empty() &&
           std::all_of(chosen.methods.begin(), chosen.methods.end(), dropped);
  };
  std::erase_if(study.tables, is_left_empty);
  for (TableSpec& table : study.tables) {
    std::erase_if(table.methods, dropped);
    std::erase_if(table.quotes, [&](const Quote& quote) { return dropped(quote.method); });
  }
  std::erase_if(study.figures, [&](const FigureSpec& figure) {
    return is_left_empty(figure) || (!figure.minus.empty() && dropped(figure.minus));
  });
  for (FigureSpec& figure : study.figures) std::erase_if(figure.methods, dropped);
  return study;
}

}  // namespace pexsbm
