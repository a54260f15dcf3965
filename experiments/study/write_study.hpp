#pragma once

#include "experiments/study/study.hpp"

namespace pexsbm {

/// Keys with their values in TOML.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// What decides a method's results, apart from its name.
Settings defining_settings(const Method& method);
/// What decides an entry's networks, apart from its name, sizes, levels, replicates and files.
Settings defining_settings(const DataEntry& entry);

/// The first difference, as "theta is 0.5 there and 2 here"; empty if there is none.
std::string first_difference(const Settings& there, const Settings& here);

/// A method's name and defining settings as TOML, which each fit's file records.
std::string method_settings(const Method& method);

/// Likewise for its networks. Fits from two directories are pooled only if this text is the same.
std::string data_settings(const DataEntry& entry);
/// Gives an entry that only its fits tell of what a report must know from that text.
void recall_data_settings(const std::string& data_settings, DataEntry& entry);

/// The whole study as TOML, with every default written out.
std::string to_toml(const Study& study);

}  // namespace pexsbm
