#pragma once

#include "runner/plan/plan.hpp"
#include "runner/store/checkpoint.hpp"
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

/// A stored file's bytes without their seal.
struct SealedFile {
  bool intact = false;
  std::uint64_t identity = 0;
  std::string bytes;
};

/// Empty if there is no such file. Throws InputError for one of a newer format.
std::optional<SealedFile> read_sealed(const fs::path& path);

/// The files of one fit: its draws, its checkpoints and its record of failure.
class FitFiles {
 public:
  FitFiles(fs::path path, const Study& study, const PlannedFit& fit);

  const fs::path& path() const { return path_; }
  fs::path failure_file() const { return sibling(".failed"); }

  /// Reads the whole file to check it, and gives its header if asked. Throws InputError for a file
  /// of a newer format or of other settings.
  FitState inspect(FitHeader* header = nullptr) const;
  /// Also removes what is no longer needed.
  void save(const FitRecord& record) const;
  void save_failure(const std::string& text) const;
  /// What a user's program said although it succeeded.
  void save_log(const std::string& text) const { write_file(sibling(".log"), text, false); }
  void remove_leftovers() const;

  void save_checkpoint(int chain, const Checkpoint& checkpoint) const;
  /// Sets a damaged one aside, with a warning.
  std::optional<Checkpoint> load_checkpoint(int chain, Console& console) const;

 private:
  fs::path sibling(const std::string& ending) const;
  fs::path checkpoint_file(int chain) const;
  int chains() const;
  std::string difference_from(const FitHeader& header) const;

  const Study& study_;
  PlannedFit fit_;
  fs::path path_;
};

/// Throws InputError if the file is missing, damaged or of a newer format.
FitRecord load_fit(const fs::path& path);

}  // namespace pexsbm
