#include "runner/store/stored_file.hpp"

#include <fmt/format.h>

#include "core/model/errors.hpp"
#include "runner/store/fit_file.hpp"
#include "runner/store/hdf5_thread.hpp"
#include "runner/store/probe.hpp"
#include "runner/store/seal.hpp"
#include "runner/store/verify_fit.hpp"

namespace pexsbm {
namespace {

/// HDF5 cannot change every file that other programs write, and leaves some spoilt. Those are
/// written afresh.
std::string foreign_file_with_summary(const StoredFile& file, const FitRecord& record) {
  try {
    std::string bytes = with_summary(file.bytes, record, file.format);
    if (verified_fit(bytes, format_version, file.path.string())) return bytes;
  } catch (const std::runtime_error&) {
    return encode_fit(record);
  }
  return encode_fit(record);
}

/// HDF5 sets a flag in the superblock for as long as a program has the file open for writing, and
/// cuts off the seal only on closing it.
Seal seal_of_closed(std::string& bytes) {
  constexpr std::size_t open_for_writing = 20;
  const Seal seal = check_seal(bytes);
  if (seal.state != Seal::State::broken || bytes[open_for_writing] != 1) return seal;
  bytes[open_for_writing] = 0;
  return check_seal(bytes);
}

StoredFile unsealed_file(const fs::path& path, std::string bytes, const Seal& seal) {
  if (crashes_hdf5(bytes)) return {path};
  // A later format may be sealed in another way, and must not be taken for damage.
  const int format = declared_version(bytes).value_or(0);
  refuse_newer_format(path.string(), format);
  if (seal.state == Seal::State::broken || format < 1) return {path};
  const std::optional<FitRecord> record = verified_fit(bytes, format, path.string());
  if (!record) return {path};
  return {path,
          true,
          false,
          format,
          record->summary.version,
          record->header.identity,
          std::move(bytes)};
}

}  // namespace

std::optional<StoredFile> StoredFile::read(const fs::path& path) {
  auto bytes = read_file(path);
  if (!bytes) return std::nullopt;
  return parse(path, std::move(*bytes));
}

StoredFile StoredFile::parse(const fs::path& path, std::string bytes) {
  const Seal seal = seal_of_closed(bytes);
  if (seal.state != Seal::State::intact)
    return hdf5::on_its_thread([&] { return unsealed_file(path, std::move(bytes), seal); });
  refuse_newer_format(path.string(), seal.format);
  bytes.resize(seal.content_size);
  return {path, true, true, seal.format, seal.summary_version, seal.identity, std::move(bytes)};
}

StoredFile StoredFile::read_intact(const fs::path& path) {
  std::optional<StoredFile> file = read(path);
  if (file && file->intact) return std::move(*file);
  throw InputError(
      fmt::format("{} is {}; run the fit again", path.string(), file ? "damaged" : "missing"));
}

StoredFile StoredFile::of(const fs::path& path, const FitRecord& record) {
  return {path,
          true,
          true,
          format_version,
          record.summary.version,
          record.header.identity,
          hdf5::on_its_thread([&] { return encode_fit(record); })};
}

std::string StoredFile::seal() const { return seal_for(bytes, identity, summary_version); }

FitRecord StoredFile::outline() const {
  return hdf5::on_its_thread([&] { return decode_outline(bytes, path.string()); });
}

FitRecord StoredFile::record() const {
  FitRecord record = hdf5::on_its_thread([&] { return decode_fit(bytes, path.string()); });
  // Format 1 has it in the seal only.
  record.header.identity = identity;
  return record;
}

void StoredFile::set_summary(const FitRecord& record) {
  bytes = hdf5::on_its_thread([&] {
    return sealed ? with_summary(std::move(bytes), record, format)
                  : foreign_file_with_summary(*this, record);
  });
  format = format_version;
  summary_version = record.summary.version;
  identity = record.header.identity;
}

bool StoredFile::write(bool may_replace) const {
  AtomicFile file(path);
  file.write(bytes);
  file.write(seal());
  if (!may_replace) return file.commit_if_absent();
  file.commit();
  return true;
}

}  // namespace pexsbm
