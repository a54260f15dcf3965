#pragma once

// Every stored file ends in 32 bytes that HDF5 ignores: a mark, the fit's identity, the length,
// the format version and a CRC-32 of everything before. So damage anywhere is found before HDF5
// parses a byte, and `status` need not open HDF5 at all.

#include <cstdint>
#include <string>
#include <string_view>

namespace pexsbm {

inline constexpr int format_version = 1;

struct Seal {
  bool intact = false;
  int version = 0;
  std::uint64_t identity = 0;
};

void append_seal(std::string& bytes, std::uint64_t identity);
Seal check_seal(std::string_view bytes);
/// Needs an intact seal.
std::string_view without_seal(std::string_view bytes);

/// Throws InputError.
[[noreturn]] void refuse_newer_format(const std::string& file, int version);

}  // namespace pexsbm
