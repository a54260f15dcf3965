#include "runner/schedule/command_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/tables/network_files.hpp"
#include "core/model/errors.hpp"
#include "runner/system/subprocess.hpp"

namespace pexsbm {
namespace {

/// In one pass, so that a value is never searched for placeholders itself.
std::string fill_placeholders(const std::string& word,
                              const std::map<std::string, std::string>& values) {
  std::string filled;
  for (std::size_t at = 0; at < word.size();) {
    const auto found = std::find_if(values.begin(), values.end(), [&](const auto& entry) {
      return word.compare(at, entry.first.size(), entry.first) == 0;
    });
    filled += found != values.end() ? found->second : word.substr(at, 1);
    at += found != values.end() ? found->first.size() : 1;
  }
  return filled;
}

}  // namespace

std::vector<Partition> run_command_method(const CommandMethod& method, Dataset data,
                                          const StreamKey& key, const FitFiles& files,
                                          const std::function<bool()>& should_stop) {
  data.nodes.names = distinct_names(data.nodes);
  const TemporaryDirectory scratch;
  const fs::path out = scratch.path() / "out.csv";
  const std::map<std::string, std::string> values{
      {"{network}", scratch.path() / "network.csv"},
      {"{nodes}", scratch.path() / "nodes.csv"},
      {"{out}", out},
      // R's set.seed takes 31 bits.
      {"{seed}", std::to_string(key.stream("command")() >> 33U)}};
  AtomicFile network(values.at("{network}"));
  write_network_csv(data, [&](std::string_view text) { network.write(text); });
  network.commit(false);
  write_file(values.at("{nodes}"), nodes_csv(data.nodes, /*with_truth=*/false), false);

  std::vector<std::string> command;
  command.reserve(method.command.size());
  for (const std::string& word : method.command) command.push_back(fill_placeholders(word, values));
  const ProcessResult result =
      run_process(command, method.directory, method.time_limit, should_stop);
  if (result.stopped) return {};
  const std::string output =
      fmt::format("Standard error:\n{}\nStandard output:\n{}", result.errors, result.output);
  const auto fail = [&](const std::string& cause) {
    return CommandFailure(method.command.front() + " " + cause, output);
  };
  if (!result.failure.empty()) throw fail(result.failure);
  if (!fs::is_regular_file(out)) throw fail("wrote nothing to {out}");
  if (!result.errors.empty()) files.save_log(output);
  try {
    return read_partitions(out, &data.nodes);
  } catch (const InputError& error) {
    throw fail("wrote no partition of the nodes: " +
               fill_placeholders(error.what(), {{out, "{out}"}}));
  }
}

}  // namespace pexsbm
