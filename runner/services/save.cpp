// A fit to and from the store.

#include "core/random/hash.hpp"
#include "runner/outputs/study_outputs.hpp"
#include "runner/schedule/scheduler.hpp"
#include "runner/services/services.hpp"

namespace pexsbm {
namespace {

/// Saving a fit again is no fault, but nothing else is ever replaced.
bool holds_same_fit(const fs::path& path, const FitRecord& record) {
  const std::optional<StoredFile> file = StoredFile::read(path);
  if (!file || !file->intact) return false;
  const FitHeader header = file->outline().header;
  return header.key == record.header.key && header.settings == record.header.settings &&
         header.fingerprint == record.header.fingerprint &&
         header.history.rounds.size() == record.header.history.rounds.size();
}

void save_file(const fs::path& path, const FitRecord& record) {
  if (!holds_same_fit(path, record) && !StoredFile::of(path, record).write_if_absent())
    throw InputError(path.string() + " exists and would be overwritten; choose another path");
}

}  // namespace

FitRecord load_fit(const fs::path& given) {
  const bool is_file = fs::is_regular_file(given) && given.extension() == ".h5";
  const std::vector<fs::path> files =
      is_file ? std::vector{given} : RunDirectory(given).fit_files();
  if (files.empty()) throw InputError(given.string() + " holds no finished fit");
  if (files.size() > 1) {
    throw InputError(fmt::format("{} holds {} fits; name one's file, such as {}", given.string(),
                                 files.size(), files.front().string()));
  }
  return StoredFile::read_intact(files.front()).record();
}

Fit unpack_with_current_summary(FitRecord& record, const Request& request) {
  const FitSettings settings = fit_settings(record.header);
  if (record.summary.version == summary_version) return {record.draws, settings};
  SummarisedFit summarised =
      summarise_with_progress(record.draws, settings, request.output().threads, request.console);
  record.summary = stored_summary(summarised);
  return std::move(summarised.fit);
}

std::string fingerprint_of_fit(const FitHeader& header) {
  const StreamKey& key = header.key;
  Hash fit;
  fit.add(key.seed)
      .add(key.data)
      .add(key.replicate)
      .add(header.settings)
      .add(header.fingerprint)
      .add(header.release);
  return std::to_string(fit.value());
}

void save_fit_file(const Request& request, const FitRecord& record) {
  save_file(request.options.value("path"), record);
}

void save_fit_directory(const Request& request, const FitRecord& record,
                        const std::optional<SummarisedFit>& summarised) {
  const RunDirectory directory(request.options.value("path"));
  const fs::path path = directory.fit_file(record.header);
  const bool is_saved = holds_same_fit(path, record) && directory.fit_files().size() == 1;
  if (directory.holds_study() && !is_saved)
    throw InputError(directory.root().string() + " holds other results; choose another path");
  check_output_directory(directory.root(), {}, [&] { return is_saved; });
  if (!is_saved) save_file(path, record);
  const OutputOptions options = request.output();
  std::vector<fs::path> unplaced;
  Ledger ledger = open_ledger(directory, unplaced, options.threads);
  ledger.inspect(ledger.all(), /*with_measures=*/true, options.threads);
  Console silent(/*quiet=*/true, /*redraws=*/false, as_flag, [](Tone, const std::string&) {});
  write_outputs(ledger, summarised, options, silent);
}

}  // namespace pexsbm
