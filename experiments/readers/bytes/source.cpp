#include "experiments/readers/bytes/source.hpp"

#include <strings.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "core/model/errors.hpp"
#include "core/model/network.hpp"

namespace pexsbm::reading {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_magic = "\x1f\x8b";
constexpr std::size_t read_block_bytes = 1U << 16U;

/// Inflates every member of a gzip file, and hands it over a block at a time.
template <class Take>
void inflate_blocks(std::string& bytes, const Source& source, Take take) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string block(read_block_bytes, '\0');
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = read_block_bytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      source.refuse(0, "the gzip data are damaged or cut short");
    }
    take(std::string_view(block.data(), read_block_bytes - stream.avail_out));
    if (status == Z_STREAM_END) {
      if (bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == bytes.npos) return;
      inflateReset(&stream);
    }
  }
}

/// Measures first: the size in a gzip trailer wraps at 4 GiB and covers only the last member.
std::string gunzip(std::string& bytes, const Source& source) {
  std::size_t size = 0;
  inflate_blocks(bytes, source,
                 [&](std::string_view block) { source.check_byte_count(size += block.size()); });
  std::string result;
  result.reserve(size);
  inflate_blocks(bytes, source, [&](std::string_view block) { result += block; });
  return result;
}

void refuse_binary_formats(std::string_view bytes, const Source& source) {
  const auto named = [&](std::string_view extension) {
    const std::string actual = std::filesystem::path(source.name).extension();
    return ::strcasecmp(actual.c_str(), extension.data()) == 0;
  };
  if (bytes.starts_with("X\n\0\0"sv) || named(".rds")) {
    source.refuse(0,
                  "this is an R .rds file; export it in R with "
                  "write.csv(as.matrix(readRDS(\"{}\")), \"network.csv\")",
                  source.name);
  }
  if (bytes.starts_with("RDX2\n") || bytes.starts_with("RDX3\n") || named(".rdata") ||
      named(".rda")) {
    source.refuse(0,
                  "this is an R workspace; export its matrix, say Y, in R with "
                  "print(load(\"{}\")); write.csv(as.matrix(Y), \"network.csv\")",
                  source.name);
  }
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> advice{{
      {"BZh91AY", "compressed with bzip2; unpack it, or use gzip"},
      {"\xfd\x37zXZ", "compressed with xz; unpack it, or use gzip"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"},
      {"\xd0\xcf\x11\xe0", "an .xls or password-protected workbook; save it as .xlsx or CSV"},
      {"\x93NUMPY", "a NumPy array; export it with numpy.savetxt"},
      {"\x89HDF", "an HDF5 file; export the table as CSV"},
      {"MATLAB 5.0", "a MATLAB file; export the matrix with writematrix"},
  }};
  for (const auto& [magic, text] : advice) {
    if (bytes.starts_with(magic)) source.refuse(0, "this is {}", text);
  }
}

}  // namespace

std::string Source::locate(int line, const std::string& cause) const {
  return line > 0 ? fmt::format("{}:{}: {}", name, line, cause) : name + ": " + cause;
}

void Source::throw_error(int line, const std::string& cause) const {
  throw InputError(locate(line, cause));
}

void Source::check_node_count(int line, long long count) const {
  if (count > max_nodes) refuse(line, "{} nodes are more than the limit of {}", count, max_nodes);
}

void Source::check_entry_count(int line, unsigned long long count) const {
  // Each edge may be listed in both directions.
  if (count > 2 * max_edges) refuse(line, "more edges than the limit of {}", max_edges);
}

void Source::check_byte_count(unsigned long long count) const {
  if (count > max_file_bytes) {
    refuse(0, "the content is larger than the limit of {} MiB; an edge list is the smallest form",
           max_file_bytes >> 20U);
  }
}

std::string cited(std::string_view cell) {
  std::size_t length = std::min<std::size_t>(cell.size(), 60);
  while (length > 0 && length < cell.size() && (cell[length] & 0xc0) == 0x80) --length;
  std::string shown(cell.substr(0, length));
  for (char& letter : shown) {
    if (static_cast<unsigned char>(letter) < ' ') letter = ' ';
  }
  return fmt::format("\"{}{}\"", shown, length < cell.size() ? "..." : "");
}

std::string cited_list(const std::vector<std::string>& cells) {
  constexpr std::size_t most = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(cells.size(), most); ++i)
    list += (i > 0 ? ", " : "") + cited(cells[i]);
  return cells.size() > most ? list + ", ..." : list;
}

std::string read_bytes(const std::filesystem::path& file) {
  const Source source{file.string()};
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
  if (!stream) source.refuse(0, "cannot open: {}", std::generic_category().message(errno));
  std::string bytes;
  std::error_code unsized;  // A pipe has no size, and is checked as it is read.
  if (const auto size = std::filesystem::file_size(file, unsized); !unsized) {
    source.check_byte_count(size);
    bytes.reserve(size);
  }
  std::array<char, read_block_bytes> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    source.check_byte_count(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(stream.get()) != 0) {
    source.refuse(0, "cannot read: {}", std::generic_category().message(errno));
  }
  return bytes;
}

std::string unpack(std::string bytes, const Source& source) {
  if (bytes.starts_with(gzip_magic)) bytes = gunzip(bytes, source);
  refuse_binary_formats(bytes, source);
  return bytes;
}

}  // namespace pexsbm::reading
