#include "experiments/study/load_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/sampler/starts/start.hpp"
#include "core/support/registry.hpp"
#include "experiments/baselines/baseline.hpp"
#include "experiments/study/built_in.hpp"
#include "experiments/study/combine_studies.hpp"
#include "experiments/study/instances.hpp"
#include "experiments/study/migrations.hpp"
#include "experiments/study/networks.hpp"
#include "experiments/study/parse_entries.hpp"
#include "experiments/study/paths.hpp"

namespace pexsbm {
namespace {

using Tables = std::vector<const toml::table*>;

std::string how_to_get_data() {
  return "the authors' network: export it from github.com/francescogaffi/pexsbm with "
         "scripts/export_paper_data.R, and pass " +
         option("data");
}

struct StudyText {
  std::string text;
  std::string source;
  std::filesystem::path directory;
};

StudyText find_study_text(const std::filesystem::path& directory, const std::string& name) {
  const std::filesystem::path file = directory / name;
  std::error_code ignored;
  const BuiltInStudy* built_in = entry_named(built_in_studies(), name);
  if (built_in != nullptr && !is_regular_file(file, ignored)) {
    return {built_in->text, name, std::filesystem::current_path()};
  }
  if (!exists(file, ignored)) {
    throw InputError(fmt::format("'{}' is neither a file nor a built-in study ({})", file.string(),
                                 list_names(built_in_studies())));
  }
  return {read_text(file), file.string(), resolved(file).parent_path()};
}

/// An entry that names no edges takes those that all entries of the other kind share, or else
/// binary ones. So it never takes on a model that was meant for its neighbour.
std::string shared_edges(const std::set<std::string>& names) {
  const bool usable =
      names.size() == 1 && entry_named(likelihood_kinds(), *names.begin()) != nullptr;
  return usable ? *names.begin() : "binary";
}

std::string implied_edges(const Tables& methods) {
  std::set<std::string> names;
  for (const toml::table* method : methods) {
    if (method->contains("command") || method->contains("algorithm")) continue;
    const std::vector<std::string> laws = choices_of("weights");
    const auto law = std::ranges::find(laws, (*method)["weights"].value_or(std::string()));
    names.insert((*method)["edges"].value_or(
        law == laws.end()
            ? std::string()
            : edges_named_for(usual_domain(static_cast<Weights>(law - laws.begin())))));
  }
  return shared_edges(names);
}

std::string implied_edges(const std::vector<DataEntry>& data) {
  std::set<std::string> names;
  for (const DataEntry& entry : data) names.insert(entry.edges);
  return shared_edges(names);
}

/// The first that any of its networks has.
std::string obstacle_in(const DataEntry& entry) {
  if (entry.is_two_role()) return "has two roles";
  if (entry.files.empty())
    return obstacle_for_baselines({entry.relations()},
                                  entry.read.structure == StructureKind::bipartite);
  const auto odd = std::find_if(entry.files.begin(), entry.files.end(),
                                [](const NetworkFile& file) { return !file.obstacle.empty(); });
  return odd == entry.files.end() ? "" : odd->obstacle;
}

/// As far as that is known before the networks are made.
bool may_have_negative_weights(const DataEntry& entry) {
  if (entry.read.domain != WeightDomain::real) return false;
  if (entry.prior_scenario) return entry.prior_scenario->edges.weights != Weights::lognormal;
  return entry.scenario || std::ranges::any_of(entry.files, &NetworkFile::has_negative_weight);
}

void check_meeting(const DataEntry& entry, const Method& method, const Keys& keys) {
  const ModelMethod* model = method.model();
  WeightDomain takes = model != nullptr ? model->edges.kind().domain : WeightDomain::real;
  if (const auto* baseline = method.baseline()) {
    takes = baseline_named(baseline->algorithm).domain;
    if (const std::string obstacle = obstacle_in(entry); !obstacle.empty()) {
      keys.refuse("algorithm",
                  fmt::format("the baseline '{}' takes only undirected, fully observed networks of "
                              "one mode and one relation, "
                              "and data '{}' {}; leave it out with methods on the data",
                              method.name, entry.name, obstacle));
    }
  }
  if (entry.read.domain > takes) {
    keys.refuse("edges",
                fmt::format("method '{}' cannot take the {} edges of data '{}'; set edges on "
                            "the method, or threshold or methods on the data",
                            method.name, entry.edges, entry.name));
  }
  if (model == nullptr) return;
  keys.blaming(
      "init", [&] { check_start(model->sampler.init, entry.extent(entry.sizes.back(), 1).nodes); });
  if (model->edges.weights == Weights::lognormal && may_have_negative_weights(entry)) {
    keys.refuse(
        "weights",
        fmt::format(
            "method '{}' takes only positive weights, but data '{}' has negative ones; use {}",
            method.name, entry.name, option("weights", "sparse-normal")));
  }
}

class StudyParser {
 public:
  StudyParser(const StudyText& text, const StudyOptions& options, Remarks& remarks, int depth)
      : root_(parse_toml(text.text, text.source)),
        keys_(root_, "a study"),
        context_{text.directory, options, remarks},
        depth_(depth),
        format_(stored_format_of(text.text)) {
    if (format_) refuse_unreleased_format(text.source, *format_);
    study_.title = keys_.name("title").value_or(std::filesystem::path(text.source).stem().string());
  }

  /// Has no data if all of it needs the option `data`.
  Study parse() {
    read_seed();
    const auto includes = keys_.texts("include").value_or(std::vector<std::string>());
    const Tables samplers = keys_.tables("sampler");
    const Tables data = keys_.tables("data");
    const Tables methods = keys_.tables("method");
    const Tables tables = keys_.tables("table");
    const Tables figures = keys_.tables("figure");
    keys_.finish();
    if (samplers.size() > 1) keys_.refuse("sampler", "a study has one [sampler]");
    if (includes.empty() != (!data.empty() && !methods.empty()) ||
        data.empty() != methods.empty()) {
      keys_.refuse("include",
                   "a study needs either a [[data]] and a [[method]], or include and neither");
    }
    if (!includes.empty() && !samplers.empty())
      keys_.refuse("sampler", "included studies keep their own [sampler]");
    for (const std::string& name : includes) include(name);
    const toml::table no_keys;
    read_entries(data, methods, Keys(samplers.empty() ? no_keys : *samplers.front(), "[sampler]"));
    for (const toml::table* table : study_.data.empty() ? Tables() : tables) {
      Keys keys(*table, "[[table]]");
      study_.tables.push_back(read_table(keys, study_, context_.options));
    }
    for (const toml::table* figure : study_.data.empty() ? Tables() : figures) {
      Keys keys(*figure, "[[figure]]");
      study_.figures.push_back(read_figure(keys, study_, context_.options));
    }
    if (format_) bring_up_to_date(study_, *format_);
    return study_;
  }

  bool has_paper_files() const { return has_paper_files_; }

 private:
  void read_seed() {
    study_.seed = context_.options.default_seed;
    if (const toml::node* seed = keys_.node("seed")) {
      if (!seed->is_integer() && !seed->is_string())
        keys_.refuse("seed", "seed must be a whole number");
      const std::string text =
          seed->is_string() ? seed->as_string()->get() : std::to_string(seed->as_integer()->get());
      study_.seed = keys_.blaming("seed", [&] { return parse_seed(text); });
    }
    study_.seed = context_.options.overrides.get<std::uint64_t>("seed").value_or(study_.seed);
  }

  void include(const std::string& name) {
    if (depth_ > 8) keys_.refuse("include", "studies include each other in a circle");
    // A built-in name means the built-in study, whatever files lie about.
    const BuiltInStudy* built_in = entry_named(built_in_studies(), name);
    const StudyText text =
        built_in != nullptr
            ? StudyText{built_in->text, name, context_.directory}
            : keys_.blaming("include", [&] { return find_study_text(context_.directory, name); });
    StudyParser parser(text, context_.options, context_.remarks, depth_ + 1);
    Study part = parser.parse();
    has_paper_files_ = has_paper_files_ || parser.has_paper_files();
    if (part.data.empty()) {
      context_.remarks.warnings.push_back(
          fmt::format("{} is left out, since it needs {}", name, how_to_get_data()));
    } else {
      include_study(study_, std::move(part), std::filesystem::path(name).stem().string());
    }
  }

  void read_entries(const Tables& data, const Tables& methods, const Keys& sampler) {
    check_sampler_table(sampler);
    std::vector<Keys> data_keys;
    for (const toml::table* table : data) {
      Keys keys(*table, "[[data]]");
      has_paper_files_ = has_paper_files_ || keys.has("paper_networks");
      auto entry = parse_data(keys, implied_edges(methods), context_);
      if (!entry) continue;
      if (entry_named(study_.data, entry->name) != nullptr)
        keys.refuse("name", "two [[data]] are named " + entry->name);
      study_.data.push_back(std::move(*entry));
      data_keys.push_back(keys);
    }
    std::vector<Keys> method_keys;
    for (const toml::table* table : methods) {
      Keys keys(*table, "this [[method]]");
      for (Method& method : parse_methods(keys, sampler, implied_edges(study_.data), context_)) {
        if (entry_named(study_.methods, method.name) != nullptr)
          keys.refuse("name", "two methods are named " + method.name);
        study_.methods.push_back(std::move(method));
        method_keys.push_back(keys);
      }
    }
    for (std::size_t i = 0; i < data_keys.size(); ++i) {
      DataEntry& entry = study_.data[i];
      if (entry.methods)
        entry.methods =
            data_keys[i].blaming("methods", [&] { return named_methods(study_, *entry.methods); });
      for (std::size_t m = 0; m < method_keys.size(); ++m) {
        if (entry.meets(study_.methods[m].name))
          check_meeting(entry, study_.methods[m], method_keys[m]);
      }
    }
  }

  toml::table root_;
  Keys keys_;
  ParseContext context_;
  int depth_;
  std::optional<int> format_;
  Study study_;
  bool has_paper_files_ = false;
};

}  // namespace

std::string as_keys(std::string_view message) {
  return spelt(message, [](std::string_view name, std::string_view value) {
    const Option* row = entry_named(all_options(), name);
    if (row == nullptr) return name.empty() ? command_noun() : std::string(name);
    if ((row->scope & scope::run) != 0 && (row->scope & scope::any_key) == 0)
      return option(*row, value);
    const std::string literal = row->literal(value, "true", "false");
    return literal.empty() ? row->key() : row->key() + " = " + literal;
  });
}

std::optional<int> stored_format_of(const std::string& text) {
  if (!text.starts_with(study_mark)) return std::nullopt;
  return std::atoi(text.c_str() + study_mark.size());
}

Study parse_study(const std::string& text, const std::string& source,
                  const std::filesystem::path& directory, const StudyOptions& options,
                  Remarks& remarks) {
  Study study;
  bool has_paper_files = false;
  try {
    StudyParser parser({text, source, directory}, options, remarks, 0);
    study = parser.parse();
    has_paper_files = parser.has_paper_files();
  } catch (const InputError& error) {
    throw InputError(as_keys(error.what()));
  }
  for (std::vector<std::string>* texts : {&remarks.notes, &remarks.warnings})
    std::ranges::transform(*texts, texts->begin(), as_keys);
  if (study.data.empty()) throw InputError(fmt::format("{} needs {}", source, how_to_get_data()));
  for (int i = 0; i < count_of(study.data); ++i) study.data[i].position = i;
  for (int i = 0; i < count_of(study.methods); ++i) study.methods[i].position = i;
  if (options.overrides.has("data") && !has_paper_files) {
    throw InputError(option("data") + " is for the built-in studies, and " + source +
                     " has no paper_networks to read from it");
  }
  return study;
}

Study load_study(const std::string& file_or_name, const StudyOptions& options, Remarks& remarks) {
  const StudyText found = find_study_text("", file_or_name);
  return parse_study(found.text, found.source, found.directory, options, remarks);
}

}  // namespace pexsbm
