#include "experiments/study/write_study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>
#include <map>

#include "core/text/unicode.hpp"
#include "experiments/study/toml_reader.hpp"

namespace pexsbm {
namespace {

/// A path may have bytes that are not UTF-8, which TOML cannot hold. They are written as Latin-1.
std::string toml_text(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const auto [code, bytes, valid] = take_character(text);
    if (code == '"' || code == '\\') result += '\\';
    result += !valid || code < ' ' || code == 127 ? fmt::format("\\u{:04x}", unsigned{code})
                                                  : std::string(bytes);
  }
  return result + '"';
}

std::string toml_list(const std::vector<std::string>& texts) {
  std::vector<std::string> items;
  items.reserve(texts.size());
  for (const std::string& text : texts) items.push_back(toml_text(text));
  const std::string line = fmt::format("[{}]", fmt::join(items, ", "));
  return line.size() <= 88 ? line : fmt::format("[\n  {},\n]", fmt::join(items, ",\n  "));
}

template <class Numbers>
std::string toml_numbers(const Numbers& numbers) {
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

template <class T>
std::string toml_matrix(const Grid<T>& grid) {
  std::string text = "[\n";
  for (int row = 0; row < grid.rows(); ++row)
    text += fmt::format("  {},\n", toml_numbers(grid.row(row)));
  return text + "]";
}

/// A value of an option or a parameter.
struct AsToml {
  std::string operator()(const std::string& text) const { return toml_text(text); }
  std::string operator()(const std::vector<std::string>& texts) const { return toml_list(texts); }
  std::string operator()(Automatic /*value*/) const { return toml_text("auto"); }
  std::string operator()(const Hyperprior& prior) const {
    return prior.family == Hyperprior::Family::gamma
               ? fmt::format("{{ shape = {}, rate = {} }}", prior.first, prior.second)
               : fmt::format("{{ a = {}, b = {} }}", prior.first, prior.second);
  }
  template <class Number>
  std::string operator()(Number number) const {
    return fmt::format("{}", number);
  }
};

void add_parameters(Settings& settings, const Parameters& parameters) {
  for (const auto& [name, value] : parameters)
    settings.emplace_back(name, std::visit(AsToml(), value));
}

/// Adds the options of this `part` of a study that are part of a fit's identity. `unset` has the
/// values that stand for leaving one out.
void add_identity(Settings& settings, Scope part, const Options& options, const Options& unset) {
  for (const Option& row : all_options()) {
    const Options::Typed* value = options.find(row);
    if (value == nullptr || (row.scope & part) == 0 || row.identity == Identity::no) continue;
    if (row.identity == Identity::always || !unset.has(row) || *unset.find(row) != *value)
      settings.emplace_back(row.key(), std::visit(AsToml(), *value));
  }
}

void add_likelihood(Settings& settings, const LikelihoodSettings& edges) {
  add_identity(settings, scope::model_key, Options::of(edges), Options::of(LikelihoodSettings()));
  add_parameters(settings, edges.parameters);
}

void add_sampler(Settings& settings, Scope part, const SamplerSettings& sampler) {
  add_identity(settings, part, sampler.options(), Options::of(SamplerSettings()));
}

std::string lines_of(const Settings& settings) {
  std::string text;
  for (const auto& [key, value] : settings) text += fmt::format("{} = {}\n", key, value);
  return text;
}

/// Of networks from files, the fingerprints already tell every structure but this one.
bool is_defined_by_structure(const DataEntry& entry) {
  return entry.is_two_role() ||
         ((entry.scenario || entry.files.empty()) &&
          entry.read.structure.value_or(StructureKind::undirected) != StructureKind::undirected);
}

void add_own_scenario(Settings& settings, const Scenario& scenario, bool has_arcs) {
  std::vector<std::string> undirected;
  for (int relation = 0; relation < count_of(scenario.relations); ++relation) {
    const auto& [name, is_directed] = scenario.relations[relation];
    settings.emplace_back(name.empty() ? "blocks" : "blocks." + toml_text(name),
                          toml_matrix(scenario.blocks_of(relation)));
    if (has_arcs && !is_directed) undirected.push_back(name);
  }
  if (!undirected.empty()) settings.emplace_back("undirected", toml_list(undirected));
  settings.emplace_back("composition", toml_matrix(scenario.composition_of(0)));
  if (scenario.has_two_modes())
    settings.emplace_back("composition2", toml_matrix(scenario.composition_of(1)));
  if (scenario.domain == WeightDomain::real)
    settings.emplace_back("sd", fmt::format("{}", scenario.sd));
}

void add_reading(Settings& settings, const DataEntry& entry) {
  Options options = Options::of(entry.read);
  if (is_defined_by_structure(entry)) options.erase("structure");
  add_identity(settings, scope::any_key, options, Options::of(ReadOptions()));
}

Settings file_settings(const DataEntry& entry) {
  std::vector<std::string> networks;
  std::vector<std::string> tables;
  std::vector<std::string> fingerprints;
  std::vector<int> counts;
  std::vector<int> channels;
  bool one_table = true;
  for (const NetworkFile& file : entry.files) {
    networks.push_back(file.network.string());
    tables.push_back(file.nodes.string());
    fingerprints.push_back(file.fingerprint);
    counts.push_back(file.size);
    channels.push_back(file.channels);
    one_table = one_table && tables.back() == tables.front();
  }
  Settings settings{{"networks", toml_list(networks)},
                    {"nodes", one_table ? toml_text(tables.front()) : toml_list(tables)}};
  add_reading(settings, entry);
  if (*std::max_element(channels.begin(), channels.end()) > 1)
    settings.emplace_back("channel_counts", toml_numbers(channels));
  settings.emplace_back("node_counts", toml_numbers(counts));
  settings.emplace_back("fingerprints", toml_list(fingerprints));
  return settings;
}

std::string program_text(const UserProgram& program) {
  return lines_of({{"directory", toml_text(program.directory.string())},
                   {"depends", toml_list(program.depends)},
                   {"fingerprint", toml_text(program.fingerprint)},
                   {"time_limit", fmt::format("{}", program.time_limit)}});
}

std::string replicates_text(const DataEntry& entry) {
  if (!entry.precision) return std::to_string(entry.replicates);
  const auto& [measure, se, least] = *entry.precision;
  return fmt::format("{{ measure = {}, se = {}, least = {}, most = {} }}", toml_text(measure), se,
                     least, entry.replicates);
}

std::string data_text(const DataEntry& entry) {
  Settings extent{{"sizes", toml_numbers(entry.sizes)}, {"replicates", replicates_text(entry)}};
  for (const auto& [factor, levels] : entry.factors)
    extent.emplace_back(info_of(factor).name, toml_numbers(levels));
  if (entry.methods) extent.emplace_back("methods", toml_list(*entry.methods));
  if (entry.every_pair) extent.emplace_back("every_pair", "true");
  return fmt::format("\n[[data]]\nname = {}\n{}{}{}{}", toml_text(entry.name),
                     lines_of(defining_settings(entry)), lines_of(extent),
                     entry.files.empty() ? "" : lines_of(file_settings(entry)),
                     entry.generator ? program_text(*entry.generator) : "");
}

std::string selection_text(const char* kind, const Selection& chosen) {
  Settings settings{{"data", toml_list(chosen.data)}, {"methods", toml_list(chosen.methods)}};
  if (!chosen.title.empty()) settings.insert(settings.begin(), {"title", toml_text(chosen.title)});
  return fmt::format("\n[[{}]]\n{}", kind, lines_of(settings));
}

std::string table_text(const TableSpec& table) {
  std::string text =
      selection_text("table", table) + lines_of({{"measures", toml_list(table.measures)}});
  for (const Quote& quote : table.quotes) {
    text += fmt::format("quoted.{}.{}.{} = {}\n", toml_text(quote.data), toml_text(quote.method),
                        quote.measure, toml_text(quote.text));
  }
  return text;
}

std::string figure_text(const FigureSpec& figure) {
  Settings settings{{"measure", toml_text(figure.measure)}, {"x", toml_text(figure.x)}};
  if (!figure.y.empty()) settings.emplace_back("y", toml_text(figure.y));
  if (!figure.minus.empty()) settings.emplace_back("minus", toml_text(figure.minus));
  return selection_text("figure", figure) + lines_of(settings);
}

}  // namespace

Settings defining_settings(const Method& method) {
  Settings settings;
  if (const ModelMethod* model = method.model()) {
    settings.emplace_back("prior", toml_text(model->prior.name));
    add_parameters(settings, model->prior.parameters);
    settings.emplace_back("edges", toml_text(model->edges.name));
    if (model->open.any()) {
      add_identity(settings, scope::model_key, model->options_of_open_model(), {});
      add_parameters(settings, model->edges.parameters);
    } else {
      add_likelihood(settings, model->edges);
    }
    add_sampler(settings, scope::sampler_key, model->sampler);
  } else if (const auto* baseline = method.baseline()) {
    settings.emplace_back("algorithm", toml_text(baseline->algorithm));
    add_parameters(settings, baseline->parameters);
  } else {
    const auto& own = *method.command();
    settings = {{"command", toml_list(own.command)}};
    add_sampler(settings, scope::command_key,
                {.estimate = own.estimate, .max_groups = own.max_groups});
  }
  if (!method.use_layers) settings.emplace_back("use_layers", "false");
  settings.emplace_back("stream", toml_text(method.stream));
  return settings;
}

Settings defining_settings(const DataEntry& entry) {
  Settings settings{{"edges", toml_text(entry.edges)}};
  if (entry.scenario && !entry.scenario->name.empty()) {
    settings.emplace_back("scenario", toml_text(entry.scenario->name));
  } else if (entry.scenario) {
    add_own_scenario(settings, *entry.scenario, entry.read.wants_arcs());
  } else if (const auto& model = entry.prior_scenario) {
    add_likelihood(settings, model->edges);
    settings.emplace_back("prior", toml_text(model->prior.name));
    add_parameters(settings, model->prior.parameters);
    settings.emplace_back("layers", toml_numbers(model->layers));
  } else if (entry.generator) {
    settings.emplace_back("command", toml_list(entry.generator->command));
    add_reading(settings, entry);
  }
  if (is_defined_by_structure(entry))
    settings.emplace_back("structure", toml_text(name_of(*entry.read.structure)));
  add_identity(settings, scope::data_key, Options::of(entry), Options::of(DataEntry()));
  settings.emplace_back("stream", toml_text(entry.stream));
  return settings;
}

std::string first_difference(const Settings& there, const Settings& here) {
  const auto value_in = [](const Settings& settings, const std::string& key) -> std::string {
    for (const auto& [name, value] : settings) {
      if (name == key) return value;
    }
    return key == "model" ? toml_text("paper") : "not set";
  };
  // Most other settings of a model follow from this one.
  const Settings first{{"model", ""}};
  for (const Settings* settings : {&first, &there, &here}) {
    for (const auto& [key, value] : *settings) {
      if (value_in(there, key) == value_in(here, key)) continue;
      if (value.find('\n') != std::string::npos) return key + " differs";
      return fmt::format("{} is {} there and {} here", key, value_in(there, key),
                         value_in(here, key));
    }
  }
  return "";
}

std::string method_settings(const Method& method) {
  return fmt::format("name = {}\n{}", toml_text(method.name), lines_of(defining_settings(method)));
}

std::string data_settings(const DataEntry& entry) {
  return lines_of(defining_settings(entry)) +
         (entry.files.empty() ? "simulated = true\n" : "simulated = false\n");
}

void recall_data_settings(const std::string& data_settings, DataEntry& entry) {
  const toml::table table = parse_toml(data_settings, "data_settings");
  entry.hide = table["hide"].value_or(0.0);
  entry.recorded_origin = table.contains("command")            ? Origin::generator
                          : table.contains("prior")            ? Origin::prior
                          : table["simulated"].value_or(false) ? Origin::scenario
                                                               : Origin::files;
}

std::string to_toml(const Study& study) {
  const bool fits_toml = study.seed <= std::numeric_limits<std::int64_t>::max();
  const std::string seed = std::to_string(study.seed);
  std::string text =
      lines_of({{"title", toml_text(study.title)}, {"seed", fits_toml ? seed : toml_text(seed)}});
  for (const DataEntry& entry : study.data) text += data_text(entry);
  for (const Method& method : study.methods) {
    text += "\n[[method]]\n" + method_settings(method);
    if (method.goes_in_rounds())
      text += fmt::format("effort = {}\n", method.model()->sampler.effort);
    if (const auto* own = method.command()) text += program_text(*own);
  }
  for (const TableSpec& table : study.tables) text += table_text(table);
  for (const FigureSpec& figure : study.figures) text += figure_text(figure);
  return text;
}

}  // namespace pexsbm
