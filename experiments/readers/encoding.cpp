#include "experiments/readers/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace pexsbm::reading {
namespace {

struct Accent {
  char16_t mark;
  std::string_view plain;
  std::u16string_view accented;
};

constexpr std::array<Accent, 14> latin_accents{{
    {0x300, "AEINOUaeinou", u"ÀÈÌǸÒÙàèìǹòù"},
    {0x301, "ACEGILNORSUYZacegilnorsuyz", u"ÁĆÉǴÍĹŃÓŔŚÚÝŹáćéǵíĺńóŕśúýź"},
    {0x302, "ACEGHIJOSUWYaceghijosuwy", u"ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
    {0x303, "AINOUainou", u"ÃĨÑÕŨãĩñõũ"},
    {0x304, "AEIOUYaeiouy", u"ĀĒĪŌŪȲāēīōūȳ"},
    {0x306, "AEGIOUaegiou", u"ĂĔĞĬŎŬăĕğĭŏŭ"},
    {0x307, "ACEGIOZacegoz", u"ȦĊĖĠİȮŻȧċėġȯż"},
    {0x308, "AEIOUYaeiouy", u"ÄËÏÖÜŸäëïöüÿ"},
    {0x30a, "AUau", u"ÅŮåů"},
    {0x30b, "OUou", u"ŐŰőű"},
    {0x30c, "ACDEGHIKLNORSTUZacdeghijklnorstuz", u"ǍČĎĚǦȞǏǨĽŇǑŘŠŤǓŽǎčďěǧȟǐǰǩľňǒřšťǔž"},
    {0x326, "STst", u"ȘȚșț"},
    {0x327, "CEGKLNRSTcegklnrst", u"ÇȨĢĶĻŅŖŞŢçȩģķļņŗşţ"},
    {0x328, "AEIOUaeiou", u"ĄĘĮǪŲąęįǫų"},
}};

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

/// The length of the multi-byte letter that starts `text`, or 0 if that is not UTF-8.
std::size_t utf8_letter_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6U | (text[i] & 0x3fU);
  }
  const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
  return code < least || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : length;
}

void decode_single_bytes(std::string& bytes, Source& source) {
  std::size_t first_invalid = bytes.npos;
  std::size_t valid = 0;
  std::size_t invalid = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if ((bytes[i] & 0x80) == 0) continue;
    if (const std::size_t length = utf8_letter_length(std::string_view(bytes).substr(i))) {
      ++valid;
      i += length - 1;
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

void append_utf8(std::string& text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> leads{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(leads[more] | code >> (6 * more));
  for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3fU));
}

std::string compose_accents(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i + 2 < text.size() && text[i + 1] == '\xcc') {
      const unsigned mark = 0x300U | (text[i + 2] & 0x3fU);
      const auto* accent = std::find_if(latin_accents.begin(), latin_accents.end(),
                                        [&](const Accent& known) { return known.mark == mark; });
      const auto at = accent == latin_accents.end() ? text.npos : accent->plain.find(text[i]);
      if (at != text.npos) {
        append_utf8(result, accent->accented[at]);
        i += 2;
        continue;
      }
    }
    result += text[i];
  }
  return result;
}

}  // namespace pexsbm::reading
