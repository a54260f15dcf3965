#include "runner/store/fit_files.hpp"

#include <fmt/format.h>

#include "core/model/errors.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/store/seal.hpp"

namespace pexsbm {

FitFiles::FitFiles(fs::path path, const Study& study, const PlannedFit& fit)
    : study_(study), fit_(fit), path_(std::move(path)) {}

fs::path FitFiles::sibling(const std::string& ending) const {
  return fs::path(path_).replace_extension(ending);
}

fs::path FitFiles::checkpoint_file(int chain) const {
  return sibling(fmt::format(".chain{}.checkpoint", chain));
}

int FitFiles::chains() const {
  const ModelMethod* model = study_.methods[fit_.method].model();
  return model != nullptr ? model->sampler.chains : 0;
}

std::string FitFiles::difference_from(const FitHeader& header) const {
  if (header.key.seed != study_.seed)
    return fmt::format("seed is {} there and {} here", header.key.seed, study_.seed);
  std::string difference = first_difference(defining_settings(header.method),
                                            defining_settings(study_.methods[fit_.method]));
  if (!difference.empty()) return difference;
  if (header.key != key_of(study_, fit_)) return "it is the fit of another network or replicate";
  return has_network_of(header) ? "" : "it was fitted to another network";
}

bool FitFiles::has_network_of(const FitHeader& header) const {
  const DataEntry& entry = study_.data[fit_.data];
  if (const NetworkFile* file =
          entry.files.empty() ? nullptr : entry.file_of(fit_.size, fit_.replicate)) {
    // A stored study must open without its input files.
    if (entry.holdout == 0 && !entry.permute_layers) return header.fingerprint == file->fingerprint;
    if (!file->contents && !fs::exists(file->network)) return true;
  }
  return header.fingerprint ==
         fingerprint_of(make_instance(entry, study_.seed, fit_.size, fit_.replicate));
}

FitOutcome FitFiles::inspect(bool with_measures) const {
  const auto file = StoredFile::read(path_);
  if (!file) {
    if (fs::exists(failure_file())) return {FitState::failed};
    for (int chain = 0; chain < chains(); ++chain) {
      if (fs::exists(checkpoint_file(chain))) return {FitState::partial};
    }
    return {FitState::missing};
  }
  if (!file->intact) return {FitState::damaged};
  // The identity is only a shortcut: a release with more settings hashes the same fit differently.
  if (file->identity != fit_.identity) {
    const std::string difference = difference_from(file->outline().header);
    if (!difference.empty()) {
      throw InputError(fmt::format("{} belongs to a different study: {}. Nothing was changed",
                                   path_.string(), difference));
    }
  }
  if (file->summary_version == summary_version) {
    return with_measures ? FitOutcome::of(file->outline()) : FitOutcome{FitState::done, true, true};
  }
  if (fs::exists(failure_file())) return {FitState::failed, true};
  return {file->summary_version == 0 ? FitState::partial : FitState::done, true};
}

void FitFiles::save_failure(const std::string& text) const { write_file(failure_file(), text); }

void FitFiles::remove_leftovers() const {
  std::error_code ignored;
  fs::remove(failure_file(), ignored);
  for (int chain = 0; chain < chains(); ++chain) fs::remove(checkpoint_file(chain), ignored);
}

void FitFiles::save_checkpoint(int chain, const Checkpoint& checkpoint) const {
  const std::string bytes = encode_checkpoint(checkpoint);
  write_file(checkpoint_file(chain), bytes + seal_for(bytes, fit_.identity + chain));
}

std::optional<Checkpoint> FitFiles::load_checkpoint(int chain, Console& console) const {
  const fs::path path = checkpoint_file(chain);
  const auto bytes = read_file(path);
  if (!bytes) return std::nullopt;
  const Seal seal = check_seal(*bytes);
  const bool intact = seal.state == Seal::State::intact;
  refuse_newer_format(path.string(), seal.format);
  if (intact && seal.identity == fit_.identity + chain)
    return decode_checkpoint(std::string_view(*bytes).substr(0, seal.content_size), seal.format);
  console.warn(fmt::format("{} is {}; it was set aside as {}, and its chain starts again",
                           path.string(), intact ? "from another fit" : "damaged",
                           set_aside(path).filename().string()));
  return std::nullopt;
}

}  // namespace pexsbm
