#pragma once

// A study with every default filled in, every list expanded and every included study merged.

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/factors/factors.hpp"
#include "core/model/model_method.hpp"
#include "experiments/readers/readers.hpp"
#include "experiments/scenarios/prior_scenario.hpp"

namespace pexsbm {

struct NetworkFile {
  std::filesystem::path network;
  std::filesystem::path nodes;  ///< Or empty.
  int size = 0;
  std::string fingerprint;
  /// Kept when it is a study's only file, which may be a pipe.
  std::shared_ptr<const Dataset> contents = nullptr;
  int channels = 1;  ///< Of the network that is fitted.
  double pairs = 0;  ///< Those observed, in all relations. 0 if the file was not read.
  double edges = 0;
  /// What a baseline could not take, such as "is directed"; empty if nothing, or if the file was
  /// not read.
  std::string obstacle = {};
  bool has_negative_weight = false;
  // Where R or Python holds them, the two paths only name them.
  std::shared_ptr<const InputObject> network_object = nullptr;
  std::shared_ptr<const InputObject> nodes_object = nullptr;
};

/// A program of the user's, as a method or as a generator of networks.
struct UserProgram {
  std::vector<std::string> command;
  std::filesystem::path directory;        ///< Where it runs.
  double time_limit = 600;                ///< Seconds.
  std::vector<std::string> depends = {};  ///< Patterns of files that the command does not name.
  std::string fingerprint = {};           ///< Of the contents of its files.
  /// Its files, with the time at which each was last written. Empty for a stored study.
  std::vector<std::pair<std::filesystem::path, std::filesystem::file_time_type>> files = {};

  /// What a fit records: a hash of the command and of `fingerprint`. Empty if that is unknown.
  std::string whole_fingerprint() const;
  /// Whether results that recorded this came from another version of the program.
  bool differs_from(const std::string& recorded) const;
  /// Whether the command has {`placeholder`}.
  bool takes(const std::string& placeholder) const;
};

/// Each cell of the results takes more replicates until the mean of a measure is known well enough.
struct Precision {
  std::string measure;
  double se = 0;
  int least = 0;

  bool operator==(const Precision&) const = default;
};

enum class Origin { files, scenario, prior, generator };

/// One [[data]] entry.
struct DataEntry {
  std::string name;
  std::string stream;  ///< The name that random streams use.
  std::string edges = "binary";
  std::optional<Scenario> scenario;  ///< Beside files, it supplies the true block means.
  std::vector<int> sizes;            ///< Ascending.
  int replicates = 1;                ///< With a `precision`, the most.
  std::vector<NetworkFile> files;
  ReadOptions read;
  int holdout = 0;
  bool permute_layers = false;
  double hide = 0;                                  ///< The share of the pairs that no method sees.
  std::optional<std::vector<std::string>> methods;  ///< Those that meet it, if not all.
  int position = 0;  ///< In the study as read, before any is left out.
  std::optional<PriorScenario> prior_scenario = {};
  std::optional<UserProgram> generator = {};
  std::map<Factor, std::vector<double>> factors = {};  ///< Those given, with levels ascending.
  std::optional<Precision> precision = {};
  /// Even sparse networks are drawn pair by pair, as format 1 drew them.
  bool every_pair = false;
  Origin recorded_origin = Origin::files;  ///< For an entry that only its fits' files tell of.

  template <class Self, class Visit>
  static void for_each_option(Self& self, const Visit& visit) {
    visit("hide", self.hide);
    visit("holdout", self.holdout);
    visit("permute_layers", self.permute_layers);
  }

  /// Takes those options, `edges` and the options of `read`, as far as they are given.
  void take(const Options& given);

  Origin origin() const;
  /// The factors' levels, crossed and ascending.
  std::vector<Levels> combinations() const;
  bool has_levels(const Levels& levels) const;
  /// Of networks that are not read from files.
  std::vector<Relation> relations() const;
  bool is_two_role() const { return read.structure == StructureKind::two_role; }
  /// Of the network that the methods meet.
  NetworkExtent extent(int size, int replicate) const;
  /// The files of one size are its replicates, in order. An entry's only file serves for all.
  const NetworkFile* file_of(int size, int replicate) const;
  int replicates_at(int size) const;
  /// Those that run whatever they give.
  int first_batch() const { return precision ? precision->least : replicates; }
  bool meets(const std::string& method) const;
};

struct BaselineMethod {
  std::string algorithm;
  Parameters parameters;
};

struct CommandMethod : UserProgram {
  EstimateKind estimate = EstimateKind::vi;
  std::optional<int> max_groups = {};
};

struct Method {
  std::string name;
  std::string stream;  ///< The name that random streams use.
  std::variant<ModelMethod, BaselineMethod, CommandMethod> what;
  int position = 0;  ///< In the study as read, before any is left out.
  bool use_layers = true;

  const ModelMethod* model() const { return std::get_if<ModelMethod>(&what); }
  bool goes_in_rounds() const { return model() != nullptr && model()->sampler.goes_in_rounds(); }
  bool chooses_model() const { return model() != nullptr && model()->open.any(); }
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

/// The results that a table or a figure shows. An empty list means all.
struct Selection {
  std::string title;
  std::vector<std::string> data = {};
  std::vector<std::string> methods = {};

  bool has_data(const std::string& name) const;
};

/// One [[table]].
struct TableSpec : Selection {
  std::vector<std::string> measures = {};
  std::vector<Quote> quotes = {};
};

/// One [[figure]]. An axis is "size" or a factor.
struct FigureSpec : Selection {
  std::string measure;
  std::string x;
  std::string y;      ///< If not empty, it is a heat map.
  std::string minus;  ///< If not empty, the method that is taken from the others.

  /// Whether it is among the data, and has the factors.
  bool shows(const DataEntry& entry) const;
};

struct Study {
  std::string title;
  std::uint64_t seed = 1;
  std::vector<DataEntry> data;
  std::vector<Method> methods;
  std::vector<TableSpec> tables;
  std::vector<FigureSpec> figures = {};
};

/// What the user should be told about how a study was read.
struct Remarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// The methods called one of `names`, or expanded from the lists of one so called. Throws
/// InputError for a name that matches none.
std::vector<std::string> named_methods(const Study& study, const std::vector<std::string>& names);

/// For the option `only`: also those that had such a name in an included study.
std::vector<std::string> select_methods(const Study& study, const std::vector<std::string>& names);

/// `study` without any method but those with exactly these names.
Study with_only(Study study, const std::vector<std::string>& names);

}  // namespace pexsbm
