#include "runner/store/run_directory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/text/escape.hpp"
#include "core/model/errors.hpp"
#include "experiments/study/combine_studies.hpp"
#include "experiments/study/load_study.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/store/seal.hpp"

namespace pexsbm {
namespace {

constexpr std::string_view study_mark = "# Written by pexsbm, format ";

std::string stored_text(const Study& study) {
  return fmt::format("{}{}. To change the study, edit a copy.\n{}", study_mark, format_version,
                     to_toml(study));
}

/// Throws InputError if a new study would overwrite somebody's files.
void check_unused(const RunDirectory& directory) {
  if (fs::exists(directory.root()) && !fs::is_directory(directory.root())) {
    throw InputError(directory.root().string() + " is not a directory");
  }
  for (const char* name :
       {"replicates.csv", "summary.csv", "differences.csv", "timings.csv", "partition.csv",
        "similarity.csv", "tables.md", "tables.tex", "report.html"}) {
    // Tested in this order because another shard may be starting here: it writes its study first.
    if (!fs::exists(directory.root() / name) || directory.holds_study()) continue;
    throw InputError(
        fmt::format("{} has a {} but no study, and it would be overwritten; choose another --out",
                    directory.root().string(), name));
  }
}

}  // namespace

fs::path RunDirectory::fit_file(const Study& study, const PlannedFit& fit) const {
  return fits_folder() / safe_file_name(study.data[fit.data].name) / std::to_string(fit.size) /
         safe_file_name(study.methods[fit.method].name) / fmt::format("{:03}.h5", fit.replicate);
}

std::vector<fs::path> RunDirectory::fit_files() const {
  std::vector<fs::path> files;
  if (!fs::is_directory(fits_folder())) return files;
  for (const auto& entry : fs::recursive_directory_iterator(fits_folder())) {
    // macOS leaves ._NAME beside each file that it copies.
    const bool hidden = entry.path().filename().string().starts_with('.');
    if (entry.path().extension() == ".h5" && !hidden) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::optional<Study> RunDirectory::stored_study() const {
  const auto text = read_file(study_file());
  if (!text) return std::nullopt;
  if (!text->starts_with(study_mark)) {
    throw InputError(
        study_file().string() +
        " was not written by pexsbm, and results need that name; choose another directory");
  }
  const int version = std::atoi(text->c_str() + study_mark.size());
  if (version > format_version) refuse_newer_format(study_file().string(), version);
  StudyOptions options;
  options.read_files = false;
  Remarks ignored;
  return parse_study(*text, study_file().string(), fs::absolute(root_), options, ignored);
}

Study RunDirectory::merged_with(const Study& wanted,
                                const std::vector<std::string>& methods) const {
  const std::optional<Study> stored = stored_study();
  if (!stored) {
    check_unused(*this);
    return with_only(wanted, methods);
  }
  const std::string conflict = conflict_between(*stored, wanted);
  if (!conflict.empty()) {
    throw InputError(
        fmt::format("{} holds a different study: {}. Nothing was changed; choose another --out",
                    root_.string(), conflict));
  }
  return extended(*stored, wanted, methods);
}

Study RunDirectory::claim(const Study& wanted, const std::vector<std::string>& methods) const {
  // Each round reads what is there, so a write that another process overtook is made again.
  for (int round = 0;; ++round) {
    const auto before = read_file(study_file());
    Study merged = merged_with(wanted, methods);
    const std::string text = stored_text(merged);
    // Processes that differ only in their paths or time limits would take turns for ever.
    if (before == text || round == 5) return merged;
    AtomicFile file(study_file());
    file.write(text);
    if (before) {
      file.commit();
    } else {
      file.commit_if_absent();
    }
  }
}

}  // namespace pexsbm
