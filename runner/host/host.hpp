#pragma once

// All that R and Python call. They are the hosts: the engine runs in their process, takes their
// objects for files and gives data frames for CSV files. It is their door to runner/services.
//
// Every function may take long, is safe to call from many threads, and may throw InputError,
// StorageError, OutOfTime, std::bad_alloc or std::runtime_error. Messages speak of arguments, and
// not of flags.

#include <functional>
#include <map>
#include <stdexcept>

#include "core/support/errors.hpp"
#include "experiments/readers/input.hpp"

namespace pexsbm::host {

/// The functions are called only on the thread that made the call. An exception from one stops the
/// work and passes through.
struct Host {
  std::function<void(const std::string& text)> write;  ///< Notes and progress.
  std::function<void(const std::string& text, bool is_failed_check)> warn;
  std::function<void()> check_for_interrupt;
  bool redraws = false;      ///< Whether `write` obeys a carriage return.
  const char* yes = "true";  ///< As the language spells it.
  const char* no = "false";
  bool takes_hdf5 = false;  ///< See hdf5_thread.hpp. All calls must then come from one thread.
};

/// Arguments are named as in the table of options. The object `layers` is a LayerVector, and
/// `newdata` stands for `new`. A list has an item on each line. `fresh_seed` serves `fit` and
/// `simulate` where nothing gives a seed, and is below 2^31.
struct Call {
  Host host;
  std::map<std::string, std::string> options = {};
  std::map<std::string, InputObject> objects = {};
};

using Frames = std::map<std::string, Frame>;

/// Draws with their summaries, which are made when they are first needed.
class HostedFit;
using FitHandle = std::shared_ptr<HostedFit>;

/// In memory, unless the call has `out`.
FitHandle fit(Call call);
FitHandle summarize_draws(Call call);
FitHandle open_fit(Call call);
/// From what `stored_bytes` gave, in this release or an earlier one.
FitHandle restore_fit(std::string bytes, Call call);

/// The fit's .h5 file. Empty for the draws of another sampler, which have none.
std::string stored_bytes(HostedFit& fit, Call call);
/// To the `path` of a directory or of a .h5 file.
void save_fit(HostedFit& fit, Call call);

/// No columns where the fit has no such table. The names are those of its CSV files, and:
///   nodes       node, layer, group and any mode
///   measures    a column for each
///   about       the number of chains and, for our own draws, the seed as text and the model
///   warnings    text
///   traces      what the checks look at, and lp, with the chains end to end
///   warmup      log_likelihood and lp likewise
///   draws, similarity    one column with the whole array, row after row
Frame table_of(HostedFit& fit, const std::string& name, Call call);
/// "answer", "summary" or "report", which is HTML.
std::string text_of(HostedFit& fit, const std::string& name, Call call);
/// Of the few hundred nodes to draw: `nodes` in the order of a heat map, their `edges` and
/// `similarity`, and the `outlines` of their groups.
Frames picture_of(HostedFit& fit, Call call);
/// `nodes` has the old ones and the new. `similarity` has a row of all for each new one.
Frames predict(HostedFit& fit, Call call);
/// As `simulate`, from the fit's posterior predictive.
Frames simulate_from(HostedFit& fit, Call call);
/// The rows of comparison.csv. The option `fits` has a name for each.
Frame compare(const std::vector<FitHandle>& fits, Call call);

/// The study is a file or a built-in one, or else the TOML in `study_text`.
void run_study(Call call);
/// Every CSV file of the `path`, by its stem.
Frames read_results(Call call);
/// An element that shows a page within another.
std::string embedded(const std::string& page);

/// `groups`, `implied`, `parameters` and `homophily`.
Frames describe_prior(Call call);
/// `edges`, `nodes`, the `options` that fit them, and the `seed` as text.
Frames simulate(Call call);

/// For a host whose own packages may share our igraph, which keeps its hooks in globals. `lock` is
/// called on any thread, and what it returns must keep the host's code from running while it lives.
void use_igraph_under(std::shared_ptr<void> (*lock)());

std::string version();

/// As `option_table_text`.
std::string options();

}  // namespace pexsbm::host
