#include <fmt/format.h>

#include "analysis/tables/network_files.hpp"
#include "analysis/text/escape.hpp"
#include "core/sampler/starts/start.hpp"
#include "experiments/study/networks.hpp"
#include "experiments/study/paths.hpp"
#include "runner/schedule/scheduler.hpp"
#include "runner/services/fit_dataset.hpp"
#include "runner/services/study_run.hpp"

namespace pexsbm {
namespace {

DataEntry read_single_network(const Request& request) {
  const Options& options = request.options;
  DataEntry entry;
  entry.name = entry.stream = single_network_name;
  entry.take(options);
  entry.read.missing_object = request.object("missing");
  entry.files.push_back(
      {options.value("network"), options.get<std::string>("nodes").value_or(""), 0, ""});
  NetworkFile& file = entry.files.front();
  file.network_object = request.object("network");
  file.nodes_object = request.object("nodes");
  Remarks remarks;
  inspect_files(entry, remarks);
  request.tell(remarks);
  for (fs::path* path : {&file.network, &file.nodes, &entry.read.missing}) {
    if (!path->empty()) *path = resolved(*path);
  }
  entry.sizes = {file.size};
  return entry;
}

std::uint64_t seed_of_fit(const Request& request) {
  const Options& options = request.options;
  if (options.has("seed") || !request.fresh_seed) return options.value<std::uint64_t>("seed");
  const auto out = options.get<fs::path>("out");
  return (out ? RunDirectory(*out).stored_seed() : std::nullopt).value_or(*request.fresh_seed);
}

FinishedFit fit_without_store(const Study& study, const Request& request) {
  Options options = request.options;
  for (const OptionName name : {OptionName("max_time"), OptionName("checkpoint_every")}) {
    if (options.has(name))
      throw InputError(
          fmt::format("{} goes with {}, where the chains are saved", option(name), option("out")));
  }
  options.set("seed", study.seed);
  const DatasetFit fit(*study.data.front().files.front().contents, options);

  // It is never on disk, and only tells the console what lies ahead.
  Ledger ledger(RunDirectory(""), study);
  Console& console = request.console;
  const auto on_round = [&](const Rounds& rounds, const std::string& problem) {
    ledger.outcomes.front().open_rounds = rounds;
    ledger.outcomes.front().needs_choice = false;
    announce_round(ledger, {{0}}, /*may_sample=*/true, problem, console);
  };
  console.begin_progress(1, 0);
  if (study.methods.front().chooses_model()) {
    ledger.outcomes.front().needs_choice = true;
    announce_round(ledger, {{0}}, /*may_sample=*/true, "", console);
  }
  SummarisedFit summarised =
      fit.run(request.output().threads,
              {request.should_stop, [&](double work) { console.advance(work); }}, on_round);
  console.advance(0, 1);
  console.end_progress();
  return {{header_of(study, ledger.fits.front(), summarised.fit.draws()),
           summarised.fit.shared_draws()},
          std::move(summarised)};
}

/// Gives an entry that was read from objects files to stand for them, so that the program can go on
/// with its study. Returns their contents.
std::map<fs::path, std::string> files_for_objects(DataEntry& entry, const fs::path& folder) {
  NetworkFile& file = entry.files.front();
  if (!file.network_object && !file.nodes_object && !entry.read.missing_object) return {};
  entry.read = {"", "", false, {}, {}, entry.read.domain, entry.read.structure};
  file.network_object = file.nodes_object = nullptr;
  file.network = fs::weakly_canonical(fs::absolute(folder / "network.csv"));
  file.nodes = fs::weakly_canonical(fs::absolute(folder / "nodes.csv"));
  const Dataset& data = *file.contents;
  return {{file.network, to_csv(edge_list_data(data))},
          {file.nodes, to_csv(nodes_data(data.nodes, {{"truth", data.nodes.truth}}))}};
}

FinishedFit fit_into_store(ChosenStudy chosen, const Request& request) {
  const auto out = request.options.value<fs::path>("out");
  check_can_be_directory(out);
  const auto files = files_for_objects(chosen.study.data.front(), out / "input");
  StudyRun run(chosen, request);
  write_unless_different(files);
  run.finish();

  const FitFiles own = run.ledger().files(0);
  if (!run.only_fit) {
    throw std::runtime_error(read_file(own.failure_file())
                                 .value_or(out.string() + " holds other fits; choose another out"));
  }
  return {StoredFile::read_intact(own.path()).record(), std::move(run.only_fit)};
}

}  // namespace

ChosenStudy single_fit_study(const Request& request) {
  const ModelMethod model = model_to_fit(request.options);
  DataEntry entry = read_single_network(request);
  check_start(model.sampler.init, entry.extent(entry.sizes[0], 1).nodes);
  try {
    if (!model.open.weights) model.simplest().edges.make(entry.files[0].contents->network());
  } catch (const InputError& error) {
    throw InputError(request.options.value("network") + ": " + error.what());
  }
  const std::string title =
      shortened(escape_terminal(entry.files[0].network.filename().string()), 100);
  const Method method{model.prior.name, model.prior.name, model, 0,
                      request.options.value<bool>("use_layers")};
  return {{title, seed_of_fit(request), {std::move(entry)}, {method}, {}}, {method.name}};
}

FinishedFit fit_network(const Request& request) {
  ChosenStudy chosen = single_fit_study(request);
  return request.options.has("out") ? fit_into_store(std::move(chosen), request)
                                    : fit_without_store(chosen.study, request);
}

}  // namespace pexsbm
