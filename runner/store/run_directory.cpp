#include "runner/store/run_directory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/text/escape.hpp"
#include "core/model/registry.hpp"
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

bool has_results(const fs::path& directory, const std::string& method) {
  const std::vector<fs::path> files = RunDirectory(directory).fit_files();
  return std::any_of(files.begin(), files.end(), [&](const fs::path& file) {
    return file.parent_path().filename() == safe_file_name(method);
  });
}

/// A user's program that has never given a result may be corrected or dropped.
Study without_fruitless_commands(Study stored, const Study& wanted, const fs::path& directory) {
  std::vector<std::string> kept;
  for (const Method& method : stored.methods) {
    const Method* now = entry_named(wanted.methods, method.name);
    const bool changed = now == nullptr || defining_settings(*now) != defining_settings(method);
    if (changed && std::holds_alternative<CommandMethod>(method.what) &&
        !has_results(directory, method.name))
      continue;
    kept.push_back(method.name);
  }
  return with_only(std::move(stored), kept);
}

}  // namespace

void check_output_directory(const fs::path& directory, const std::vector<std::string>& more_names,
                            const std::function<bool()>& is_ours) {
  std::error_code ignored;
  fs::path nearest = fs::absolute(directory);
  while (!fs::exists(nearest, ignored) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!fs::is_directory(nearest)) throw InputError(nearest.string() + " is not a directory");
  std::vector<std::string> names{"replicates.csv",   "summary.csv",       "differences.csv",
                                 "waic_ranking.csv", "timings.csv",       "partition.csv",
                                 "similarity.csv",   "credible_ball.csv", "details.csv",
                                 "tables.md",        "tables.tex",        "report.html"};
  names.insert(names.end(), more_names.begin(), more_names.end());
  for (const auto& figure : fs::directory_iterator(directory / "figures", ignored)) {
    if (figure.path().extension() == ".svg") names.push_back("figures" / figure.path().filename());
  }
  for (const std::string& name : names) {
    // Asked in this order because another shard may be starting here: it writes its study first.
    if (!fs::exists(directory / name) || is_ours()) continue;
    throw InputError(
        fmt::format("{} already has a {}, which could be overwritten; choose another --out",
                    directory.string(), name));
  }
}

std::vector<std::string> RunDirectory::edited_programs(const Study& wanted) const {
  std::vector<std::string> names;
  const auto is_command = [](const Method& method) {
    return std::holds_alternative<CommandMethod>(method.what);
  };
  if (std::none_of(wanted.methods.begin(), wanted.methods.end(), is_command)) return names;
  const Study stored = stored_study().value_or(Study{});
  for (const Method& method : stored.methods) {
    const Method* now = entry_named(wanted.methods, method.name);
    if (now != nullptr && is_command(*now) && is_command(method) &&
        std::get<CommandMethod>(now->what).fingerprint !=
            std::get<CommandMethod>(method.what).fingerprint &&
        has_results(root_, method.name)) {
      names.push_back(method.name);
    }
  }
  return names;
}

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
  std::optional<Study> stored = stored_study();
  if (!stored) {
    check_output_directory(root_, {}, [&] { return holds_study(); });
    return with_only(wanted, methods);
  }
  stored = without_fruitless_commands(std::move(*stored), wanted, root_);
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
