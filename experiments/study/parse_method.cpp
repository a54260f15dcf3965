#include <fmt/format.h>

#include "core/support/registry.hpp"
#include "experiments/baselines/baseline.hpp"
#include "experiments/study/parse_entries.hpp"

namespace pexsbm {
namespace {

ModelMethod read_model(Keys& keys, const std::string& prior, const std::string& edges,
                       const Options& overrides) {
  Options given = keys.options(scope::model_key | scope::sampler_key);
  if (!given.has("prior")) given.set("prior", prior);
  // Lognormal weights may be of either kind, so they take the data's.
  const bool are_counts = given.get<std::string>("weights") == "lognormal" && edges == "counts";
  if (!given.has("edges") && (are_counts || !edges_of(given))) given.set("edges", edges);
  // A fault that only the overrides bring is not that of a line.
  keys.blaming("sweeps", [&] { ModelMethod::from(given); });
  return ModelMethod::from(given, overrides);
}

BaselineMethod read_baseline(Keys& keys, std::string algorithm) {
  algorithm = keys.text("algorithm").value_or(algorithm);
  const auto declared =
      keys.blaming("algorithm", [&] { return baseline_named(algorithm).parameters; });
  return {algorithm, complete_parameters(declared, keys.parameters(declared), algorithm)};
}

CommandMethod read_command(Keys& keys, const ParseContext& context) {
  CommandMethod method{read_program(keys, context)};
  if (!keys.node("command")->is_array() || !method.takes("out")) {
    keys.refuse("command", R"(command must be a list of words that includes {out}, as in )"
                           R"(["Rscript", "mine.R", "{network}", "{nodes}", "{out}", "{seed}"])");
  }
  for (const char* slip : {"{node}", "{networks}", "{output}", "{seeds}", "{truth}"}) {
    if (!contains(method.command, slip)) continue;
    keys.refuse("command",
                fmt::format("{} is not one of {{network}}, {{nodes}}, {{out}} and {{seed}}", slip));
  }
  const SamplerSettings settings = SamplerSettings::from(keys.options(scope::command_key));
  method.estimate = settings.estimate;
  method.max_groups = settings.max_groups;
  return method;
}

/// The prior or algorithm that a method is named after: "hdp", or "jcdc" in "jcdc-1.5".
std::string implied_by_name(Keys& keys) {
  const std::string name = keys.name("name").value_or("");
  return name.starts_with("jcdc-") && !keys.has("algorithm") && !keys.has("prior") ? "jcdc" : name;
}

Method read_method(Keys& keys, const std::string& suffix, const std::string& edges,
                   const ParseContext& context) {
  const std::string implied = implied_by_name(keys);
  Method method;
  std::string fallback_name = "command";
  if (keys.has("command")) {
    method.what = read_command(keys, context);
  } else if (keys.has("algorithm") ||
             (!keys.has("prior") && entry_named(baselines(), implied) != nullptr)) {
    BaselineMethod baseline = read_baseline(keys, implied);
    if (const std::string name = keys.name("name").value_or("");
        implied != name && !keys.has("w")) {
      baseline.parameters = keys.blaming("name", [&] {
        baseline.parameters["w"] = parse_value(name.substr(implied.size() + 1));
        return complete_parameters(baseline_named(implied).parameters, baseline.parameters,
                                   implied);
      });
    }
    fallback_name = baseline.algorithm;
    method.what = baseline;
  } else if (keys.has("prior") || entry_named(prior_kinds(), implied) != nullptr) {
    method.what = read_model(keys, implied, edges, context.options.overrides);
    fallback_name = method.model()->prior.name;
  } else {
    keys.refuse("name",
                fmt::format("a [[method]] needs a prior ({}), an algorithm ({}) or a command",
                            list_names(prior_kinds()), list_names(baselines())));
  }
  method.name = keys.name("name").value_or(fallback_name) + suffix;
  method.stream = keys.has("stream") ? *keys.name("stream") + suffix : method.name;
  keys.node("stream");
  method.use_layers = keys.options(scope::method_key).value<bool>("use_layers");
  keys.finish();
  return method;
}

std::string label_of(const toml::node& value, const std::string& key) {
  if (value.is_string()) return value.as_string()->get();
  if (value.is_boolean()) return value.as_boolean()->get() ? "true" : "false";
  if (value.is_number()) return to_text(value.value_or(0.0));
  if (!value.is_table()) refuse_at(value, key + " must be a value or a list of values");
  const toml::table& table = *value.as_table();
  return table.contains("shape")
             ? fmt::format("gamma({};{})", table["shape"].value_or(0.0),
                           table["rate"].value_or(0.0))
             : fmt::format("beta({};{})", table["a"].value_or(0.0), table["b"].value_or(0.0));
}

/// Every way to take one value from each list, with the suffix that tells it from the others.
std::vector<std::pair<Keys, std::string>> expand_lists(Keys keys) {
  std::vector<std::pair<Keys, std::string>> variants{{keys, ""}};
  for (const std::string& key : keys.lists()) {
    if (key == "command" || key == "depends" || key == "name") continue;
    const toml::array& values = *keys.node(key)->as_array();
    if (values.empty()) keys.refuse(key, key + " is an empty list");
    if (values.size() * variants.size() > 10000)
      keys.refuse(key, "the lists make over 10000 methods");
    std::vector<std::pair<Keys, std::string>> expanded;
    for (const auto& [variant, suffix] : variants) {
      for (const toml::node& value : values) {
        expanded.emplace_back(variant, fmt::format("{}_{}={}", suffix, key, label_of(value, key)));
        expanded.back().first.replace(key, value);
      }
    }
    variants = std::move(expanded);
  }
  return variants;
}

}  // namespace

void check_sampler_table(const Keys& sampler) {
  for (auto& [keys, suffix] : expand_lists(sampler)) {
    keys.options(scope::sampler_key);
    keys.finish();
  }
}

std::vector<Method> parse_methods(Keys keys, const Keys& sampler, const std::string& edges,
                                  const ParseContext& context) {
  Keys probe = keys;
  if (keys.has("prior") || entry_named(prior_kinds(), implied_by_name(probe)) != nullptr)
    keys.inherit(sampler);
  for (const Option& row : all_options()) {
    const std::string key = row.key();
    if ((row.scope & scope::command_key) != 0 && keys.has("command") && !keys.has(key) &&
        sampler.has(key))
      keys.replace(key, *Keys(sampler).node(key));
  }
  std::vector<Method> methods;
  for (auto& [variant, suffix] : expand_lists(keys)) {
    methods.push_back(read_method(variant, suffix, edges, context));
  }
  return methods;
}

Method parse_method_settings(const std::string& text, const std::string& source) {
  const toml::table table = parse_toml(text, source);
  StudyOptions options;
  options.read_files = false;
  Remarks remarks;
  Keys keys(table, "the settings");
  return read_method(keys, "", "binary", {{}, options, remarks});
}

}  // namespace pexsbm
