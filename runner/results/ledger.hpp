#pragma once

#include <map>

#include "runner/results/loaded_fit.hpp"
#include "runner/store/fit_files.hpp"
#include "runner/store/run_directory.hpp"

namespace pexsbm {

struct FitOutcome {
  FitState state = FitState::missing;
  bool has_measures = false;
  Measures measures = {};
  double sampling_seconds = 0;
  double summary_seconds = 0;

  static FitOutcome of(const FitHeader& header) {
    return {FitState::done, true, header.measures, header.sampling_seconds, header.summary_seconds};
  }
};

/// A study's fits and what has become of each. It holds no draws, so it stays small.
struct Ledger {
  Ledger(RunDirectory where, Study what);

  RunDirectory directory;
  Study study;
  std::vector<PlannedFit> fits;
  std::vector<FitOutcome> outcomes;
  std::map<int, fs::path> found_elsewhere;  ///< Files that do not lie where the plan puts them.
  /// Kept by whoever summarises a study's only fit, whose outputs need more than its measures.
  std::shared_ptr<SummarisedFit> only_fit;

  FitFiles files(int index) const;
  std::vector<int> all() const;
  int count(FitState state) const;
  /// "scenario1, 80 nodes, replicate 3, hdp"
  std::string label(int index) const;

  /// Checks the files of these fits, unless their measures are known.
  void inspect(const std::vector<int>& indices, bool with_measures, int threads);
  /// Computes the measures of every finished fit again, from its draws.
  void summarise_again(int threads);
};

/// The stored study, with every fit found under the directory that it does not plan, as after
/// copying results together or losing study.toml. Files too damaged to place go in `unplaced`.
Ledger open_ledger(const RunDirectory& directory, std::vector<fs::path>& unplaced);

/// The same, for a directory that others may have added to meanwhile, keeping the measures known.
Ledger reopened(Ledger ledger);

/// The command line that finishes the directory's study.
std::string finishing_command(const RunDirectory& directory);

}  // namespace pexsbm
