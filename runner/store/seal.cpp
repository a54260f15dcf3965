#include "runner/store/seal.hpp"

#include <libdeflate.h>

#include <array>
#include <cstring>

#include "core/model/errors.hpp"

namespace pexsbm {
namespace {

constexpr std::array<char, 8> seal_mark{'p', 'e', 'x', 's', 'b', 'm', '\r', '\n'};

struct SealBytes {
  std::array<char, 8> mark;
  std::uint64_t identity;
  std::uint64_t length;
  std::int32_t version;
  std::uint32_t checksum;
};
static_assert(sizeof(SealBytes) == 32);

std::uint32_t checksum_of(std::string_view sealed) {
  return libdeflate_crc32(0, sealed.data(), sealed.size() - sizeof(SealBytes::checksum));
}

}  // namespace

void append_seal(std::string& bytes, std::uint64_t identity) {
  SealBytes seal{seal_mark, identity, bytes.size(), format_version, 0};
  bytes.append(reinterpret_cast<const char*>(&seal), sizeof seal);
  seal.checksum = checksum_of(bytes);
  std::memcpy(bytes.data() + seal.length, &seal, sizeof seal);
}

Seal check_seal(std::string_view bytes) {
  SealBytes seal{};
  if (bytes.size() < sizeof seal) return {};
  const std::size_t length = bytes.size() - sizeof seal;
  std::memcpy(&seal, bytes.data() + length, sizeof seal);
  if (seal.mark != seal_mark || seal.length != length || seal.checksum != checksum_of(bytes))
    return {};
  return {true, seal.version, seal.identity};
}

std::string_view without_seal(std::string_view bytes) {
  return bytes.substr(0, bytes.size() - sizeof(SealBytes));
}

void refuse_newer_format(const std::string& file, int version) {
  throw InputError(file + " has format version " + std::to_string(version) +
                   ", which is newer than this pexsbm's " + std::to_string(format_version) +
                   "; it was left alone. Upgrade pexsbm to read it");
}

}  // namespace pexsbm
