#pragma once

// The parsers of a study file's [[method]] and [[data]] entries.

#include "experiments/study/load_study.hpp"
#include "experiments/study/toml_reader.hpp"

namespace pexsbm {

struct ParseContext {
  std::filesystem::path directory;
  const StudyOptions& options;
  Remarks& remarks;
};

/// Refuses an unknown key or a bad value in [sampler].
void check_sampler_table(const Keys& sampler);

/// One method for each combination of its lists' values. `edges` is the default likelihood.
std::vector<Method> parse_methods(Keys keys, const Keys& sampler, const std::string& edges,
                                  const ParseContext& context);

/// `edges` is the default kind of weights. Empty for an entry that needs --data and lacks it.
std::optional<DataEntry> parse_data(Keys& keys, const std::string& edges,
                                    const ParseContext& context);

/// Gives the entry its scenario, if it has one. Its edges and structure have been read.
void read_scenario(Keys& keys, DataEntry& entry);

}  // namespace pexsbm
