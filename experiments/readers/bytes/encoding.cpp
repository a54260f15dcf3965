#include "experiments/readers/bytes/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/text/unicode.hpp"

namespace pexsbm::reading {
namespace {

int line_at_offset(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::count(text.begin(), text.begin() + offset, '\n'));
}

std::string convert_to_utf8(std::string& bytes, const char* encoding, const Source& source) {
  std::string text(3 * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    source.refuse(0, "this system cannot convert {}; save the file as UTF-8", encoding);
  }
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) {
    source.refuse(line_at_offset(text, text.size()),
                  "the encoding is neither UTF-8 nor valid {}; save the file as UTF-8", encoding);
  }
  return text;
}

/// Without a mark, UTF-16 shows by the zero byte beside each ASCII letter.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 512);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 16) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] <= sample / 16) return "UTF-16BE";
  return nullptr;
}

void decode_single_bytes(std::string& bytes, Source& source) {
  std::size_t first_invalid = bytes.npos;
  std::size_t valid = 0;
  std::size_t invalid = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if ((bytes[i] & 0x80) == 0) continue;
    std::string_view rest = std::string_view(bytes).substr(i);
    if (const Character letter = take_character(rest); letter.valid) {
      ++valid;
      i += letter.bytes.size() - 1;
    } else if (invalid++ == 0) {
      first_invalid = i;
    }
  }
  if (invalid == 0) return;
  if (valid > 0) {
    source.refuse(line_at_offset(bytes, first_invalid),
                  "the file mixes UTF-8 with another encoding; save all of it as UTF-8");
  }
  bytes = convert_to_utf8(bytes, "WINDOWS-1252", source);
  source.notes.emplace_back("decoded as Windows-1252");
}

void normalise_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == text.npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::string decode(std::string bytes, Source& source) {
  if (const char* encoding = wide_encoding(bytes)) {
    bytes = convert_to_utf8(bytes, encoding, source);
  } else {
    decode_single_bytes(bytes, source);
  }
  if (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  normalise_line_ends(bytes);
  if (const std::size_t zero = bytes.find('\0'); zero != bytes.npos) {
    source.refuse(line_at_offset(bytes, zero), "a NUL byte: the file is binary or damaged");
  }
  return bytes;
}

}  // namespace pexsbm::reading
