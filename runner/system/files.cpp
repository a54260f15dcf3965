#include "runner/system/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>
#include <utility>

#include "core/random/hash.hpp"

namespace pexsbm {
namespace {

/// Temporary files are called .pexsbm-HOST-PID-COUNT.tmp, which no other writer can choose.
constexpr const char* temporary_prefix = ".pexsbm-";

const std::string& prefix_on_this_host() {
  static const std::string prefix = [] {
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    return fmt::format("{}{:016x}-", temporary_prefix, Hash().add(host.data()).value());
  }();
  return prefix;
}

std::string last_error() { return std::generic_category().message(errno); }

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

fs::path temporary_name_beside(const fs::path& path) {
  static std::atomic<unsigned> count = 0;
  return folder_of(path) / fmt::format("{}{}-{}.tmp", prefix_on_this_host(), ::getpid(), count++);
}

/// Makes a rename outlast a power cut. Some file systems do not allow it, which is no error.
void sync_folder(const fs::path& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  ::fsync(descriptor);
  ::close(descriptor);
}

}  // namespace

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  // Another process may remove an empty folder between the two steps.
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = temporary_name_beside(path_);
    descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ >= 0 || (errno == EEXIST && attempt < 1000)) continue;
    if (errno != ENOENT || attempt > 5) fail();
    std::error_code error;
    fs::create_directories(folder_of(path_), error);
    errno = error.value();
    if (error && errno != ENOENT && errno != EEXIST) fail();
  }
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::fail() const {
  const std::string cause = last_error();
  throw StorageError(fmt::format("cannot write {}: {}", path_.string(), cause));
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void AtomicFile::close(bool sync) {
  if (sync && ::fsync(descriptor_) != 0 && errno != EINVAL) fail();
  // NFS reports a full disk only now.
  if (::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void AtomicFile::commit(bool sync) {
  close(sync);
  if (::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  temporary_.clear();
  if (sync) sync_folder(folder_of(path_));
}

bool AtomicFile::commit_if_absent() {
  close(true);
  if (::link(temporary_.c_str(), path_.c_str()) != 0) {
    if (errno == EEXIST || fs::exists(path_)) return false;
    // The file system has no hard links.
    if (::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  }
  sync_folder(folder_of(path_));
  return true;
}

void write_file(const fs::path& path, std::string_view bytes, bool sync) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit(sync);
}

bool write_folder_if_absent(const fs::path& folder,
                            const std::map<std::string, std::string>& files) {
  fs::path temporary = temporary_name_beside(folder);
  while (fs::exists(temporary)) temporary = temporary_name_beside(folder);
  for (const auto& [name, bytes] : files) write_file(temporary / name, bytes);
  // A rename does not replace a folder that has files.
  if (::rename(temporary.c_str(), folder.c_str()) == 0) {
    sync_folder(folder_of(folder));
    return true;
  }
  const std::string cause = last_error();
  std::error_code ignored;
  fs::remove_all(temporary, ignored);
  if (fs::exists(folder)) return false;
  throw StorageError(fmt::format("cannot write {}: {}", folder.string(), cause));
}

std::optional<std::string> read_file(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0 && (errno == ENOENT || errno == ENOTDIR)) return std::nullopt;
  struct stat status {};
  ssize_t count = descriptor < 0 ? -1 : ::fstat(descriptor, &status);
  // The size is only a hint: the file may be growing.
  std::string bytes(status.st_size + 4096, '\0');
  std::size_t size = 0;
  while (count >= 0 && (count = ::read(descriptor, bytes.data() + size, bytes.size() - size)) > 0) {
    size += count;
    if (size == bytes.size()) bytes.resize(2 * size);
  }
  const std::string cause = count < 0 ? last_error() : "";
  if (descriptor >= 0) ::close(descriptor);
  if (count < 0) throw StorageError(fmt::format("cannot read {}: {}", path.string(), cause));
  bytes.resize(size);
  return bytes;
}

std::vector<fs::path> visible_entries(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(folder, missing)) {
    if (!entry.path().filename().string().starts_with('.')) entries.push_back(entry.path());
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

fs::path canonical_folder(const fs::path& path) {
  std::error_code error;
  const fs::path name = fs::weakly_canonical(fs::absolute(path), error);
  if (error) return fs::absolute(path);
  return name.has_filename() ? name : name.parent_path();
}

bool is_write_protected(const fs::path& path) {
  std::error_code ignored;
  return (fs::status(path, ignored).permissions() & fs::perms::owner_write) == fs::perms::none;
}

fs::path unused_name_beside(const fs::path& path, const std::string& ending) {
  fs::path name = path.string() + "." + ending;
  for (int number = 2; fs::exists(name); ++number)
    name = fmt::format("{}.{}.{}", path.string(), number, ending);
  return name;
}

fs::path set_aside(const fs::path& path) {
  fs::path target = unused_name_beside(path, "damaged");
  if (::rename(path.c_str(), target.c_str()) != 0 && errno != ENOENT) {
    throw StorageError(fmt::format("cannot set {} aside: {}", path.string(), last_error()));
  }
  return target;
}

void remove_abandoned_files(const fs::path& directory) {
  std::error_code error;
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(directory, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with(temporary_prefix) || !name.ends_with(".tmp")) continue;
    entry.disable_recursion_pending();
    const auto written = entry->last_write_time(ignored);
    bool abandoned =
        !ignored && fs::file_time_type::clock::now() - written > std::chrono::hours(24);
    if (name.starts_with(prefix_on_this_host())) {
      const auto writer =
          static_cast<pid_t>(std::strtol(name.c_str() + prefix_on_this_host().size(), nullptr, 10));
      abandoned = abandoned || (writer > 0 && ::kill(writer, 0) != 0 && errno == ESRCH);
    }
    if (abandoned) fs::remove_all(entry->path(), ignored);
  }
}

TemporaryDirectory::TemporaryDirectory() {
  std::string name = fs::absolute(fs::temp_directory_path()) / "pexsbm-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr)
    throw StorageError("cannot create " + name + ": " + last_error());
  path_ = name;
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace pexsbm
