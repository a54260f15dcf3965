#include "runner/store/fit_files.hpp"

#include <fmt/format.h>

#include "core/model/errors.hpp"
#include "experiments/study/write_study.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/seal.hpp"

namespace pexsbm {
namespace {

void write_sealed(const fs::path& path, std::string bytes, std::uint64_t identity) {
  append_seal(bytes, identity);
  write_file(path, bytes);
}

}  // namespace

std::optional<SealedFile> read_sealed(const fs::path& path) {
  auto bytes = read_file(path);
  if (!bytes) return std::nullopt;
  const Seal seal = check_seal(*bytes);
  // A later format may be sealed in another way, and must not be taken for damage.
  const int version = seal.intact ? seal.version : declared_version(*bytes).value_or(0);
  if (version > format_version) refuse_newer_format(path.string(), version);
  bytes->resize(seal.intact ? without_seal(*bytes).size() : 0);
  return SealedFile{seal.intact, seal.identity, std::move(*bytes)};
}

FitRecord load_fit(const fs::path& path) {
  const auto file = read_sealed(path);
  if (!file || !file->intact) {
    throw InputError(
        fmt::format("{} is {}; run the fit again", path.string(), file ? "damaged" : "missing"));
  }
  return decode_fit(file->bytes, path.string());
}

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
  const Instance instance =
      make_instance(study_.data[fit_.data], study_.seed, fit_.size, fit_.replicate);
  return header.fingerprint == fingerprint_of(instance) ? "" : "it was fitted to another network";
}

FitState FitFiles::inspect(FitHeader* header) const {
  const auto file = read_sealed(path_);
  if (!file) {
    if (fs::exists(failure_file())) return FitState::failed;
    for (int chain = 0; chain < chains(); ++chain) {
      if (fs::exists(checkpoint_file(chain))) return FitState::partial;
    }
    return FitState::missing;
  }
  if (!file->intact) return FitState::damaged;
  if (header != nullptr) *header = decode_header(file->bytes, path_.string());
  // The identity is only a shortcut: a release with more settings hashes the same fit differently.
  if (file->identity != fit_.identity) {
    const std::string difference = difference_from(decode_header(file->bytes, path_.string()));
    if (!difference.empty()) {
      throw InputError(fmt::format("{} belongs to a different study: {}. Nothing was changed",
                                   path_.string(), difference));
    }
  }
  return FitState::done;
}

void FitFiles::save(const FitRecord& record) const {
  write_sealed(path_, encode_fit(record), fit_.identity);
  remove_leftovers();
}

void FitFiles::save_failure(const std::string& text) const { write_file(failure_file(), text); }

void FitFiles::remove_leftovers() const {
  std::error_code ignored;
  fs::remove(failure_file(), ignored);
  for (int chain = 0; chain < chains(); ++chain) fs::remove(checkpoint_file(chain), ignored);
}

void FitFiles::save_checkpoint(int chain, const Checkpoint& checkpoint) const {
  write_sealed(checkpoint_file(chain), encode_checkpoint(checkpoint), fit_.identity + chain);
}

std::optional<Checkpoint> FitFiles::load_checkpoint(int chain, Console& console) const {
  const fs::path path = checkpoint_file(chain);
  const auto file = read_sealed(path);
  if (!file) return std::nullopt;
  if (file->intact && file->identity == fit_.identity + chain)
    return decode_checkpoint(file->bytes);
  console.warn(fmt::format("{} is {}; it was set aside as {}, and its chain starts again",
                           path.string(), file->intact ? "from another fit" : "damaged",
                           set_aside(path).filename().string()));
  return std::nullopt;
}

}  // namespace pexsbm
