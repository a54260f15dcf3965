#pragma once

// A study with every default filled in, every list expanded and every included study merged.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/sampler/model_method.hpp"
#include "experiments/readers/readers.hpp"
#include "experiments/scenarios/scenario.hpp"

namespace pexsbm {

struct NetworkFile {
  std::filesystem::path network;
  std::filesystem::path nodes;  ///< Or empty.
  int size = 0;
  std::string fingerprint;
  /// Kept when it is a study's only file, which may be a pipe.
  std::shared_ptr<const Dataset> contents = nullptr;
  int channels = 1;  ///< Of the network that is fitted.
  /// What a baseline could not take, such as "is directed"; empty if nothing, or if the file was
  /// not read.
  std::string oddity = {};
};

/// One [[data]] entry: networks from `files` or, if there are none, from `scenario`.
struct DataEntry {
  std::string name;
  std::string stream;  ///< The name that random streams use.
  std::string edges = "binary";
  std::optional<Scenario> scenario;  ///< Beside files, it supplies the true block means.
  std::vector<int> sizes;            ///< Ascending.
  int replicates = 1;
  std::vector<NetworkFile> files;
  ReadOptions read;
  int holdout = 0;
  bool permute_layers = false;
  double hide = 0;                                  ///< The share of the pairs that no method sees.
  std::optional<std::vector<std::string>> methods;  ///< Those that meet it, if not all.
  int position = 0;                                 ///< In the study as read, before any --only.

  bool is_two_role() const { return read.structure == StructureKind::two_role; }
  /// Of the network that the methods meet.
  NetworkExtent extent(int size, int replicate) const;
  /// The files of one size are its replicates, in order. An entry's only file serves for all.
  const NetworkFile* file_of(int size, int replicate) const;
  int replicates_at(int size) const;
  bool meets(const std::string& method) const;
};

struct BaselineMethod {
  std::string algorithm;
  Parameters parameters;
};

/// The user's own program.
struct CommandMethod {
  std::vector<std::string> command;
  std::filesystem::path directory;  ///< Where it runs.
  double time_limit = 600;          ///< Seconds.
  EstimateKind estimate = EstimateKind::vi;
  int max_groups = SamplerSettings{}.max_groups;
  std::string fingerprint = {};  ///< Of the files that the command names.
};

struct Method {
  std::string name;
  std::string stream;  ///< The name that random streams use.
  std::variant<ModelMethod, BaselineMethod, CommandMethod> what;
  int position = 0;  ///< In the study as read, before any --only.

  const ModelMethod* model() const { return std::get_if<ModelMethod>(&what); }
  bool goes_in_rounds() const { return model() != nullptr && model()->sampler.goes_in_rounds(); }
  const BaselineMethod* baseline() const { return std::get_if<BaselineMethod>(&what); }
  const CommandMethod* command() const { return std::get_if<CommandMethod>(&what); }
};

/// A published value, as printed.
struct Quote {
  std::string data;
  std::string method;
  std::string measure;
  std::string text;
};

/// One [[table]]. An empty list means all.
struct TableSpec {
  std::string title;
  std::vector<std::string> data;
  std::vector<std::string> methods;
  std::vector<std::string> measures;
  std::vector<Quote> quotes;
};

struct Study {
  std::string title;
  std::uint64_t seed = 1;
  std::vector<DataEntry> data;
  std::vector<Method> methods;
  std::vector<TableSpec> tables;
};

/// What the user should be told about how a study was read.
struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// The methods called one of `names`, or expanded from the lists of one so called. Throws
/// InputError for a name that matches none.
std::vector<std::string> named_methods(const Study& study, const std::vector<std::string>& names);

/// For --only: also those that had such a name in an included study.
std::vector<std::string> select_methods(const Study& study, const std::vector<std::string>& names);

/// `study` without any method but those with exactly these names.
Study with_only(Study study, const std::vector<std::string>& names);

bool contains(const std::vector<std::string>& names, const std::string& name);

/// Reads a decimal number from 0 to 2^64 - 1. Throws InputError.
std::uint64_t parse_seed(const std::string& text);

}  // namespace pexsbm
