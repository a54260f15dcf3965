#pragma once

#include "runner/plan/plan.hpp"
#include "runner/store/checkpoint.hpp"
#include "runner/store/stored_file.hpp"
#include "runner/system/console.hpp"
#include "runner/system/files.hpp"

namespace pexsbm {

enum class FitState { missing, partial, failed, damaged, done };

inline constexpr std::array<std::pair<FitState, const char*>, 5> fit_state_names{
    {{FitState::done, "done"},
     {FitState::partial, "partial"},
     {FitState::failed, "failed"},
     {FitState::damaged, "damaged"},
     {FitState::missing, "missing"}}};

struct FitOutcome {
  FitState state = FitState::missing;
  bool has_draws = false;     ///< Its file is there and intact, with or without a summary.
  bool is_current = false;    ///< It is done, and this release made its summary.
  bool has_measures = false;  ///< This release made its summary, and what follows has been read.
  Measures measures = {};
  double sampling_seconds = 0;
  double summary_seconds = 0;
  /// The rounds so far and the next, if the fit runs in rounds and has not passed its checks. Its
  /// checkpoints are then kept, so that a larger effort can continue from them.
  Rounds open_rounds = {};
  bool goes_on = false;       ///< The effort allows that next round.
  std::string problem = {};   ///< The checks that its last round failed, where that is known.
  std::string release = {};   ///< Known with the measures.
  bool needs_choice = false;  ///< Its pilot fits must run before its chains can.

  /// Done, but with the summary of another release.
  bool is_stale() const { return state == FitState::done && !is_current; }
  bool is_final() const { return is_current && open_rounds.empty(); }
  bool needs_sampling() const { return !has_draws || goes_on; }
};

FitHeader header_of(const Study& study, const PlannedFit& fit, const FitDraws& draws);

/// The number under which a pilot fit's chain is saved.
constexpr int pilot_chain(int number) { return -1 - number; }

/// The files of one fit: its draws, its choice of model, its checkpoints and its record of failure.
class FitFiles {
 public:
  FitFiles(fs::path path, const Study& study, const PlannedFit& fit)
      : study_(study), fit_(fit), path_(std::move(path)) {}

  const fs::path& path() const { return path_; }
  fs::path failure_file() const { return sibling(".failed"); }

  /// Reads the whole file to check it. Throws InputError for a file of an unreadable format, or of
  /// other settings or programs.
  FitOutcome inspect(bool with_measures) const;
  /// The outcome of a record whose summary is current.
  FitOutcome outcome_of(const FitRecord& record) const;
  void save_failure(const std::string& text) const { write_file(failure_file(), text); }
  /// Saves the messages of a user's program that succeeded.
  void save_log(const std::string& text) const { write_file(sibling(".log"), text, false); }
  void remove_failure() const;
  /// Removes the record of failure, the checkpoints and the files of rounds and of the choice.
  void remove_leftovers() const;

  void save_checkpoint(int chain, const Checkpoint& checkpoint) const;
  /// Sets a damaged one aside, with a warning.
  std::optional<Checkpoint> load_checkpoint(int chain, Console& console) const;

  /// The rounds that the checkpoints belong to, the last being under way.
  void save_rounds(const Rounds& rounds) const;

  /// It replaces the checkpoints of the pilot fits.
  void save_choice(const ModelChoice& choice) const;
  /// From that, or else from the fit's file. Empty if it has yet to be made, or was damaged.
  ModelChoice load_choice() const;

 private:
  const Method& method() const { return study_.methods[fit_.method]; }
  fs::path sibling(const std::string& ending) const;
  fs::path checkpoint_file(int chain) const;
  fs::path rounds_file() const { return sibling(".rounds"); }
  fs::path choice_file() const { return sibling(".choice"); }
  void save_text(const fs::path& path, const std::string& text) const;
  /// Empty unless it is intact, and this fit's.
  std::optional<std::string> load_text(const fs::path& path) const;
  void remove_pilots() const;
  FitOutcome outcome_without_draws() const;
  /// Empty in the first round, and if the file is damaged: the rounds then run again.
  Rounds load_rounds() const;
  int first_chains() const;
  std::string difference_from(const FitHeader& header) const;
  void refuse_other_programs(const StoredFile& file) const;
  bool has_network_of(const FitHeader& header) const;

  const Study& study_;
  PlannedFit fit_;
  fs::path path_;
};

}  // namespace pexsbm
